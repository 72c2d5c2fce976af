"""Batches of life tables, on the finest bands that their inputs share, with their flags."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from registry.domain import frames
from registry.domain.counts import Counts, aligned, batches
from registry.domain.flags import ABSENT, REASONS, Flag, by_band, onwards, when
from registry.domain.kinds import CELL, LONGEST_LIFE
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.open_age import up_to_open_age
from registry.methods import life_table
from registry.methods.arrays import Z95, Bools, Floats, Ints, next_age, ratio, widths
from registry.methods.closure import closed_with_population
from registry.methods.life_table import LifeTable

LIFE_TABLE_SETTINGS = (
    "life_table.method",
    "life_table.a0",
    "life_table.open_age",
    "life_table.closure",
    "life_table.min_person_years",
)
RADIX = 100_000
LOW_OPEN_AGE = 75  # data that stop under it say too little about old age
USUAL_OPEN_AGE = 85  # under it, the open band's constant hazard can add a year of life
LOWEST_ANCHOR = 45  # under it, a band's death rate says little about those of old age
WIDEST_INTERVAL = 20  # years


@dataclass(frozen=True)
class Tables:
    """Arrays are (table, age). `flags` are those of an expectancy at that age."""

    keys: Rows
    table: LifeTable
    deaths: Floats  # NaN in a published table
    exposure: Floats
    flags: Ints
    beside: Mapping[str, Floats] = field(default_factory=dict)  # further counts, on the same bands

    @property
    def cause_deaths(self) -> Floats:
        return self.beside["cause_deaths"]

    @property
    def days(self) -> Floats:
        return self.beside["days"]

    @property
    def cause_days(self) -> Floats:
        return self.beside["cause_days"]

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
        if np.array_equal(rows, np.arange(len(self.keys))):
            return self
        return Tables(
            self.keys[rows],
            self.table.take(rows),
            self.deaths[rows],
            self.exposure[rows],
            self.flags[rows],
            {name: counts[rows] for name, counts in self.beside.items()},
        )


def male_share(keys: Rows) -> Floats:
    return np.select([keys.sex == "male", keys.sex == "female"], [1.0, 0.0], 0.5)


def life_tables(inputs: Inputs) -> list[Tables]:
    """The tables from counts or else as published. A region's own comes before its parts' sum."""
    keys, published = inputs.wanted(inputs.total_deaths).keys, inputs.slices_of("life-table")
    if len(published):
        has_deaths = frames.isin(keys, inputs.slices_of("deaths"), ["region", "year"])
        is_whole = keys.region.numbers(inputs.classifications.geography.is_declared_whole) > 0
        keys = keys[~frames.isin(keys, published, CELL) | has_deaths | is_whole]
    counted = list(from_counts(inputs, keys))
    return counted + list(_published(inputs, counted))


def from_counts(inputs: Inputs, keys: Rows, **beside: Counts) -> Iterator[Tables]:
    """A table for each key that has deaths and population. `beside` have a row for each key."""
    if not len(keys):
        return
    (deaths, dead), (exposure, exposed) = (
        c.matching(keys) for c in (inputs.total_deaths, inputs.exposure)
    )
    deaths, exposure, *_ = counts = aligned(deaths, exposure, *beside.values())
    shared = np.logical_and.reduce([each.edges for each in counts])
    shared[:, 0] |= ~shared.any(axis=1)
    edges, lowered = up_to_open_age(shared, deaths, exposure, inputs.settings.open_age)
    edges &= (dead & exposed)[:, None]
    closes = inputs.settings.closure == "population"
    finer = _finer_old_ages(edges, exposure) if closes else np.zeros_like(edges)
    for rows, both in batches(np.hstack([edges, finer])):
        bands, old_bands = np.split(both, 2)
        values = [each.banded(rows, bands) for each in counts]
        flags = when(lowered[rows, None], Flag.OPEN_AGE_LOWERED)
        for each, banded in zip(counts, values, strict=True):
            flags = flags | of_inputs(each.flags[rows], np.isnan(banded))
        tables = _build(
            keys[rows], deaths.ages[bands], values[0], values[1], flags, inputs.settings
        )
        if old_bands.any():
            tables = _closed(tables, exposure.ages[old_bands], exposure.banded(rows, old_bands))
        width = 2 * Z95 * np.sqrt(life_table.variance(tables.table, tables.deaths))
        flags = tables.flags | when(width > WIDEST_INTERVAL, Flag.WIDE_INTERVAL)
        too_long = tables.table.ages + life_table.remaining(tables.table) > LONGEST_LIFE
        yield replace(
            tables,
            flags=flags | when(too_long & (flags & REASONS == 0), Flag.IMPOSSIBLE),
            beside=dict(zip(beside, map(np.nan_to_num, values[2:]), strict=True)),
        )


def _finer_old_ages(edges: Bools, exposure: Counts) -> Bools:
    """The population's bands from each table's open age on, where they can close that table."""
    ages = exposure.ages
    open_age = np.where(edges, ages, -1).max(axis=1, keepdims=True)
    last_closed = np.where(edges & (ages < open_age), ages, -1).max(axis=1)
    finer = exposure.edges & (ages >= open_age)
    is_counted = ~(np.isnan(exposure.values) & (ages >= open_age)).any(axis=1)
    return np.asarray(
        finer & (is_counted & (finer.sum(axis=1) > 1) & (last_closed >= LOWEST_ANCHOR))[:, None]
    )


def _closed(tables: Tables, old_ages: Ints, old_people: Floats) -> Tables:
    table = closed_with_population(
        tables.table, tables.deaths, tables.exposure, old_ages, old_people
    )
    flags = tables.flags | Flag.CLOSED_WITH_POPULATION
    if old_ages[0] >= LOW_OPEN_AGE and old_ages[-1] >= USUAL_OPEN_AGE:
        flags &= ~int(Flag.LOW_OPEN_AGE)
    return replace(tables, table=table, flags=flags)


def of_inputs(flags: Ints, lacking: Bools) -> Ints:
    """An input's flags at every age; why it lacks a band, at the ages that need that band."""
    return onwards(by_band(flags, lacking))


