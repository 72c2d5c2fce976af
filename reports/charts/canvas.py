"""What all charts share. Sizes are in inches and set by hand: a layout engine is far slower."""

from collections.abc import Mapping
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from reports import content, fonts
from reports.language import Language

WIDTH = 3.4
FONT_SIZE = 8.5
LINE = 0.135  # the height of a line of text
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
    return sum(map(fonts.em, text)) * FONT_SIZE / 72
