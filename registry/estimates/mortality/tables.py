"""Batches of life tables, on the finest bands that their inputs share, with their flags."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import Counts, aligned, batches
from registry.domain.flags import ABSENT, Flag, by_band, onwards, when
from registry.domain.kinds import CELL, PLACE
from registry.domain.settings import Settings
from registry.estimates.inputs import Inputs
from registry.methods import life_table
from registry.methods.arrays import Z95, Bools, Floats, Ints, next_age, ratio, tail_sum, widths
from registry.methods.life_table import LifeTable

LIFE_TABLE_SETTINGS = (
    "life_table.method",
    "life_table.a0",
    "life_table.open_age",
    "life_table.min_person_years",
)
RADIX = 100_000
HIGHEST_OPEN_AGE = 100
LOW_OPEN_AGE = 75  # data that stop under it say too little about old age
USUAL_OPEN_AGE = 85  # under it, the open band's constant hazard can add a year of life
SPARSE_AGES = 90  # above it, an empty band is chance rather than an error
WIDEST_INTERVAL = 20  # years


@dataclass(frozen=True)
class Tables:
    """Arrays are (table, age). `flags` are those of an expectancy at that age."""

    keys: pd.DataFrame
    table: LifeTable
    deaths: Floats  # NaN in a published table
    exposure: Floats
    flags: Ints
    others: tuple[Floats, ...] = ()  # further counts, on the same bands

    def columns(self) -> dict[str, Floats]:
        """The tables as they are printed."""
        return {
            "deaths": self.deaths,
            "exposure": self.exposure,
            "death_rate": self.table.rate,
            "death_probability": self.table.probability,
            "survivors": RADIX * self.table.survivors,
            "person_years": RADIX * self.table.person_years,
            "life_expectancy": life_table.remaining(self.table),
        }

    def take(self, rows: Ints) -> "Tables":
        return Tables(
            self.keys.take(rows).reset_index(drop=True),
            self.table.take(rows),
            self.deaths[rows],
            self.exposure[rows],
            self.flags[rows],
            tuple(counts[rows] for counts in self.others),
        )


def male_share(keys: pd.DataFrame) -> Floats:
    return np.select([keys.sex == "male", keys.sex == "female"], [1.0, 0.0], 0.5)


def life_tables(inputs: Inputs) -> list[Tables]:
    """From counts; failing those, as published."""
    counted = list(from_counts(inputs, inputs.wanted(inputs.total_deaths).keys))
    return counted + list(_published(inputs, counted))


def from_counts(inputs: Inputs, keys: pd.DataFrame, *others: Counts) -> Iterator[Tables]:
    """A table for each key that has deaths and population. `others` have a row for each key."""
    if keys.empty:
        return
    (deaths, dead), (exposure, exposed) = (
        c.matching(keys) for c in (inputs.total_deaths, inputs.exposure)
    )
    counts = aligned(deaths, exposure, *others)
    shared = np.logical_and.reduce([each.edges for each in counts])
    shared[:, 0] |= ~shared.any(axis=1)
    edges, lowered = _open(shared, counts[0], counts[1], inputs.settings)
    for rows, own in batches(edges & (dead & exposed)[:, None]):
        values = [each.banded(rows, own) for each in counts]
        flags = when(lowered[rows, None], Flag.OPEN_AGE_LOWERED)
        for each, banded in zip(counts, values, strict=True):
            flags = flags | of_inputs(each.flags[rows], np.isnan(banded))
        some = keys.take(rows).reset_index(drop=True)
        yield _build(some, counts[0].ages[own], values, flags, inputs.settings)


def of_inputs(flags: Ints, lacking: Bools) -> Ints:
    """An input's flags at every age; why it lacks a band, at the ages that need that band."""
    return onwards(by_band(flags, lacking))


