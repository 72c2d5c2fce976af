"""One cell's text becomes a value, or an error that says what is wrong with it."""
