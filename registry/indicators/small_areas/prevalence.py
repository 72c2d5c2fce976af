"""Every area's modelled prevalence of any disability, whether or not anyone was asked there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import scipy

from registry.domain import frames
from registry.domain.flags import Flag, when
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.prevalences import Prevalences
from registry.estimates.prevalence.samples import KEY, Samples, samples
from registry.indicators.small_areas.bands import on_shared_bands
from registry.indicators.small_areas.parents import ancestry, chosen, pooled
from registry.methods import small_areas
from registry.methods.arrays import Floats, Ints

_AS_GIVEN = 1e6  # the size that stands for an unknown one: such a share is not shrunk
_LEAST_COVERED = 0.5  # of a parent's people, for its areas' pooled respondents to stand for it


@dataclass(frozen=True)
class ModelledPrevalences:
    """The shares are the model's, and the counts of respondents the area's own."""

    prevalences: Prevalences
    fit: small_areas.Fit

    def take(self, rows: Ints) -> "ModelledPrevalences":
        return ModelledPrevalences(self.prevalences.take(rows), self.fit.take(rows))

    def variances(self, years: Floats) -> Floats:
        """The variances (3, position, row) of Σ years·π, for years by (row, position, band)."""
        share = scipy.special.expit(self.fit.linear)
        found = self.fit.variances(years.swapaxes(0, 1) * share * (1 - share))
        return np.where(self.prevalences.flags & Flag.NO_SAMPLE_SIZE, np.nan, found)


def modelled_prevalences(inputs: Inputs) -> list[ModelledPrevalences]:
    if not len(above := inputs.shared(ancestry)):
        return []
    batches = on_shared_bands(samples(inputs), inputs.classifications.geography)
    return [found for batch in batches for found in _fitted(above, batch)]


def _fitted(above: Rows, batch: Samples) -> Iterator[ModelledPrevalences]:
    """The modelled prevalences of one period, sex, subgroup and measure."""
    rows = frames.join(above, batch.keys[KEY][:1].without("region"))
    rows = rows.assign(
        area_at=frames.find(rows, batch.keys, KEY),
        parent_at=frames.find(rows.assign(region=rows.parent), batch.keys, KEY),
    )
    covered = np.bincount(rows.siblings, rows.people * (rows.area_at >= 0))[rows.siblings]
    if not len(
        rows := rows[(rows.parent_at >= 0) | (covered >= _LEAST_COVERED * rows.parent_people)]
    ):
        return
    rows, is_own = chosen(rows, KEY)
    area, parent = rows.area_at, rows.parent_at
    siblings = pd.factorize(rows.siblings)[0]

    size = np.where(np.isnan(batch.share), 0, np.nan_to_num(batch.size, nan=_AS_GIVEN))
    counts = [np.nan_to_num(batch.share) * size, size]
    of_areas = [_of(each, area) for each in counts]
    cases, sample = (
        np.where(parent[:, None] >= 0, each[parent], pooled(parts, siblings))
        for each, parts in zip(counts, of_areas, strict=True)
    )
    fit = small_areas.fit_prevalences(
        batch.ages, of_areas[0], of_areas[1], (cases, sample), siblings
    )

    marks = batch.flags | when((size == _AS_GIVEN).any(axis=1), Flag.NO_SAMPLE_SIZE)
    of_pool = np.zeros(siblings.max() + 1, np.int64)
    np.bitwise_or.at(of_pool, siblings, _of(marks, area))
    flags = _of(marks, area) | np.where(parent >= 0, marks[parent], of_pool[siblings])
    share = np.where(sample > 0, scipy.special.expit(fit.linear), np.nan)
    asked = replace(batch, keys=rows[KEY], cases=_of(batch.cases, area), flags=flags)
    found = replace(
        asked.fitted(share, np.zeros_like(share)), respondents=_of(batch.respondents, area)
    )
    yield ModelledPrevalences(found, fit).take(np.flatnonzero(is_own))


def _of(values: np.ndarray, at: Ints) -> np.ndarray:
    """Those rows, and zeros for -1."""
    return np.concatenate([values, np.zeros_like(values[:1])])[at]
