"""What a file of respondents says of its sample: weights, design and codes for no answer."""
