"""Bytes become sheets of text cells, whatever the format."""
