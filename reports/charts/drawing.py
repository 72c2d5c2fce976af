"""A chart laid out, in points from its top left. `templates/chart.svg` gives each role its look."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reports.charts.labels import TICK_SIZE
from reports.charts.scales import decimals
from reports.colours import MUTED
from reports.content import Figure
from reports.language import Language

WIDTH = 245


class Shape(NamedTuple):
    role: str
    path: str
    colour: str


class Dots(NamedTuple):
    marker: str
    colour: str
    places: Sequence[tuple[float, float, str]]  # with the text shown on hover
    hollow: bool = False


class Text(NamedTuple):
    x: float
    y: float  # of its middle
    text: str
    anchor: str = "middle"
    size: float = TICK_SIZE
    colour: str = MUTED
    bold: bool = False


@dataclass
class Drawing:
    """Shapes are painted first and in order, then dots, then texts."""

    height: float
    shapes: list[Shape] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def add(self, role: str, colour: str, paths: Iterable[str]) -> None:
        if path := "".join(paths):
            self.shapes.append(Shape(role, path, colour))


@dataclass(frozen=True)
class Pen:
    """What all the panels of a figure are drawn with."""

    figure: Figure
    language: Language
    colours: Mapping[str, str]

    def number(self, value: float) -> str:
        return self.language.number(value, self.figure.digits)

    def tick_labels(self, ticks: Sequence[float]) -> list[str]:
        digits = decimals(ticks)
        return [self.language.number(tick, digits) for tick in ticks]


def through(places: Iterable[tuple[float, float]]) -> str:
    """The path that joins them."""
    return "M" + "L".join([f"{x} {y}" for x, y in places])


def across(y: float, left: float, right: float) -> str:
    return f"M{left:.1f} {y:.1f}H{right:.1f}"


def down(x: float, top: float, bottom: float) -> str:
    return f"M{x:.1f} {top:.1f}V{bottom:.1f}"


def box(left: float, right: float, top: float, bottom: float) -> str:
    return f"{across(top, left, right)}V{bottom:.1f}H{left:.1f}z"
