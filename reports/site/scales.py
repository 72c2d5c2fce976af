"""From values to places on a chart."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float = 3  # by default in percent, with room for a marker at each end
    end: float = 97

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5
        return round(self.start + share * (self.end - self.start), 1)


def centred(middle: float, values: Iterable[float]) -> Scale:
    reach = max(abs(value - middle) for value in values if math.isfinite(value))
    return Scale(middle - reach, middle + reach)


def extent(values: Iterable[float], digits: int) -> tuple[float, float]:
    """Ten of the last printed digit at least: a finer scale would make a trend of noise."""
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite), max(finite)
    if (lacking := 10.0 ** (1 - digits) - (high - low)) > 0:
        low = max(low - lacking / 2, 0) if low >= 0 else low - lacking / 2
        high = low + 10.0 ** (1 - digits)
    return low, high


def ticks(low: float, high: float, digits: int, most: int = 5) -> tuple[list[float], int]:
    """Round numbers that reach past both ends, and the decimals that they need."""
    steps = ((size * 10.0**power, power) for power in count(-digits) for size in (1, 2, 5))
    spans = ((s, p, math.floor(low / s + 1e-9), math.ceil(high / s - 1e-9)) for s, p in steps)
    step, power, first, last = next(span for span in spans if span[3] - span[2] <= most)
    return [step * number for number in range(first, last + 1)], max(-power, 0)
