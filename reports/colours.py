"""Shades of a theme's colours, which are all written like #12436d."""

from collections.abc import Iterable

INK, MUTED, GRID = "#20252b", "#5a626b", "#e2e5e9"  # of a chart's text and lines, in any theme


def paler(colour: str) -> str:
    return _written(1 - 0.5 * (1 - channel) for channel in _channels(colour))


def luminance(colour: str) -> float:
    red, green, blue = (channel**2.2 for channel in _channels(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def readable(colour: str) -> str:
    """The colour, darkened if need be to a contrast of 4.5 with white (WCAG AA)."""
    factor = min(1, (0.18 / max(luminance(colour), 0.01)) ** (1 / 2.2))
    return _written(factor * channel for channel in _channels(colour))


def _channels(colour: str) -> list[float]:
    return [byte / 255 for byte in bytes.fromhex(colour[1:])]


def _written(channels: Iterable[float]) -> str:
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
