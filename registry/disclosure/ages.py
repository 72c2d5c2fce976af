"""Prevalences and the expectancies that add them up: two ages give the bands in between."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL, CELL, MAX_AGE, RESULT
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import Sums

MAIN_AGES = (45, 65)  # with the first age, those whose expectancies are withheld last
_SERIES = [name for name in RESULT if name != "age"]
_STUDY = [*CELL, "measure"]
_BEFORE_BIRTH = -1  # where the first band starts to count, since younger ages draw on it too


def of_ages(prevalence: pd.DataFrame) -> Sums:
    """The bands from one main age to the next, whose sum two expectancies give."""
    return Sums.of_groups(_runs(prevalence))


def _runs(rows: pd.DataFrame) -> Ints:
    """Each row's run of bands, for rows in key order. A run has two bands or more, if it can."""
    series = frames.groups(rows, _SERIES)[0]
    by_series = rows.age.groupby(series)
    place, left = (by_series.cumcount(ascending=up).to_numpy() for up in (True, False))
    run, start = np.zeros(len(rows), int), np.zeros(series.max(initial=0) + 1, int)
    for age in MAIN_AGES:
        cut = (rows.age.to_numpy() == age) & (place - start[series] > 1) & (left > 0)
        start[series[cut]] = place[cut]
        run += np.isin(series, series[cut]) & (rows.age.to_numpy() >= age)
    return np.asarray(pd.factorize(series * (len(MAIN_AGES) + 1) + run)[0])


def stretches(prevalence: pd.DataFrame, hidden: Bools) -> pd.DataFrame:
    """In each run of bands, the ages from the first withheld band's start to the last one's end."""
    concerned = frames.find(prevalence, prevalence[hidden], _STUDY) >= 0
    prevalence, hidden = prevalence[concerned], hidden[concerned]
    by_series = prevalence.groupby(_SERIES).age
    bands = prevalence.assign(
        start=prevalence.age.where(by_series.cumcount() > 0, _BEFORE_BIRTH),
        end=by_series.shift(-1).fillna(MAX_AGE),
        run=_runs(prevalence),
        by_state=prevalence.groupby(_STUDY).state.transform("nunique") > 1,
    )[hidden]
    return bands.groupby([*_STUDY, "state", "by_state", "run"], as_index=False).agg(
        start=("start", "min"), end=("end", "max"), bands=("age", "size")
    )


def giving_away(rows: pd.DataFrame, stretches: pd.DataFrame, strict: bool) -> Bools:
    """The expectancies from which the counts of a stretch could be found.

    Those inside it would split it by subtraction. Those before it give a weighted sum of a few
    whole numbers, and a reader can try them all. For any disability they are the main figures, so
    unless `strict` they stay, if the stretch has several bands, and rely on rounding.
    """
    exact = stretches.assign(exact=strict | (stretches.by_state & (stretches.state != "")))
    # Both sexes weigh two withheld counts almost equally, and the slight difference can tell.
    stretches = frames.concat([exact, exact[exact.exact].assign(sex=ALL)])
    near = rows.loc[frames.find(rows, stretches, _STUDY) >= 0, RESULT]
    near = near.assign(row=near.index, first=near.groupby(_SERIES).cumcount() == 0)
    pairs = near.merge(stretches, on=_STUDY, suffixes=("", "_hidden"))
    alike = pairs.state.astype(str) == pairs.state_hidden.astype(str)
    concerned = alike | ~pairs.by_state | (pairs.indicator == "weighted_expectancy")
    before = (pairs.age <= pairs.start) | (
        pairs["first"] & (pairs.start == _BEFORE_BIRTH) & (pairs.bands > 1)
    )
    stays = before & ~pairs.exact
    return np.isin(rows.index, pairs.row[concerned & (pairs.age < pairs.end) & ~stays])
