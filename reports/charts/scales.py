"""From values to places on a chart, and round numbers for its axes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import NamedTuple


class Scale(NamedTuple):
    """Puts `low` at `start` and `high` at `end`. A value beyond them goes on the edge."""

    low: float
    high: float
    start: float
    end: float
    log: bool = False

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __call__(self, value: float) -> float:
        low, high, start, end, log = self
        if not low < value < high:
            share = 0.5 if low == high else 0 if value <= low else 1
        elif log:
            share = math.log(value / low) / math.log(high / low)
        else:
            share = (value - low) / (high - low)
        return round(10 * (start + share * (end - start))) / 10


def extent(values: Iterable[float], digits: int) -> tuple[float, float]:
    """The lowest and the highest, widened to ten of the last printed digit.

    A finer scale would make a trend of noise.
    """
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite), max(finite)
    if (lacking := 10.0 ** (1 - digits) - (high - low)) > 0:
        low = max(low - lacking / 2, 0) if low >= 0 else low - lacking / 2
        high = low + 10.0 ** (1 - digits)
    return low, high


def round_steps(digits: int) -> Iterator[float]:
    """1, 2, 5, 10, 20 and so on, in units of the last printed digit."""
    return (size * 10.0**power for power in count(-digits) for size in (1, 2, 5))


def ticks(low: float, high: float, digits: int, most: int) -> list[float]:
    """Round numbers that reach both ends in at most `most` steps, which is 2 or more."""
    spans = (
        (step, math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9))
        for step in round_steps(digits)
    )
    step, first, last = next(span for span in spans if span[2] - span[1] <= most)
    return [round(step * number, digits) for number in range(first, last + 1)]


def log_ticks(low: float, high: float) -> list[float]:
    """Round numbers between the two: at most a dozen."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    sizes = (1, 2, 5) if high < 2000 * low else (1,)
    powers = range(first, last + 1, 1 + (last - first) // 10)
    found = (round(size * 10.0**power, -power) for power in powers for size in sizes)
    return [tick for tick in found if low <= tick <= high]


def decimals(numbers: Sequence[float]) -> int:
    """The fewest decimals that print them all exactly."""
    return max(map(_decimals, numbers), default=0)


@lru_cache(maxsize=1024)  # axes have the same few numbers
def _decimals(number: float) -> int:
    return next(digits for digits in count() if round(number, digits) == number)
