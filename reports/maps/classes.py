"""Classes with round limits, and their colours."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from reports.charts.scales import round_steps

# Each is darker than the last, so they stay in order in grey and with any colour blindness.
RAMP = ("#f5f1c4", "#c3dfb0", "#7fc3b5", "#459cb8", "#2a69a4", "#1b356b")


class Classes(NamedTuple):
    """A class runs from its limit up to the next. The first and the last are open."""

    limits: Sequence[float]
    digits: int  # of the figures, which are classed as they are printed

    @property
    def colours(self) -> list[str]:
        return _colours(len(self.limits) + 1)

    def of(self, value: float) -> int:
        """The number of the class that holds the value."""
        return bisect_right(self.limits, round(value, self.digits))


@cache
def _colours(count: int) -> list[str]:
    """That many colours, spread evenly along the ramp."""
    channels = np.array([list(bytes.fromhex(colour[1:])) for colour in RAMP]).T
    places = np.linspace(0, len(RAMP) - 1, count) if count > 1 else [2]
    mixed = np.array([np.interp(places, range(len(RAMP)), each) for each in channels]).T
    return ["#" + bytes(colour).hex() for colour in mixed.round().astype(np.uint8)]


def classes(values: Sequence[float], digits: int) -> Classes:
    """Classes of equal width over the middle nine tenths, so that no extreme flattens a map."""
    printed = sorted(round(value, digits) for value in values)
    if len(set(printed)) < 2:
        return Classes([], digits)
    low, high = (printed[round(share * (len(printed) - 1))] for share in (0.05, 0.95))
    if low == high:
        low, high = min(printed), max(printed)
    steps = round_steps(digits)
    spans = ((s, math.floor(low / s + 1e-9) + 1, math.floor(high / s + 1e-9) + 1) for s in steps)
    step, first, end = next(span for span in spans if span[2] - span[1] < len(RAMP))
    return Classes([round(step * number, digits) for number in range(first, end)], digits)
