"""Any disability as a share and a sample size, on bands that a survey's areas all share.

This is what a model needs. Unlike an estimate, it keeps the bands in which nobody answered.
"""

from dataclasses import dataclass

import numpy as np

from registry.domain import frames
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, CELL, HEALTHY, MAX_AGE
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.loaded import from_tables
from registry.estimates.prevalence.populations import people_a_year
from registry.estimates.prevalence.prevalences import ANY, Prevalences, break_flags
from registry.estimates.prevalence.respondents import OLDEST_NEEDED
from registry.estimates.prevalence.surveyed import (
    Answers,
    answers_by_cell,
    band_edges,
    old_age_flag,
    pooled_weights,
    usual_bands,
)
from registry.methods.arrays import Floats, Ints, ratio, totals
from registry.methods.proportions import is_extreme

KEY = [*CELL, "measure"]


@dataclass(frozen=True)
class Samples:
    """Rows keyed by cell and measure. Arrays are (row, age)."""

    keys: Rows
    ages: Ints
    share: Floats  # NaN where nobody answered
    size: Floats  # effective: p(1 − p)/se² in a table, Kish's for respondents; NaN if unknown
    respondents: Floats
    cases: Floats
    flags: Ints  # (row,)

    def fitted(self, share: Floats, covariance: Floats) -> Prevalences:
        """A model's shares for the same rows and bands, to lay over life tables."""
        keys = self.keys.assign(cause=ALL, state=ANY)
        return Prevalences(keys, self.ages, share, covariance, self.cases, self.flags)


def samples(inputs: Inputs) -> list[Samples]:
    """Each cell's sample: from its loaded table or, failing one, from its respondents."""
    loaded = [found for batch in from_tables(inputs) if len((found := _of_table(batch)).keys)]
    taken = {key for each in loaded for key in each.keys.tuples(*KEY)}
    surveys: dict[tuple[object, ...], list[Answers]] = {}
    for answers in answers_by_cell(inputs):
        cell = answers.cell
        if tuple(cell[name] for name in KEY) not in taken:
            survey = cell["measure"], cell["year_from"], cell["year"]
            surveys.setdefault(survey, []).append(answers)
    return loaded + [_of_survey(inputs, cells) for cells in surveys.values()]


def _of_table(batch: Prevalences) -> Samples:
    total = batch.take((batch.keys.cause == ALL) & (batch.keys.state == ANY))
    p = total.value
    size = np.where(is_extreme(p), total.respondents, ratio(p * (1 - p), total.variance))
    return Samples(
        total.keys[KEY], total.ages, p, size, total.respondents, total.people, total.flags
    )


def _of_survey(inputs: Inputs, cells: list[Answers]) -> Samples:
    everyone = Rows.concat(each.rows[["age", "age_to", "last_age"]] for each in cells)
    oldest = int(everyone.last_age.max())
    oldest = MAX_AGE if oldest >= OLDEST_NEEDED else oldest
    edges = band_edges(
        everyone, int(everyone.age.min()), oldest, usual_bands(everyone, inputs.settings)
    )
    old_age = old_age_flag(everyone, edges)
    ages = edges if old_age & Flag.NO_OPEN_BAND else edges[:-1]
    sums, flags = [], []
    for cell, rows, _, of_parts in cells:
        band = np.searchsorted(ages, rows.age, "right") - 1
        weight = pooled_weights(cell, rows, edges, inputs.shared(people_a_year))
        case = rows.state != HEALTHY
        terms = weight, weight * case, weight**2, np.ones(len(rows)), case
        sums.append([totals(band, each, len(ages)) for each in terms])
        partial = len(frames.distinct(rows.year)) <= cell["year"] - cell["year_from"]
        flags.append(old_age | of_parts | Flag.PARTIAL_PERIOD.only_if(partial))
    weight, weighted_cases, squares, respondents, cases = np.moveaxis(np.array(sums), 1, 0)
    keys = Rows.of(*(each.cell for each in cells))[KEY]
    share, size = ratio(weighted_cases, weight), ratio(weight**2, squares, 0)
    marks = np.array(flags, np.int64) | break_flags(inputs.classifications, keys)
    return Samples(keys, ages, share, size, respondents, cases, marks)
