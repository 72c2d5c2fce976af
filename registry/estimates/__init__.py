"""What families share: their declaration, their inputs, life tables, prevalences and panels."""
