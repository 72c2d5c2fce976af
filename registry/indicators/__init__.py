"""A module for each family of indicators, and their catalogue."""
