"""A user's file becomes a checked, tidy frame: reading, layout, parsing, then the checks."""
