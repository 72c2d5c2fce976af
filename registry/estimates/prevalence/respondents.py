"""Pooling the respondents of several parts: at what ages, and with what weights."""

import numpy as np
import scipy

from registry.domain import frames
from registry.domain.counts import Counts
from registry.domain.flags import Flag
from registry.domain.kinds import MAX_AGE, PLACE
from registry.domain.rows import Rows
from registry.estimates.mortality.tables import LOW_OPEN_AGE
from registry.estimates.prevalence.populations import nearest_year, people_by_age
from registry.methods.arrays import Bools, Floats, Ints, filled

OLDEST_NEEDED = 90  # a survey that reaches this age stands for all older ones
_CHANCE = 1e-6
_HEAP, _LEAST_HEAP = 3, 5  # times the respondents of each age before it; respondents


def last_ages(part: Ints, age: Floats, age_to: Floats) -> Ints:
    """The last age that each answer may stand for.

    A heap at a part's highest age is a top code: 80 then means 80 or over.
    """
    first, last = age.astype(int), filled(age_to, MAX_AGE).astype(int)
    for rows in frames.split(part):
        ages, counts = np.unique(first[rows], return_counts=True)
        if len(ages) > 1 and counts[-1] >= max(_HEAP * counts[-6:-1].mean(), _LEAST_HEAP):
            last[rows[(first[rows] == ages[-1]) & (last[rows] == ages[-1])]] = MAX_AGE
    return last


def coverage(parts: frames.Groups, first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """The first and last age that each part was asked at.

    A small part lacks the extreme ages by chance, and is taken to cover those of the others.
    """
    size, total = parts.sums(), len(first)
    youngest, oldest = parts.reduced(np.fmin, first), parts.reduced(np.fmax, last)

    def by_chance(within: Ints) -> Bools:
        """Whether a part drawn at random might fall wholly among that many respondents."""
        ways = [
            scipy.special.gammaln(n + 1) - scipy.special.gammaln(n - size + 1)
            for n in (within, total)
        ]
        return np.asarray(ways[0] - ways[1] > np.log(_CHANCE))

    not_younger = total - np.searchsorted(np.sort(last), youngest)
    not_older = np.searchsorted(np.sort(first), oldest, "right")
    youngest = np.where(by_chance(not_younger), youngest.min(), youngest)
    oldest = np.where(by_chance(not_older), oldest.max(), oldest)
    return youngest, np.where(oldest >= OLDEST_NEEDED, MAX_AGE, oldest)


def beyond(oldest: float) -> Flag:
    """The flag for carrying the prevalence of the oldest respondents to the end of life."""
    if oldest >= OLDEST_NEEDED:
        return Flag(0)
    return Flag.EXTRAPOLATED if oldest >= LOW_OPEN_AGE else Flag.NO_OPEN_BAND


def people_between(exposure: Counts, at: Ints, youngest: Ints, oldest: Ints) -> Floats | None:
    """The people of those ages in the rows `at`, at the ages counted in all; or None."""
    ages = np.arange(MAX_AGE + 1)
    asked = (youngest[:, None] <= ages) & (ages <= oldest[:, None])
    people = np.where(asked, people_by_age(exposure, at, ages), 0)
    sums = people[:, ~np.isnan(people).any(axis=0)].sum(axis=1)
    return sums if (sums > 0).all() else None


def to_population(entrants: Rows, exposure: Counts, year_from: int, year: int) -> Floats:
    """A panel's weights, made to add up in each place to its population of the ages surveyed.

    Regions sampled at different rates would otherwise skew their parent. With one region, or
    without all their populations, the weights stay as they are.
    """
    if len(entrants.region.distinct()) == 1:
        return entrants.weight
    rows, age = entrants.assign(year=year_from), entrants.completed
    place, first = places = frames.groups(rows, PLACE)
    ages = coverage(places, age.astype(int), last_ages(place, age, age))
    at = nearest_year(exposure, rows[first], year_from, year)
    return scaled(rows.weight, place, people_between(exposure, at, *ages))


def scaled(weight: Floats, group: Ints, totals: Floats | None) -> Floats:
    """The weights made to add up to each group's total, if there are totals."""
    sums = np.bincount(group, weight)
    return weight if totals is None or not sums.all() else weight * (totals / sums)[group]
