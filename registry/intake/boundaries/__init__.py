"""A GeoJSON file becomes the checked outline of each region: `features`, `shapes`, `outlines`."""
