"""The registry: what is stored, how files enter it, and what is computed from it."""

VERSION = "1.0.0"
