"""The answers that each question can offer, as words and as options."""
