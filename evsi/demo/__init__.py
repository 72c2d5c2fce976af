"""A fictional country, to try the registry on. Every figure in it is invented."""
