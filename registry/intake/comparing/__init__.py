"""A tidy table beside what the registry holds: refusals, and warnings."""
