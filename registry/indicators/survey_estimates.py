"""Prevalence by age from survey respondents, with its design-based covariance."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, HEALTHY, SEXES, UNKNOWN
from registry.domain.settings import Settings
from registry.indicators.inputs import Inputs
from registry.indicators.prevalences import Prevalences, break_flags, quantities
from registry.indicators.respondents import members, to_population
from registry.indicators.tables import LOW_OPEN_AGE
from registry.methods.arrays import Ints
from registry.methods.survey import Design, domain_means


def from_respondents(inputs: Inputs) -> Iterator[Prevalences]:
    by_bands: dict[tuple[int, ...], list[Prevalences]] = {}
    for cell, rows, flags in _cells(inputs):
        answered = rows[(rows.state != UNKNOWN) & (rows.weight > 0)]
        if len(answered):
            found = _estimate(inputs, cell, answered, flags)
            by_bands.setdefault(tuple(found.ages), []).append(found)
    for alike in by_bands.values():
        keys = pd.concat([each.keys for each in alike], ignore_index=True)
        value, covariance, people, flags_ = (
            np.concatenate([getattr(each, name) for each in alike])
            for name in ("value", "covariance", "people", "flags")
        )
        yield Prevalences(
            keys, alike[0].ages, value, covariance, people, flags_ | break_flags(inputs.known, keys)
        )


def _cells(inputs: Inputs) -> Iterator[tuple[dict[str, object], pd.DataFrame, int]]:
    """Each wanted cell's respondents, pooled over sexes, regions and years."""
    for (measure, subgroup), rows in inputs.rows("survey").groupby(["measure", "subgroup"]):
        waves = {
            year: wave.groupby(["region", "sex"]).indices for year, wave in rows.groupby("year")
        }
        by_year = dict(list(rows.groupby("year")))
        for unit, sex in product(inputs.units.to_dict("records"), (*SEXES, ALL)):
            years, parts = range(unit["year_from"], unit["year"] + 1), []
            for year in (year for year in years if year in waves):
                if pairs := members(unit["region"], sex, waves[year], inputs.known.region_tree):
                    wave = by_year[year].take(np.concatenate([waves[year][pair] for pair in pairs]))
                    parts.append(
                        wave.assign(weight=to_population(wave, wave.age, inputs.yearly_exposure))
                    )
            if parts:
                cell = unit | {"sex": sex, "subgroup": subgroup, "measure": measure, "cause": ALL}
                yield cell, frames.concat(parts), Flag.PARTIAL_PERIOD * (len(parts) < len(years))


def _bands(rows: pd.DataFrame, settings: Settings) -> Ints:
    """Regular bands from the youngest respondent. None is empty, and none cuts an answer's band."""
    first, last = rows.age.to_numpy(), rows.age_to.fillna(np.inf).to_numpy()
    spans = np.unique(np.column_stack([first, last]), axis=0)
    regular = np.append(
        np.arange(0, settings.survey_open_age, settings.survey_band), settings.survey_open_age
    )
    starts = np.unique([first.min(), *regular[regular > first.min()], *first[last > first]])
    starts = starts[~((spans[:, :1] < starts) & (starts <= spans[:, 1:])).any(axis=0)]
    return starts[np.unique(np.searchsorted(starts, first, "right") - 1)]


def _design(rows: pd.DataFrame) -> Design:
    """A cluster is the same across sexes and years. Without clusters, each respondent is one."""
    alone = np.where(rows.cluster == "", np.arange(len(rows)), -1)
    return Design(
        rows.weight.to_numpy(),
        frames.groups(rows, ["stratum"])[0],
        frames.groups(rows.assign(alone=alone), ["stratum", "cluster", "alone"])[0],
        rows.stratum_clusters.to_numpy(),
    )


def _estimate(
    inputs: Inputs, cell: dict[str, object], rows: pd.DataFrame, flags: int
) -> Prevalences:
    ages, design = _bands(rows, inputs.settings), _design(rows)
    band = np.searchsorted(ages, rows.age, "right") - 1
    states = [state for state in frames.distinct(rows.state) if state != HEALTHY]
    column = pd.Index(states).get_indexer(rows.state.astype(str))
    weights = quantities(inputs.known, str(cell["measure"]), states)
    outcomes = [np.append(by_state, 0)[column] for by_state in weights.values()]
    value, covariance = map(
        np.array, zip(*(domain_means(y, band, len(ages), design) for y in outcomes), strict=True)
    )
    people = np.array([np.bincount(band, y != 0, len(ages)) for y in outcomes])

    if rows.age_to.notna().all() and rows.age_to.max() < LOW_OPEN_AGE:  # nobody old was asked
        value[:, -1], flags = np.nan, flags | Flag.NO_OPEN_BAND
    if (design.stratum_clusters == 1).any():
        flags |= Flag.LONELY_CLUSTER
    keys = pd.DataFrame([cell | {"state": state} for state in weights])
    return Prevalences(keys, ages, value, covariance, people, np.full(len(keys), flags))
