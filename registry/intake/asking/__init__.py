"""A file's reading, with its open questions and those of their answers that were found to work."""
