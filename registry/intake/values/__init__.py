"""From a table of text to a table of values: keys, codes, numbers and their units."""
