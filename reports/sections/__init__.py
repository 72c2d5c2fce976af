"""A module for each section of the report. `outline` puts them in order."""
