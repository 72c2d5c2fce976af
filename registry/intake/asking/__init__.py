"""Questions about a file: their answers, the trial of those, and the reading that shows them."""
