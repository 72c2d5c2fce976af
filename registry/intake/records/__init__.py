"""Files with a row for each death or hospital stay, counted as they are read."""
