"""The sums that tie one indicator's figures together, and that a reader could subtract along."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL, RESULT
from registry.methods.arrays import Ints
from registry.methods.disclosure import Sums

MAIN_AGES = (45, 65)  # with the first age, those whose expectancies are withheld last
SERIES = [name for name in RESULT if name != "age"]


def of_totals(rows: pd.DataFrame, known: Classifications) -> Iterator[Sums]:
    """Parts form a sum even where their total is not here: it may be public elsewhere."""
    parents: dict[str, Callable[[str], str | None]] = {
        "sex": lambda sex: None if sex == ALL else ALL,
        "subgroup": lambda subgroup: None if subgroup == ALL else ALL,
        "region": known.region_tree.parents.get,
        "cause": lambda cause: known.cause_tree.parents.get(cause, "") if cause else None,
        "state": lambda state: state.rpartition(">")[0] if state else None,
    }
    for column, parent_of in parents.items():
        codes, found = pd.factorize(rows[column])
        if len(found) < 2:
            continue
        above = [parent_of(code) for code in found]
        number = {total: i for i, total in enumerate(dict.fromkeys(above))} | {None: -1}
        others = frames.groups(rows, [name for name in RESULT if name != column])[0] * len(found)
        as_term, as_total = (
            np.array([number.get(c, -1) for c in side])[codes] for side in (above, found)
        )
        cells = np.concatenate([np.flatnonzero(side >= 0) for side in (as_term, as_total)])
        sums = np.concatenate([(others + side)[side >= 0] for side in (as_term, as_total)])
        yield cells, pd.factorize(sums)[0]


def of_waves(rows: pd.DataFrame) -> Sums:
    """A whole panel is the sum of its pairs of waves."""
    same = [name for name in RESULT if name not in ("year", "year_from")]
    return np.arange(len(rows)), frames.groups(rows, same)[0]


def of_ages(rows: pd.DataFrame) -> Sums:
    """The bands from one main age to the next, whose sum two expectancies give."""
    return np.arange(len(rows)), age_blocks(rows)


def age_blocks(rows: pd.DataFrame) -> Ints:
    """Each row's run of bands, for rows in key order. A run has two bands or more, if it can."""
    series = frames.groups(rows, SERIES)[0]
    by_series = rows.age.groupby(series)
    place, left = (by_series.cumcount(ascending=up).to_numpy() for up in (True, False))
    block, start = np.zeros(len(rows), int), np.zeros(series.max(initial=0) + 1, int)
    for age in MAIN_AGES:
        cut = (rows.age.to_numpy() == age) & (place - start[series] > 1) & (left > 0)
        start[series[cut]] = place[cut]
        block += np.isin(series, series[cut]) & (rows.age.to_numpy() >= age)
    return np.asarray(pd.factorize(series * (len(MAIN_AGES) + 1) + block)[0])
