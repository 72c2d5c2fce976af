"""What all charts share. Sizes are in inches and set by hand: a layout engine is far slower."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from reports.language import Language

WIDTH = 3.4
FONT_SIZE = 8
LINE = 0.125  # the height of a line of text
CHARACTER = 0.058  # a generous mean width
INK, MUTED, GRID = "#20252b", "#5a626b", "#e2e5e9"


@dataclass(frozen=True)
class Pen:
    language: Language
    colours: Mapping[str, str]
    digits: int

    def number(self, value: float, *, signed: bool = False) -> str:
        return self.language.number(value, self.digits, signed=signed)

    def format_ticks(self, axis: Axis) -> None:
        def text(value: float, _: int) -> str:
            decimals = len(f"{value:.6f}".rstrip("0").partition(".")[2])
            return self.language.number(value, decimals)

        axis.set_major_formatter(FuncFormatter(text))


def axes(height: float, left: float, right: float, bottom: float, top: float) -> Axes:
    figure = Figure(figsize=(WIDTH, height))
    width, inner = WIDTH - left - right, height - bottom - top
    return figure.add_axes((left / WIDTH, bottom / height, width / WIDTH, inner / height))


def wrap(text: str, width: float, most_lines: int) -> list[str]:
    """A name too long even for that is shortened; the data table has it whole."""
    # Capitals are about a third wider than the mean.
    widening = 1 + 0.35 * sum(letter.isupper() for letter in text) / max(len(text), 1)
    characters = int(width / CHARACTER / widening)
    return textwrap.wrap(text, characters, max_lines=most_lines, placeholder="…") or [""]


def luminance(colour: str) -> float:
    red, green, blue = (channel**2.2 for channel in to_rgb(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def readable(colour: str) -> str:
    """The colour, darkened if need be to a contrast of 4.5 with white (WCAG AA)."""
    factor = min(1, (0.18 / max(luminance(colour), 0.01)) ** (1 / 2.2))
    red, green, blue = (factor * channel for channel in to_rgb(colour))
    return to_hex((red, green, blue))
