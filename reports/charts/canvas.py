"""What all charts share. Sizes are in inches and set by hand: a layout engine is far slower."""

import textwrap
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from reports import content
from reports.language import Language

WIDTH = 3.4
FONT_SIZE = 8
LINE = 0.125  # the height of a line of text
INK, MUTED, GRID = "#20252b", "#5a626b", "#e2e5e9"


@dataclass(frozen=True)
class Pen:
    language: Language
    colours: Mapping[str, str]
    figure: content.Figure  # that the panel to draw belongs to

    def number(self, value: float, *, signed: bool = False) -> str:
        return self.language.number(value, self.figure.digits, signed=signed)

    def format_ticks(self, axis: Axis) -> None:
        """All with the same decimals, but on a logarithmic scale, where each has its own."""

        def decimals(value: float) -> int:
            return len(f"{value:.6f}".rstrip("0").partition(".")[2])

        linear = axis.get_scale() == "linear"
        shared = max(map(decimals, axis.get_majorticklocs())) if linear else 0

        def text(value: float, _: int) -> str:
            return self.language.number(value, max(shared, decimals(value)))

        axis.set_major_formatter(FuncFormatter(text))


def axes(height: float, left: float, right: float, bottom: float, top: float) -> Axes:
    figure = Figure(figsize=(WIDTH, height))
    width, inner = WIDTH - left - right, height - bottom - top
    return figure.add_axes((left / WIDTH, bottom / height, width / WIDTH, inner / height))


def width(text: str) -> float:
    """In Arial, roughly. The reader's fonts draw the text, so it cannot be measured here."""
    return sum(map(_em, text)) * FONT_SIZE / 72


@cache
def _em(letter: str) -> float:
    if letter in "mwMW@%…—" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.3 if letter in " fijlrtI.,:;'’()-" else 0.73 if letter.isupper() else 0.57


@lru_cache(maxsize=4096)
def wrap(text: str, room: float, most_lines: int) -> tuple[str, ...]:
    """A name too long even for that is shortened; the data table has it whole."""
    characters = min(len(text), int(room / width("i")))
    while True:
        lines = textwrap.wrap(text, max(characters, 2), max_lines=most_lines, placeholder="…")
        if all(width(line) <= room for line in lines):
            return tuple(lines) or ("",)
        characters = min(characters, max(map(len, lines))) - 1


def paler(colour: str) -> str:
    red, green, blue = (1 - 0.5 * (1 - channel) for channel in to_rgb(colour))
    return to_hex((red, green, blue))


def luminance(colour: str) -> float:
    red, green, blue = (channel**2.2 for channel in to_rgb(colour))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def readable(colour: str) -> str:
    """The colour, darkened if need be to a contrast of 4.5 with white (WCAG AA)."""
    factor = min(1, (0.18 / max(luminance(colour), 0.01)) ** (1 / 2.2))
    red, green, blue = (factor * channel for channel in to_rgb(colour))
    return to_hex((red, green, blue))