def _open(
    edges: Bools, deaths: Counts, exposure: Counts, settings: Settings
) -> tuple[Bools, Bools]:
    """The edges up to the open age, and where that is lower than it was meant to be."""
    ages, first = deaths.ages, edges.cumsum(axis=1) == 1
    limit = HIGHEST_OPEN_AGE if settings.open_age == "auto" else settings.open_age
    edges = edges & ((ages <= limit) | first)
    highest = np.where(edges, ages, -1).max(axis=1)
    if settings.open_age != "auto":
        return edges, highest < limit

    d, p = (tail_sum(np.nan_to_num(each.values)) for each in (deaths, exposure))
    band_d, band_p = (
        t - next_age(np.maximum.accumulate((t * edges)[:, ::-1], 1)[:, ::-1]) for t in (d, p)
    )
    impossible = edges & (ages > SPARSE_AGES) & ((band_p < 1e-9) | (band_d > band_p))
    fit = (
        edges
        & (d > 0)
        & ((ages <= SPARSE_AGES) | (d <= p))
        & (impossible.cumsum(axis=1) == impossible)
    )
    chosen = np.where(fit, ages, -1).max(axis=1)
    unknown = np.isnan(deaths.values + exposure.values) & (ages >= chosen[:, None])
    chosen = np.where((chosen < 0) | unknown.any(axis=1), highest, chosen)
    return edges & (ages <= chosen[:, None]), chosen < highest


def _build(
    keys: pd.DataFrame, ages: Ints, values: list[Floats], flags: Ints, settings: Settings
) -> Tables:
    whole = ~np.isnan(values[0] + values[1])
    deaths, exposure = (np.where(whole, counts, 0) for counts in values[:2])
    rates = np.minimum(ratio(deaths, exposure, 0), 1)
    table = life_table.from_rates(ages, rates, settings.conventions, male_share(keys))
    few = np.nansum(values[1], axis=1, keepdims=True) <= settings.min_person_years
    flags = flags | when(few & (flags & ABSENT == 0), Flag.SMALL_POPULATION)
    for wrong, flag in (
        ((whole & (exposure == 0)).any(axis=1), Flag.EMPTY_BAND),
        ((deaths > exposure).any(axis=1), Flag.DEATHS_EXCEED_POPULATION),
        (whole[:, -1] & (deaths[:, -1] == 0), Flag.NO_OPEN_BAND_DEATHS),
    ):
        flags = flags | when(np.reshape(wrong, (-1, 1)), flag)
    width = 2 * Z95 * np.sqrt(life_table.variance(table, deaths))
    flags |= when(width > WIDEST_INTERVAL, Flag.WIDE_INTERVAL) | _of_bands(ages)
    flags |= onwards(when(table.constant_hazard, Flag.CONSTANT_HAZARD))
    return Tables(keys, table, deaths, exposure, flags, tuple(map(np.nan_to_num, values[2:])))


def _of_bands(ages: Ints) -> Ints:
    """What the bands cost a table whose person-years are estimated.

    In France in 2015, 0-64 takes up to 2.9 years off life expectancy, and 70-89 up to 0.9;
    15-44 and 45-64 take 0.2 at most.
    """
    n, ends = widths(ages), next_age(ages.astype(float))
    flags = onwards(when(((n > 20) & (ends > 45)) | ((n > 10) & (ends > 80)), Flag.WIDE_BANDS))
    if len(ages) == 1 and ages[0] < LOW_OPEN_AGE:
        return flags | Flag.NO_AGE_DETAIL
    return flags | when(ages[-1] < USUAL_OPEN_AGE, Flag.LOW_OPEN_AGE)


def _published(inputs: Inputs, counted: list[Tables]) -> Iterator[Tables]:
    keys = inputs.slices_of("life-table")[PLACE]
    if keys.empty:
        return
    rows = inputs.rows("life-table")

    values = rows[["survivors", "person_years"]].to_numpy()
    loaded = inputs.wanted(Counts.from_bands(keys.assign(year_from=keys.year), rows, values))
    if counted:
        loaded = loaded.take(
            frames.find(loaded.keys, frames.concat(t.keys for t in counted), CELL) < 0
        )
    # Rounded to whole survivors, a table ends with ages that nobody reaches.
    for members, edges in batches(loaded.edges & (loaded.values[:, 0] != 0)):
        survivors, years = loaded.values[members][:, 0, edges], loaded.banded(members, edges)[:, 1]
        some, ages = loaded.keys.take(members).reset_index(drop=True), loaded.ages[edges]
        table = life_table.from_survivors(
            ages, survivors, years, inputs.settings.conventions, male_share(some)
        )
        lacking = np.isnan(survivors).any(axis=1, keepdims=True).repeat(len(ages), axis=1)
        flags = of_inputs(loaded.flags[members] | Flag.PUBLISHED_TABLE, lacking)
        flags |= when(np.isnan(years[:, -1:]), Flag.EXTRAPOLATED | _of_bands(ages))
        unknown = np.full(survivors.shape, np.nan)
        yield Tables(some, table, unknown, unknown, flags)
