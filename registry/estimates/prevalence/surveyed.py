"""Prevalence by age from survey respondents, with its design-based covariance."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import Counts
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, HEALTHY, MAX_AGE, PLACE, SEXES, UNKNOWN
from registry.domain.settings import Settings
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LOW_OPEN_AGE
from registry.estimates.prevalence.populations import nearest_year
from registry.estimates.prevalence.prevalences import Prevalences, break_flags, quantities
from registry.estimates.prevalence.respondents import (
    beyond,
    coverage,
    last_ages,
    members,
    people_between,
    scaled,
)
from registry.methods.arrays import Ints
from registry.methods.survey import Design, domain_means

Cell = dict[str, Any]


def from_respondents(inputs: Inputs) -> Iterator[Prevalences]:
    by_bands: dict[tuple[int, ...], list[Prevalences]] = {}
    for cell, rows in _cells(inputs):
        if found := _estimate(inputs, cell, rows):
            by_bands.setdefault(tuple(found.ages), []).append(found)
    for alike in by_bands.values():
        keys = pd.concat([each.keys for each in alike], ignore_index=True)
        value, covariance, people, flags = (
            np.concatenate([getattr(each, name) for each in alike])
            for name in ("value", "covariance", "people", "flags")
        )
        yield Prevalences(
            keys, alike[0].ages, value, covariance, people, flags | break_flags(inputs.known, keys)
        )


def _cells(inputs: Inputs) -> Iterator[tuple[Cell, pd.DataFrame]]:
    """Each wanted cell's answers, pooled over sexes, regions and years."""
    tree = inputs.known.region_tree
    for measure, survey in inputs.rows("survey").groupby("measure"):
        strata = _strata(survey)
        answered = survey[(survey.state != UNKNOWN) & (survey.weight > 0)]
        for subgroup, own in answered.groupby("subgroup"):
            last = last_ages(frames.groups(own, PLACE)[0], own.age, own.age_to)
            rows, waves = own.assign(last_age=last), dict[int, dict[tuple[str, str], Ints]]()
            for (year, region, sex), at in rows.groupby(["year", "region", "sex"]).indices.items():
                waves.setdefault(year, {})[region, sex] = at
            for unit, sex in product(inputs.units.to_dict("records"), (*SEXES, ALL)):
                parts = [
                    waves[year][pair]
                    for year in range(unit["year_from"], unit["year"] + 1)
                    for pair in members(unit["region"], sex, waves.get(year, {}), tree)
                ]
                if parts:
                    cell = unit | {"sex": sex, "subgroup": subgroup, "measure": measure}
                    yield cell, _with_strata(rows.take(np.concatenate(parts)), strata)


def _strata(survey: pd.DataFrame) -> pd.DataFrame:
    """The clusters that each region has in each stratum, and those that its file had."""
    units = survey.assign(unit=_clusters(survey))
    return units.groupby(["year", "region", "stratum"], as_index=False).agg(
        held=("unit", "nunique"), in_file=("stratum_clusters", "max")
    )


def _with_strata(rows: pd.DataFrame, strata: pd.DataFrame) -> pd.DataFrame:
    """Number the strata. Regions share one unless they hold more clusters than it has.

    Regions surveyed apart may each have a stratum 1. The counts tell, however they were loaded.
    """
    rows = rows.reset_index(drop=True)
    apart = np.zeros(len(rows), bool)
    if rows.region.nunique() > 1:
        own = strata[frames.find(strata, rows, ["year", "region"]) >= 0]
        sizes = own.groupby(["stratum", "year"], as_index=False).agg(
            held=("held", "sum"), in_file=("in_file", "max")
        )
        apart = rows.stratum.isin(sizes.stratum[sizes.held > sizes.in_file]).to_numpy()
    within = np.where(apart, frames.groups(rows, ["region"])[0], -1)
    return rows.assign(stratum=frames.groups(rows.assign(within=within), ["stratum", "within"])[0])


def _clusters(rows: pd.DataFrame) -> Ints:
    """A cluster is the same across sexes and years. Without clusters, each respondent is one."""
    alone = np.where(rows.cluster == "", np.arange(len(rows)), -1)
    return frames.groups(rows.assign(alone=alone), ["stratum", "cluster", "alone"])[0]


