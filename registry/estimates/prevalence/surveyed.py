"""Prevalence by age from survey respondents, with its design-based covariance."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from registry.domain import frames
from registry.domain.counts import Counts
from registry.domain.covers import Cover
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, HEALTHY, MAX_AGE, PLACE, UNKNOWN
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LOW_OPEN_AGE
from registry.estimates.prevalence import cells
from registry.estimates.prevalence.designs import design_of, strata_of, with_strata
from registry.estimates.prevalence.populations import nearest_year, people_a_year
from registry.estimates.prevalence.prevalences import Prevalences, break_flags, joined, quantities
from registry.estimates.prevalence.respondents import (
    beyond,
    coverage,
    last_ages,
    people_between,
    scaled,
)
from registry.methods.arrays import Floats, Ints
from registry.methods.survey import degrees_of_freedom, domain_shares

Cell = dict[str, Any]


class Answers(NamedTuple):
    """One cell's respondents, pooled over sexes, regions and years."""

    cell: Cell
    rows: Rows
    cover: Cover
    flags: int


def from_respondents(inputs: Inputs, bands: Sequence[int] | None = None) -> Iterator[Prevalences]:
    """Each cell's prevalence, in the regular bands or in those that start at `bands`."""
    by_bands: dict[tuple[int, ...], list[Prevalences]] = {}
    for each in answers_by_cell(inputs):
        if found := _estimate(inputs, each.cell, each.rows, bands):
            found = replace(found, flags=found.flags | each.flags, covers=np.array([each.cover]))
            by_bands.setdefault(tuple(found.ages), []).append(found)
    for batch in map(joined, by_bands.values()):
        yield replace(batch, flags=batch.flags | break_flags(inputs.classifications, batch.keys))


def answers_by_cell(inputs: Inputs) -> Iterator[Answers]:
    """The respondents of each wanted cell and measure."""
    for measure, survey in frames.by(inputs.rows("survey"), "measure").items():
        strata = strata_of(survey)
        rows = survey[(survey.state != UNKNOWN) & (survey.weight > 0)]
        if not len(rows):
            continue
        place, first = frames.groups(rows, PLACE)
        rows = rows.assign(last_age=last_ages(place, rows.age, rows.age_to))
        places, members = rows[PLACE][first], frames.split(place)
        found = cells.in_periods(inputs, "survey", places.assign(year_from=places.year))
        for at, cell in enumerate(found.keys.records()):
            pooled = rows[np.concatenate([members[term] for term in found.terms[at]])]
            cell["measure"] = measure
            yield Answers(cell, with_strata(pooled, strata), found.covers[at], found.flags[at])


def regular_bands(settings: Settings) -> list[int]:
    return [*range(0, settings.survey_open_age, settings.survey_band), settings.survey_open_age]


def usual_bands(rows: Rows, settings: Settings) -> list[int]:
    """The first ages of the regular bands, and of those in which answers were given."""
    return [*regular_bands(settings), *frames.distinct(rows.age[rows.age_to != rows.age])]


def band_edges(rows: Rows, youngest: int, oldest: int, bands: Sequence[int]) -> Ints:
    """The first ages of the bands that lie within those ages, and cut no answer's band.

    The last edge ends the last band.
    """
    first, last = rows.age, rows.last_age
    edges = np.unique([youngest, oldest + 1, *bands])
    spans = np.divmod(np.unique(first * 256 + last)[:, None], 256)
    cutting = ((spans[0] < edges) & (edges <= spans[1])).any(axis=0)
    return np.asarray(edges[~cutting & (youngest <= edges) & (edges <= oldest + 1)])


def pooled_weights(cell: Cell, rows: Rows, edges: Ints, exposure: Counts) -> Floats:
    """Weights scaled so that regions and years weigh as their populations; or else years alike."""
    weight, ages = rows.weight, (edges[:1], edges[-1:] - 1)
    period = cell["year_from"], cell["year"]
    if len(rows.region.distinct()) > 1:
        place, first = frames.groups(rows, PLACE)
        at = nearest_year(exposure, rows[first], *period)
        weight = scaled(weight, place, people_between(exposure, at, *ages))
    if len(frames.distinct(rows.year)) > 1:
        year, first = frames.groups(rows, ["year"])
        waves = rows[first].assign(region=cell["region"], sex=cell["sex"])
        people = people_between(exposure, nearest_year(exposure, waves, *period), *ages)
        weight = scaled(weight, year, np.ones(len(first)) if people is None else people)
    return weight


def old_age_flag(rows: Rows, edges: Ints) -> Flag:
    """How well the last band stands for the rest of life."""
    if edges[-1] > MAX_AGE:
        return Flag.LOW_OPEN_AGE if edges[-2] < LOW_OPEN_AGE else Flag(0)
    top = rows[rows.last_age == rows.last_age.max()]
    in_closed_band = (top.last_age > top.age).any()
    return Flag.NO_OPEN_BAND if in_closed_band else beyond(edges[-1] - 1)


def _estimate(
    inputs: Inputs, cell: Cell, rows: Rows, bands: Sequence[int] | None
) -> Prevalences | None:
    """A cell's prevalence at the ages that every part covers; None if there are none."""
    first, last = rows.age, rows.last_age
    youngest, oldest = coverage(frames.groups(rows, PLACE), first, last)
    edges = band_edges(
        rows, int(youngest.max()), int(oldest.min()), bands or usual_bands(rows, inputs.settings)
    )
    answered = np.diff(np.searchsorted(np.sort(first), edges)) > 0
    if not answered.any():
        return None
    edges = np.append(edges[:-1][answered], edges[-1])  # an empty band joins the one before it
    rows = rows[(edges[0] <= first) & (first < edges[-1])]

    flags = Flag.PARTIAL_PERIOD.only_if(
        len(frames.distinct(rows.year)) <= cell["year"] - cell["year_from"]
    )
    flags |= Flag.BANDS_JOINED.only_if(not answered[answered.argmax() :].all())
    flags |= old_age_flag(rows, edges)
    ages = edges if flags & Flag.NO_OPEN_BAND else edges[:-1]

    weight = pooled_weights(cell, rows, edges, inputs.shared(people_a_year))
    design = design_of(rows, weight, inputs.replicates)
    flags |= Flag.LONELY_CLUSTER.only_if(1 in design.stratum_clusters[design.linearised])
    band = np.searchsorted(ages, rows.age, "right") - 1
    states = [state for state in frames.distinct(rows.state) if state != HEALTHY]
    column = rows.state.positions(states)
    weights = quantities(inputs.classifications, cell["measure"], states)
    outcomes = [np.append(by_state, 0)[column] for by_state in weights.values()]
    value, covariance = map(
        np.array, zip(*(domain_shares(y, band, len(ages), design) for y in outcomes), strict=True)
    )
    people = np.array([np.bincount(band, y != 0, len(ages)) for y in outcomes])
    keys = Rows.of(*(cell | {"cause": ALL, "state": state} for state in weights))
    return Prevalences(
        keys,
        ages,
        value,
        covariance,
        people,
        np.full(len(keys), flags),
        np.bincount(band, minlength=len(ages)).astype(float),
        *degrees_of_freedom(band, len(ages), design),
    )
