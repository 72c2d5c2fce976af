"""What a file's numbers mean, by the evidence at hand. Conflicting evidence raises a question."""