def _build(
    keys: Rows,
    ages: Ints,
    deaths: Floats,
    exposure: Floats,
    flags: Ints,
    settings: Settings,
) -> Tables:
    few = np.nansum(exposure, axis=1, keepdims=True) <= settings.min_person_years
    whole = ~np.isnan(deaths + exposure)
    deaths, exposure = (np.where(whole, counts, 0) for counts in (deaths, exposure))
    rates = np.minimum(ratio(deaths, exposure, 0), 1)
    table = life_table.from_rates(ages, rates, settings.conventions, male_share(keys))
    flags = flags | when(few & (flags & ABSENT == 0), Flag.SMALL_POPULATION)
    for wrong, flag in (
        ((whole & (exposure == 0)).any(axis=1), Flag.EMPTY_BAND),
        ((deaths > exposure).any(axis=1), Flag.DEATHS_EXCEED_POPULATION),
        (whole[:, -1] & (deaths[:, -1] == 0), Flag.NO_OPEN_BAND_DEATHS),
    ):
        flags = flags | when(np.reshape(wrong, (-1, 1)), flag)
    flags |= _of_bands(ages) | onwards(when(table.constant_hazard, Flag.CONSTANT_HAZARD))
    return Tables(keys, table, deaths, exposure, flags)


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
    keys = inputs.slices_of("life-table")[CELL]
    if not len(keys):
        return
    rows = inputs.rows("life-table")
    values = np.column_stack([rows.survivors, rows.person_years])
    loaded = inputs.wanted(Counts.from_bands(keys, rows, values))
    if counted:
        loaded = loaded.take(~frames.isin(loaded.keys, Rows.concat(t.keys for t in counted), CELL))
    # Rounded to whole survivors, a table ends with ages that nobody reaches.
    for members, edges in batches(loaded.edges & (loaded.values[:, 0] != 0)):
        survivors, years = loaded.values[members][:, 0, edges], loaded.banded(members, edges)[:, 1]
        some, ages = loaded.keys[members], loaded.ages[edges]
        table = life_table.from_survivors(
            ages, survivors, years, inputs.settings.conventions, male_share(some)
        )
        lacking = np.isnan(survivors).any(axis=1, keepdims=True).repeat(len(ages), axis=1)
        flags = of_inputs(loaded.flags[members] | Flag.PUBLISHED_TABLE, lacking)
        flags |= when(np.isnan(years[:, -1:]), Flag.EXTRAPOLATED | _of_bands(ages))
        unknown = np.full(survivors.shape, np.nan)
        yield Tables(some, table, unknown, unknown, flags)
