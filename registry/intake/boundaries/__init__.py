"""A map file becomes the checked outline of each region, in longitude and latitude."""
