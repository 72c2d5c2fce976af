"""What a report's first page holds: all that most readers will read."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.content import Cell, Figure

MOST_POINTS = 5


@dataclass(frozen=True)
class KeyFigure:
    who: str
    value: Cell
    unit: str
    change: str = ""  # such as "+1.9 since 2009"
    direction: int = 0  # of a change that counts: 1 or -1
    share: str = ""  # of life expectancy


@dataclass(frozen=True)
class KeyIndicator:
    title: str
    scope: str  # its age, period and measure
    figures: Sequence[KeyFigure]
    caveats: Sequence[str]


@dataclass(frozen=True)
class FirstPage:
    headline: str
    indicators: Sequence[KeyIndicator]
    caveats: Sequence[str]  # those that hold for every indicator
    note: str  # how to read the key figures
    chart: Figure | None
    points: Sequence[str]

    @property
    def every_caveat(self) -> list[str]:
        """The caveats of all the key figures, in one list for a mail."""
        return [*self.caveats, *(text for each in self.indicators for text in each.caveats)]
