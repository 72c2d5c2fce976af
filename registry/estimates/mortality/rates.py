"""Deaths beside their person-years, in batches that share their bands, and the rates of those."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from registry.domain.counts import Counts, aligned, batches, rounding_allowance
from registry.domain.flags import ABSENT, REASONS, Flag, by_band, when
from registry.domain.kinds import ALL, EVERY_CAUSE
from registry.domain.rows import Rows
from registry.domain.standards import Standard
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.methods import rates
from registry.methods.arrays import Bools, Floats, Ints, in_wider_bands, ratio
from registry.methods.rates import Estimate, Interval

PER = 100_000
USUAL_OPEN_AGE = 85  # a standardised rate that stops under it still reflects the old ages' mix


@dataclass(frozen=True)
class Bands:
    """Arrays are (row, band). The last band is open, unless it stops at `end`."""

    keys: Rows
    ages: Ints
    counts: tuple[Floats, ...]  # deaths, then person-years, then any others
    band_flags: Ints
    end: int | None = None
    weights: Floats | None = None  # the standard's, once it is fitted

    @property
    def deaths(self) -> Floats:
        return self.counts[0]

    @property
    def exposure(self) -> Floats:
        return self.counts[1]

    @cached_property
    def flags(self) -> Ints:
        return np.asarray(np.bitwise_or.reduce(self.band_flags, axis=1))

    def flagged(self, flags: Ints | int) -> "Bands":
        """The same bands with further flags, for every row or for each."""
        if not np.any(flags):
            return self
        return replace(self, band_flags=self.band_flags | np.reshape(flags, (-1, 1)))

    def under(self, limit: int) -> "Bands":
        """The bands that start before an age, at which the last of them must stop."""
        kept = self.ages < limit
        counts = tuple(each[:, kept] for each in self.counts)
        younger = Bands(self.keys, self.ages[kept], counts, self.band_flags[:, kept], limit)
        return younger.flagged(when(limit not in self.ages, Flag.BANDS_DO_NOT_FIT))

    def on(self, standard: Standard) -> "Bands":
        """Joined into the bands that they share with a standard."""
        if (fit := standard.fitted(self.ages, self.end)) is None:
            unknown = np.full(len(self.ages), np.nan)
            return replace(self, weights=unknown).flagged(Flag.BANDS_DO_NOT_FIT)
        counts = tuple(in_wider_bands(each, fit.starts) for each in self.counts)
        flags = in_wider_bands(self.band_flags, fit.starts, np.bitwise_or)
        joined = Bands(self.keys, self.ages[fit.starts], counts, flags, self.end, fit.weights)
        return joined.flagged(joined.coarseness(standard.ages))

    def coarseness(self, finest: tuple[int, ...] | None = None) -> int:
        """The flags of bands too wide to allow for age. One of the `finest` is never too wide."""
        ends = np.append(self.ages[1:], self.end or self.ages[-1])
        widths = ends - self.ages
        wide = ((widths > 20) & (ends > 45)) | ((widths > 10) & (ends > 80))
        lumped = self.end is None and (finest is None or self.ages[-1] < finest[-1])
        if finest is not None:
            wide &= np.searchsorted(finest, ends) - np.searchsorted(finest, self.ages) > 1
        low = lumped and self.ages[-1] < USUAL_OPEN_AGE
        if len(self.ages) == 1 and (low or wide.any()):
            return Flag.NO_AGE_DETAIL
        return Flag.WIDE_BANDS.only_if(wide.any()) | Flag.LOW_OPEN_AGE.only_if(low)

    def results(self, indicator: str, estimate: Estimate, people: Floats | None = None) -> Rows:
        """A row each. `people` is the count that it would disclose, if not its own deaths."""
        deaths = self.deaths.sum(axis=1)
        rows = figures(
            indicator,
            self.keys,
            self.ages[:1],
            estimate.value[:, None],
            self.flags[:, None],
            people=deaths[:, None],
            variance=estimate.variance[:, None],
            interval=(estimate.low[:, None], estimate.high[:, None]),
        )
        # A figure that has no value is still a term of its totals, which could give it away.
        unknown = self.flags & (ABSENT | Flag.CODES_TOO_COARSE) > 0
        return rows.assign(people=np.where(unknown, np.nan, deaths if people is None else people))


def by_cause(inputs: Inputs) -> Counts:
    """The wanted cells' deaths, keyed as results are: all causes together have no `cause`."""
    deaths = inputs.wanted(inputs.undivided_deaths)
    deaths = deaths.take(deaths.keys.cause != EVERY_CAUSE)
    excess = when(_exceeds(deaths, inputs.total_deaths), Flag.CAUSE_EXCEEDS_TOTAL)
    causes = deaths.keys.cause.map(lambda cause: "" if cause == ALL else cause)
    return replace(deaths, flags=deaths.flags | excess).keyed(cause=causes)


