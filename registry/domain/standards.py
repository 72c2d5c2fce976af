"""Standard populations: the five that are shipped, and how one is fitted to a table's bands."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from registry.domain.errors import EvsiError
from registry.domain.words import Words
from registry.methods.arrays import Floats, Ints


class Fit(NamedTuple):
    """The bands that a table and a standard share."""

    starts: Ints  # the position, among the table's bands, at which each begins
    weights: Floats  # they add up to 1


@dataclass(frozen=True)
class Standard:
    name: Words
    ages: tuple[int, ...]  # the first of each band; the last band is open
    weights: tuple[float, ...]

    def fitted(self, ages: Ints, end: int | None = None) -> Fit | None:
        """The weights for bands that start at `ages`; the last is open, or stops short of `end`.

        Finer bands are joined, on either side. None if one of the standard's would be split: a
        band must either lie within one of them, or be made of whole ones.
        """
        starts = np.array(self.ages)
        lower, upper = np.asarray(ages), np.append(ages[1:], np.inf if end is None else end)
        shared = np.isin(lower, starts)
        spanning = ((lower[:, None] < starts) & (starts < upper[:, None])).any(axis=1)
        whole = shared & np.isin(upper, starts)
        splits = spanning & ~whole & np.isfinite(upper)  # an open band joins the one before
        if splits.any() or not shared.any() or (end is not None and end not in self.ages):
            return None
        weights = np.array(self.weights, float)[starts < upper[-1]]
        joined = np.add.reduceat(weights, np.searchsorted(starts, lower[shared]))
        return Fit(np.flatnonzero(shared), joined / joined.sum())


def _abridged(en: str, fr: str, weights: str) -> Standard:
    """A standard on the bands 0, 1-4, 5-9 and so on."""
    numbers = tuple(map(float, weights.split()))
    return Standard(Words(en, fr), (0, 1, *range(5, 5 * len(numbers) - 5, 5)), numbers)


# The weights are those of Eurostat (2013), of SEER's tables (1976, and WHO's as a million), of the
# US Census Bureau's P25-1130, and of Statistics Canada.
SHIPPED = {
    "esp2013": _abridged(
        "European Standard Population 2013",
        "Population type européenne de 2013",
        "1000 4000 5500 5500 5500 6000 6000 6500 7000 7000 7000 7000 6500 6000 5500 5000 4000 "
        "2500 1500 800 200",
    ),
    "esp1976": _abridged(
        "European Standard Population 1976",
        "Population type européenne de 1976",
        "1600 6400 7000 7000 7000 7000 7000 7000 7000 7000 7000 7000 6000 5000 4000 3000 2000 "
        "1000 1000",
    ),
    "who2000": _abridged(
        "WHO World Standard 2000-2025",
        "Population type mondiale de l’OMS, 2000-2025",
        "17917 70652 86870 85970 84670 82171 79272 76073 71475 65877 60379 53681 45484 37187 "
        "29590 22092 15195 9097 4398 1500 400 50",
    ),
    "us2000": _abridged(
        "United States 2000",
        "Population des États-Unis en 2000",
        "3794901 15191619 19919840 20056779 19819518 18257225 17722067 19511370 22179956 "
        "22479229 19805793 17224359 13307234 10654272 9409940 8725574 7414559 4900234 2678567 "
        "1152555 356436 71615",
    ),
    "canada2011": _abridged(
        "Canada 2011",
        "Population du Canada en 2011",
        "376321 1522743 1810433 1918164 2238952 2354354 2369841 2327955 2273087 2385918 2719909 "
        "2691260 2353090 2050443 1532940 1153822 919338 701140 643070",
    ),
}


def named(code: str, loaded: Mapping[str, Standard]) -> Standard:
    offered = {**SHIPPED, **loaded}
    if code not in offered:
        raise EvsiError(
            f'rates.standard would be "{code}", which is not a standard population. Set it to one '
            f"of {', '.join(offered)}, or load it with `evsi load standards`. Nothing was changed."
        )
    return offered[code]
