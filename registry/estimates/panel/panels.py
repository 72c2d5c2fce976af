"""The panel of each region, span of waves, subgroup and measure: its people and their weights."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, DEAD, HEALTHY, SEXES, UNKNOWN
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.panel.follow_up import followed, is_staggered
from registry.estimates.panel.steps import LOST, steps_of
from registry.estimates.prevalence import cells
from registry.estimates.prevalence.populations import people_a_year
from registry.estimates.prevalence.prevalences import break_flags
from registry.estimates.prevalence.respondents import to_population
from registry.intake.respondents import wave_order
from registry.intake.waves import DEATHS_ONLY
from registry.methods.arrays import ratio

PART = ["region", "sex"]
LEAST_FOLLOWED = 0.25  # of first interviews; under it, two years are one wave's fieldwork


@dataclass(frozen=True)
class Panel:
    cell: dict[str, Any]  # region, year_from, year, subgroup and measure
    steps: Rows  # see `steps.steps_of`
    sexes: tuple[str, ...]  # those that have results
    flags: int

    @cached_property
    def states(self) -> list[str]:
        seen = {*self.steps.state.distinct(), *self.steps.to.distinct()}
        seen -= {HEALTHY, DEAD, UNKNOWN, LOST, ""}
        return [HEALTHY, *sorted(seen)]

    @cached_property
    def first_age(self) -> int:
        return int(self.steps.start.min()) // 5 * 5

    @cached_property
    def _by_sex(self) -> dict[str, Rows]:
        return {sex: self.steps[self.steps.sex == sex] for sex in SEXES} | {ALL: self.steps}

    def of(self, sex: str) -> Rows:
        return self._by_sex[sex]

    def keys(self, sex: str, states: list[str] | None = None) -> Rows:
        return Rows.of(*(self.cell | {"sex": sex, "state": state} for state in states or [""]))


def panels(inputs: Inputs) -> list[Panel]:
    found: list[Panel] = []
    for (measure, subgroup), rows in _histories(inputs).groupby(["measure", "subgroup"]):
        for region, units in frames.by(inputs.units, "region").items():
            there = rows[rows.region.isin(inputs.classifications.geography.within(region))]
            cell = {"region": region, "measure": measure, "subgroup": subgroup}
            wanted = frames.distinct_rows(units, ["year_from", "year"])
            found += _of_region(inputs, cell, there, wanted)
    return found


def _histories(inputs: Inputs) -> pd.DataFrame:
    """Each person's rows in order, in the subgroup of their first interview."""
    rows = inputs.rows("panel").frame()
    rows = rows.assign(
        dead=rows.state == DEAD,
        order=wave_order(rows),
        wave=frames.recode(rows.wave, lambda wave: wave.removesuffix(DEATHS_ONLY)),
        person=frames.groups(rows, ["region", "person"]).number,
    )
    rows = frames.in_order(rows, ["measure", "person", "dead", "event_age", "year", "order"])
    rows["subgroup"] = rows.groupby(["measure", "person"]).subgroup.transform("first")
    return rows.assign(weight=_carried_weights(rows))


def _carried_weights(rows: pd.DataFrame) -> pd.Series:
    """Each row's weight. Where a wave has none, people keep their last; newcomers take the mean."""
    answered = ~rows.state.isin([DEAD, UNKNOWN])
    wave = frames.groups(rows, ["measure", "region", "year", "wave"]).number
    weighted = (answered & (rows.weight != 1)).groupby(wave).transform("any")
    given = rows.weight.where(answered & weighted)
    mean = given.groupby([rows.measure, rows.region]).transform("mean")
    return given.groupby([rows.measure, rows.person]).ffill().fillna(mean).fillna(1)


def _of_region(
    inputs: Inputs, cell: dict[str, Any], rows: pd.DataFrame, wanted: set[tuple[int, int]]
) -> Iterator[Panel]:
    """The whole panel, and each pair of successive waves."""
    waves = rows[~rows.dead].drop_duplicates([*PART, "year"])
    maps = (years[0] for _, years in inputs.classifications.geography.eras(waves.year))
    years = sorted(
        {int(y) for year in maps for y in _among(waves, _parts(inputs, cell, waves, year)).year}
    )
    whole = set(zip(years[:1], years[-1:], strict=True))
    for first, last in sorted({*whole, *pairwise(years)} & wanted):
        # A part that was not followed in these years would be in the total by name only.
        held = waves[waves.year.between(first, last)]
        held = held[held.duplicated(PART)] if first < last else held
        if (parts := _parts(inputs, cell, held, first)).sexes:
            period = cell | {"year_from": first, "year": last}
            found = _panel(inputs, period, _among(rows, parts), parts.sexes, (first, last) in whole)
            yield replace(found, flags=found.flags | parts.flags)


class _Parts(NamedTuple):
    """The sexes that a panel covers in full, and the regions and sexes that make them up."""

    sexes: tuple[str, ...]
    used: Rows
    flags: int


def _parts(inputs: Inputs, cell: dict[str, Any], rows: pd.DataFrame, year: int) -> _Parts:
    """The parts that make up the cell's region on the map of that year."""
    loaded = frames.unique(Rows(rows[PART]))
    keys = loaded.assign(year=year, year_from=year, subgroup=cell["subgroup"])
    found = cells.of_one_region(inputs, "panel", keys, cell["region"])
    sexes = tuple(sex for sex in (*SEXES, ALL) if (found.keys.sex == sex).any())
    used = loaded[np.array(sorted(set().union(*found.terms)), int)]
    return _Parts(sexes, used, int(np.bitwise_or.reduce(found.flags)))


def _among(rows: pd.DataFrame, parts: _Parts) -> pd.DataFrame:
    return rows[frames.isin(rows, parts.used, PART)]


def _studies(rows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The rows of regions that share their years of interviews and their way of giving ages."""
    alike: dict[object, list[object]] = {}
    for region, seen in rows[~rows.dead].groupby("region"):
        alike.setdefault((frozenset(seen.year), _in_whole_years(seen)), []).append(region)
    return (rows[rows.region.isin(regions)] for regions in alike.values())


def _in_whole_years(rows: pd.DataFrame) -> bool:
    return bool((rows.event_age[~rows.dead] % 1 == 0).all())


def _panel(
    inputs: Inputs, cell: dict[str, Any], rows: pd.DataFrame, sexes: tuple[str, ...], whole: bool
) -> Panel:
    period, mode = (cell["year_from"], cell["year"]), inputs.settings.panel_ages
    flags, parts = int(break_flags(inputs.classifications, Rows.of(cell))[0]), []
    for study in _studies(rows):
        counted = followed(study, *period)
        completed = _in_whole_years(counted) if mode == "auto" else mode == "completed"
        parts.append(Rows(steps_of(counted, completed)))
        flags |= Flag.COMPLETED_AGES.only_if(completed)
        flags |= Flag.NO_FOLLOW_UP.only_if(not whole and is_staggered(study))
    steps = Rows.concat(parts)

    entrants = frames.unique(steps, ["person"])
    scaled = to_population(entrants, inputs.shared(people_a_year), *period)
    factor = ratio(scaled, entrants.weight, 1) / (scaled.mean() or 1)
    steps = steps.assign(weight=steps.weight * factor[frames.find(steps, entrants, ["person"])])

    awaited = entrants.to[entrants.to != ""]
    if steps.to.isin([DEAD, LOST, ""]).all() or (awaited != LOST).mean() < LEAST_FOLLOWED:
        flags |= Flag.NO_FOLLOW_UP
    return Panel(cell, steps, sexes, flags)
