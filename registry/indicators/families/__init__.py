"""A module for each family of indicators. It says what it reads and what it yields."""
