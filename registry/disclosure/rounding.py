"""Public rounding. The last digits of a figure say nothing of health, but give its counts away."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from registry.indicators.catalogue import INDICATORS
from registry.methods.arrays import Floats, Ints
from registry.store.rounded import MOST_DECIMALS, PAST_A_TIE, USUAL_DECIMALS

Codes: TypeAlias = str | pd.Series  # one indicator, or that of each number
_NUDGE = 1e-6  # of the last digit


@dataclass(frozen=True)
class Precision:
    """Rounds figures for publication. `chosen` is the setting `disclosure.decimals`.

    What is `for_print` may be rounded again, to fewer digits. There 82.449 becomes a hair less than
    82.45, so that it is printed as 82.4.
    """

    chosen: int
    for_print: bool = False

    def decimals(self, indicator: str) -> int:
        """An indicator's public decimals. One that is no longer computed has those of years."""
        usual = INDICATORS[indicator].unit.decimals if indicator in INDICATORS else USUAL_DECIMALS
        return max(usual + self.chosen - USUAL_DECIMALS, 0)

    def of_figures(self, numbers: ArrayLike, indicators: Codes) -> Floats:
        """Rounded values, errors or limits. One too small to show keeps its first digit."""
        size, decimals = np.abs(np.asarray(numbers, float)), self._each(indicators)
        first_digit = 1 + sum(size < 10.0**-digits for digits in range(1, MOST_DECIMALS))
        return self._to(numbers, np.where(size * 10.0**decimals >= 1, decimals, first_digit))

    def of_differences(self, numbers: ArrayLike, indicators: Codes) -> Floats:
        """Rounded differences, which may be 0: a tiny revision's digit would count its deaths."""
        return self._to(numbers, self._each(indicators))

    def of_annual_changes(self, percentages: ArrayLike) -> Floats:
        """Rounded percentages, with the decimals of years."""
        return self._to(percentages, np.asarray(self.chosen))

    def _each(self, indicators: Codes) -> Ints:
        if isinstance(indicators, str):
            return np.asarray(self.decimals(indicators))
        which, codes = pd.factorize(indicators)
        return np.array([*map(self.decimals, codes)], np.int64)[which]

    def _to(self, numbers: ArrayLike, decimals: Ints) -> Floats:
        scale = 10.0**decimals
        exact = np.asarray(numbers, float) * scale
        steps = np.rint(exact * PAST_A_TIE) + 0.0  # adding 0 turns -0 into 0
        if self.for_print:
            steps = steps + _NUDGE * np.sign(exact - steps) * _is_halfway(steps)
        return np.asarray(steps / scale)


def _is_halfway(steps: Floats) -> Floats:
    """Whether the last digit that is not 0 is a 5."""
    return np.logical_or.reduce([np.abs(steps) % 10**k == 10**k // 2 for k in range(1, 7)])


def p_values(p: ArrayLike) -> Floats:
    """Two digits, and four decimals at most. They are cut, so that p < 0.05 stays true or false."""
    p = np.asarray(p, float)
    scale = np.select([p >= 0.1, p >= 0.01], [100, 1000], 10_000)
    return np.asarray(np.floor(p * scale * PAST_A_TIE) / scale)
