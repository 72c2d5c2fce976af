"""Rows that are age bands become one gapless set a slice, with totals and causes settled."""
