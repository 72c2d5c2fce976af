"""What is computed: the catalogue of indicators, and the engine that keeps them up to date."""
