"""Panels drawn with matplotlib: inline SVG for pages, PNG for mail."""
