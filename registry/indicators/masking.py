"""Marks the figures that publication must withhold. Their true values stay in the registry."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, RESULT
from registry.methods.arrays import Ints
from registry.methods.disclosure import Sums, protect, small

_NOWHERE = "\0"  # the parent of a code that is part of no total


def flags_with_masks(rows: pd.DataFrame, known: Classifications, min_count: int) -> Ints:
    """`rows` are all of a family's results for some years, in key order."""
    flags = rows["flags"].to_numpy() & ~int(Flag.CONFIDENTIAL)
    people = rows.people.to_numpy()
    hidden = small(people, min_count)
    # Only figures of the same indicator and age can be added up.
    group, _ = frames.groups(rows, ["indicator", "age"])
    concerned = (np.bincount(group, hidden)[group] > 0) & ~np.isnan(people)
    if concerned.any():
        relations = list(_relations(rows[concerned], known))
        hidden[concerned] = protect(hidden[concerned], people[concerned], relations)
    return flags | when(hidden, Flag.CONFIDENTIAL)


def _relations(rows: pd.DataFrame, known: Classifications) -> Iterator[Sums]:
    """Top causes and states form a sum even where their total is not here: it may be public."""
    parents: dict[str, Callable[[str], str]] = {
        "sex": lambda sex: _NOWHERE if sex == ALL else ALL,
        "subgroup": lambda subgroup: _NOWHERE if subgroup == ALL else ALL,
        "region": lambda region: known.region_tree.parents.get(region, _NOWHERE),
        "cause": lambda cause: known.cause_tree.parents.get(cause, "") if cause else _NOWHERE,
        "state": lambda state: state.rpartition(">")[0] if state else _NOWHERE,
    }
    for column, parent_of in parents.items():
        codes, found = pd.factorize(rows[column])
        if len(found) < 2:
            continue
        above = [parent_of(code) for code in found]
        number = {total: i for i, total in enumerate(sorted(set(above) - {_NOWHERE}))}
        others = frames.groups(rows, [name for name in RESULT if name != column])[0] * len(number)
        as_term, as_total = (
            np.array([number.get(c, -1) for c in side])[codes] for side in (above, found)
        )
        cells = np.concatenate([np.flatnonzero(side >= 0) for side in (as_term, as_total)])
        sums = np.concatenate([(others + side)[side >= 0] for side in (as_term, as_total)])
        yield cells, pd.factorize(sums)[0]
