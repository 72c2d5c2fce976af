"""A survey extended to the ages that it leaves out, by loaded ratios, as ONS does.

There, the share of healthy people is that of the nearest surveyed band times the ratio.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from registry.domain import frames
from registry.domain.counts import Counts, batches
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, CELL, MAX_AGE
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.mixing import QUANTITIES, mixed
from registry.estimates.prevalence.prevalences import ANY, Prevalences
from registry.methods.arrays import Bools, Floats, Ints, ratio
from registry.methods.sullivan import LATEST_START_TO_IMPUTE

KIND = "health-ratios"
_KEY = [*CELL, "measure"]


def extended(inputs: Inputs, surveys: Sequence[Prevalences]) -> list[Prevalences]:
    """The surveys extended to all ages. Those that have no ratios stay as they are."""
    found = list(surveys)
    for ratios in _ratios(inputs):
        waiting, found = found, []
        for batch in waiting:
            at = frames.find(batch.keys, ratios.keys, _KEY)
            found.append(batch.take(at < 0))
            if (at >= 0).any():
                pair = batch.take(at >= 0), ratios.take(at[at >= 0])
                found.append(_extend(*pair, surveys, inputs.settings.survey_band))
    return [batch for batch in found if len(batch.keys)]


def _ratios(inputs: Inputs) -> Iterator[Prevalences]:
    """Each cell's ratios, averaged over its parts like prevalences. NaN at the ages surveyed."""
    rows = inputs.rows(KIND)
    if not len(rows):
        return
    values = np.zeros((len(rows), len(QUANTITIES)))
    values[:, QUANTITIES.index("value")] = rows.ratio
    keys = inputs.slices_of(KIND)[_KEY].assign(cause=ALL, state=ANY)
    for batch in mixed(inputs, KIND, Counts.from_bands(keys, rows, values)):
        yield from (batch.take(alike) for alike, _ in batches(~np.isnan(batch.value)))


def _surveyed_ages(survey: Prevalences, ratios: Prevalences) -> tuple[int, int, Bools]:
    """The first age that the survey keeps, its end, and which ratios serve for the other ages."""
    youngest, given = int(survey.ages[0]), ~np.isnan(ratios.value[0])
    blank, starts = np.flatnonzero(~given), [*ratios.ages.tolist(), MAX_AGE]
    first, end = (starts[blank[0]], starts[blank[-1] + 1]) if len(blank) else (0, starts[0])
    if youngest > max(first, LATEST_START_TO_IMPUTE):  # the young ratios do not reach the survey
        first = 0
    end = end if end > youngest else MAX_AGE
    return first or youngest, end, given & ((ratios.ages < first) | (ratios.ages >= end))


def _extend(
    survey: Prevalences, ratios: Prevalences, everything: Sequence[Prevalences], band_width: int
) -> Prevalences:
    """States and causes keep their shares of disability. A new band has its source's error."""
    first, end, used = _surveyed_ages(survey, ratios)
    if not used.any():
        return survey
    inner = survey.ages[1:][(first < survey.ages[1:]) & (survey.ages[1:] < end)]
    ages = np.unique([*ratios.ages[used], first, *inner])
    is_new, nearest = np.isin(ages, ratios.ages[used]), ages.clip(first, end - 1)
    factor = np.ones((len(survey.keys), len(ages)))
    factor[:, is_new] = ratios.value[:, used]

    source = _band_of(survey, nearest)
    part, total = survey.value[:, source], _any_disability(survey.keys, nearest, everything)
    new_total = (1 - factor * (1 - total)).clip(0, 1)
    is_total = ((survey.keys.state == ANY) & (survey.keys.cause == ALL))[:, None]
    share = np.where(is_total | (new_total == 0), 1, ratio(part, total))
    slope = factor + (1 - factor) * ratio(total - part, total**2, 0)
    slope = np.where(is_new, np.nan_to_num(slope, nan=1), 1)
    if survey.covariance.ndim == 3:
        covariance = survey.covariance[:, source][:, :, source]
    else:
        covariance = np.where(source == source[:, None], survey.covariance[:, source, None], 0)

    flags = survey.flags | Flag.EXTENDED_BY_RATIOS
    if end - survey.ages[source[-1]] <= band_width:
        flags &= ~int(Flag.EXTRAPOLATED)
    return Prevalences(
        survey.keys,
        ages,
        np.where(is_new, share * new_total, part),
        covariance * slope[:, :, None] * slope[:, None, :],
        np.where(is_new, 0, survey.people[:, source]),
        flags,
        survey.respondents[:, source],
        survey.freedom[:, source],
        survey.freedom_onwards[:, source],
        covers=survey.covers,
    )


def _band_of(batch: Prevalences, ages: Ints) -> Ints:
    return np.maximum(np.searchsorted(batch.ages, ages, "right") - 1, 0)


def _any_disability(keys: Rows, ages: Ints, everything: Sequence[Prevalences]) -> Floats:
    """Each key's total at those ages. A cause's total may be on other bands than its own."""
    found, wanted = np.full((len(keys), len(ages)), np.nan), keys.assign(cause=ALL, state=ANY)
    for batch in everything:
        at = frames.find(wanted, batch.keys, [*_KEY, "cause", "state"])
        found[at >= 0] = batch.value[at[at >= 0]][:, _band_of(batch, ages)]
    return found
