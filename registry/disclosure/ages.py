"""Prevalences and the expectancies that add them up: two ages give the bands in between."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL, CELL, MAX_AGE, RESULT
from registry.domain.rows import Rows
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import Sums

MAIN_AGES = (45, 65)  # with the first age, those whose expectancies are withheld last
_SERIES = [name for name in RESULT if name != "age"]
_STUDY = [*CELL, "measure"]
_BEFORE_BIRTH = -1  # where the first band starts to count, since younger ages draw on it too


def of_ages(prevalence: Rows) -> Sums:
    """The bands from one main age to the next, whose sum two expectancies give."""
    return Sums.of_groups(_runs(prevalence))


def _runs(rows: Rows) -> Ints:
    """Each row's run of bands, for rows in key order. A run has two bands or more, if it can."""
    by_series = frames.groups(rows, _SERIES)
    series, place = by_series.number, by_series.so_far() - 1
    left = by_series.sums()[series] - place - 1
    run, start = np.zeros(len(rows), int), np.zeros(series.max(initial=0) + 1, int)
    for age in MAIN_AGES:
        cut = (rows.age == age) & (place - start[series] > 1) & (left > 0)
        start[series[cut]] = place[cut]
        run += np.isin(series, series[cut]) & (rows.age >= age)
    return np.asarray(pd.factorize(series * (len(MAIN_AGES) + 1) + run)[0])


def stretches(prevalence: Rows, hidden: Bools) -> Rows:
    """In each run of bands, the ages from the first withheld band's start to the last one's end."""
    concerned = frames.isin(prevalence, prevalence[hidden], _STUDY)
    bands = prevalence.assign(hidden=hidden)[concerned]
    bands = frames.in_order(bands.assign(run=_runs(bands)), [*_SERIES, "age"])
    is_first = frames.groups(bands, _SERIES).so_far() == 1
    bands = bands.assign(
        start=np.where(is_first, _BEFORE_BIRTH, bands.age),
        end=np.where(np.roll(is_first, -1), MAX_AGE, np.roll(bands.age, -1)),
        by_state=frames.groups(bands, _STUDY).variety(bands.state) > 1,
    )[bands.hidden]
    key = [*_STUDY, "state", "by_state", "run"]
    runs = frames.groups(bands, key)
    start, end = runs.reduced(np.fmin, bands.start), runs.reduced(np.fmax, bands.end)
    return bands[key][runs.first].assign(start=start, end=end, bands=runs.sums())


def giving_away(rows: Rows, stretches: Rows, strict: bool) -> Bools:
    """The expectancies from which the counts of a stretch could be found.

    Those inside it would split it by subtraction. Those before it give a weighted sum of a few
    whole numbers, and a reader can try them all. For any disability they are the main figures, so
    unless `strict` they stay, if the stretch has several bands, and rely on rounding.
    """
    exact = stretches.assign(exact=strict | (stretches.by_state & (stretches.state != "")))
    # Both sexes weigh two withheld counts almost equally, and the slight difference can tell.
    stretches = Rows.concat([exact, exact[exact.exact].assign(sex=ALL)])
    near = rows[RESULT].assign(row=np.arange(len(rows)))[frames.isin(rows, stretches, _STUDY)]
    near = near.assign(first=frames.groups(near, _SERIES).so_far() == 1)
    pairs = frames.join(near, stretches.renamed(state="hidden_state"))
    alike = pairs.state == pairs.hidden_state
    concerned = alike | ~pairs.by_state | (pairs.indicator == "weighted_expectancy")
    starts_them = pairs.first & (pairs.start == _BEFORE_BIRTH) & (pairs.bands > 1)
    stays = ((pairs.age <= pairs.start) | starts_them) & ~pairs.exact
    return np.isin(np.arange(len(rows)), pairs.row[concerned & (pairs.age < pairs.end) & ~stays])