def _exceeds(deaths: Counts, totals: Counts) -> Bools:
    """Which rows exceed their total in some band, as a sum of regions can its parent's."""
    total, has_total = totals.matching(deaths.keys)
    part, whole = aligned(deaths, total)
    found = np.zeros(len(deaths), bool)
    for rows, edges in batches(part.edges & whole.edges & has_total[:, None]):
        beyond = part.banded(rows, edges) - whole.banded(rows, edges)
        found[rows] = (beyond > rounding_allowance(len(part.ages))).any(axis=1)
    return found


def in_bands(deaths: Counts, *others: Counts) -> Iterator[Bands]:
    """The counts, which have the same rows, in batches on the finest bands that they share."""
    counts = aligned(deaths, *others)
    shared = np.logical_and.reduce([each.edges for each in counts])
    apart = ~shared.any(axis=1)
    shared[apart, 0] = True
    for rows, edges in batches(shared):
        values = tuple(each.banded(rows, edges) for each in counts)
        flags = when(apart[rows, None], Flag.BANDS_DO_NOT_FIT)
        for each, banded in zip(counts, values, strict=True):
            flags = flags | by_band(each.flags[rows], np.isnan(banded))
        yield Bands(deaths.keys[rows], counts[0].ages[edges], values, flags)


def with_exposure(inputs: Inputs, deaths: Counts) -> tuple[Counts, Counts]:
    """The deaths that have a population of the same ground, and its person-years."""
    deaths = inputs.set_against_people(deaths)
    exposure, found = inputs.exposure.matching(deaths.keys)
    return deaths.take(found), exposure.take(found)


def crude(bands: Bands) -> tuple[Bands, Estimate]:
    deaths, exposure = bands.deaths.sum(axis=1), bands.exposure.sum(axis=1)
    estimate = rates.scaled_count(deaths, ratio(PER, exposure))
    return bands.flagged(_impossible(deaths[:, None], exposure[:, None])), estimate


def standardised(
    bands: Bands, interval: Interval, worth: Floats | float = 1.0
) -> tuple[Bands, Estimate]:
    """The directly standardised rate, of bands that are on a standard. A death counts `worth`."""
    assert bands.weights is not None
    weights = ratio(PER * bands.weights * worth, bands.exposure)
    bands = bands.flagged(_impossible(bands.deaths, bands.exposure))
    few = rates.are_few(bands.deaths.sum(axis=1)) & (bands.flags & REASONS == 0)
    bands = bands.flagged(when(few & (interval == "dobson"), Flag.TOO_FEW_EVENTS))
    given = (bands.flags & REASONS == 0)[:, None]  # the others' limits would be costly, and unused
    return bands, rates.weighted_sum(np.where(given, bands.deaths, np.nan), weights, interval)


def _impossible(deaths: Floats, exposure: Floats) -> Ints:
    exceeded = when(deaths > exposure, Flag.DEATHS_EXCEED_POPULATION)
    flags = np.where(exposure == 0, Flag.EMPTY_BAND, exceeded)
    return np.asarray(np.bitwise_or.reduce(flags, axis=1))


def laid_out(bands: Bands) -> pd.DataFrame:
    """A batch of one row, as a working table."""
    columns = {"age": bands.ages, "deaths": bands.deaths[0]}
    if len(bands.counts) > 1:
        rate = ratio(PER * bands.deaths, bands.exposure)
        columns |= {"exposure": bands.exposure[0], "death_rate": rate[0]}
    return pd.DataFrame(columns | ({} if bands.weights is None else {"weight": bands.weights}))