def _bands(rows: pd.DataFrame, youngest: int, oldest: int, settings: Settings) -> Ints:
    """The edges of regular bands within those ages. None cuts an answer's band.

    The last edge ends the last band.
    """
    first, last = rows.age.to_numpy(int), rows.last_age.to_numpy()
    regular = [*range(0, settings.survey_open_age, settings.survey_band), settings.survey_open_age]
    edges = np.union1d([youngest, oldest + 1, *regular], first[rows.age_to != rows.age])
    spans = np.divmod(np.unique(first * 256 + last)[:, None], 256)
    cutting = ((spans[0] < edges) & (edges <= spans[1])).any(axis=0)
    return np.asarray(edges[~cutting & (youngest <= edges) & (edges <= oldest + 1)])


def _weights(cell: Cell, rows: pd.DataFrame, edges: Ints, exposure: Counts) -> pd.Series:
    """Regions weigh as their populations, and so do years; with none, years weigh the same."""
    weight, ages = rows.weight, (edges[:1], edges[-1:] - 1)
    period = cell["year_from"], cell["year"]
    if rows.region.nunique() > 1:
        place, first = frames.groups(rows, PLACE)
        at = nearest_year(exposure, rows.take(first), *period)
        weight = scaled(weight, place, people_between(exposure, at, *ages))
    if rows.year.nunique() > 1:
        year, first = frames.groups(rows, ["year"])
        waves = rows.take(first).assign(region=cell["region"], sex=cell["sex"])
        people = people_between(exposure, nearest_year(exposure, waves, *period), *ages)
        weight = scaled(weight, year, np.ones(len(first)) if people is None else people)
    return weight


def _old_age_flag(rows: pd.DataFrame, edges: Ints) -> Flag:
    """How well the last band stands for the rest of life."""
    if edges[-1] > MAX_AGE:
        return Flag.LOW_OPEN_AGE if edges[-2] < LOW_OPEN_AGE else Flag(0)
    top = rows[rows.last_age == rows.last_age.max()]
    in_closed_band = (top.last_age > top.age).any()
    return Flag.NO_OPEN_BAND if in_closed_band else beyond(edges[-1] - 1)


def _estimate(inputs: Inputs, cell: Cell, rows: pd.DataFrame) -> Prevalences | None:
    """At the ages that every part covers; None if there are none."""
    first, last = rows.age.to_numpy(int), rows.last_age.to_numpy()
    youngest, oldest = coverage(frames.groups(rows, PLACE)[0], first, last)
    edges = _bands(rows, youngest.max(), oldest.min(), inputs.settings)
    answered = np.diff(np.searchsorted(np.sort(first), edges)) > 0
    if not answered.any():
        return None
    edges = np.append(edges[:-1][answered], edges[-1])  # an empty band joins the one before it
    rows = rows[(edges[0] <= first) & (first < edges[-1])]

    flags = Flag.PARTIAL_PERIOD * (rows.year.nunique() <= cell["year"] - cell["year_from"])
    flags |= Flag.LONELY_CLUSTER * (rows.stratum_clusters == 1).any()
    flags |= Flag.BANDS_JOINED * (not answered[answered.argmax() :].all())
    flags |= _old_age_flag(rows, edges)
    ages = edges if flags & Flag.NO_OPEN_BAND else edges[:-1]

    design = Design(
        _weights(cell, rows, edges, inputs.yearly_exposure).to_numpy(),
        rows.stratum.to_numpy(),
        _clusters(rows),
        rows.stratum_clusters.to_numpy(),
    )
    band = np.searchsorted(ages, rows.age, "right") - 1
    states = [state for state in frames.distinct(rows.state) if state != HEALTHY]
    column = pd.Index(states).get_indexer(rows.state.astype(str))
    weights = quantities(inputs.known, cell["measure"], states)
    outcomes = [np.append(by_state, 0)[column] for by_state in weights.values()]
    value, covariance = map(
        np.array, zip(*(domain_means(y, band, len(ages), design) for y in outcomes), strict=True)
    )
    people = np.array([np.bincount(band, y != 0, len(ages)) for y in outcomes])
    keys = pd.DataFrame([cell | {"cause": ALL, "state": state} for state in weights])
    return Prevalences(keys, ages, value, covariance, people, np.full(len(keys), flags))
