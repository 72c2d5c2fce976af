"""Figures that weigh a cause's deaths by age, and so tell how those are spread over the ages.

Each value, error and limit is one more equation in the deaths by age. Unless the deaths are many,
only one set of whole numbers fits them all.
"""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import MANY, VERY_MANY, small

# The deaths that a figure needs, as a multiple of `disclosure.min_count`.
_OF_A_CAUSE = {
    "standardised_death_rate": MANY,
    "premature_death_rate": MANY,
    "life_expectancy_gain": MANY,
    "years_of_life_lost": VERY_MANY,  # rounding hides none of its deaths
    "years_of_life_lost_rate": VERY_MANY,
}
_OF_A_LIST = {f"{kind}_death_rate": MANY for kind in ("preventable", "treatable", "avoidable")}


def multiples(rows: pd.DataFrame) -> Ints:
    """For each figure, the count that it needs over `disclosure.min_count`: 1 for most."""
    codes = frames.as_coded(rows.indicator)
    of_a_cause, of_a_list = (
        np.array([needed.get(code, 1) for code in codes.categories])[codes.codes]
        for needed in (_OF_A_CAUSE, _OF_A_LIST)
    )
    return np.where(rows.cause != "", of_a_cause, of_a_list)


def with_few_in_parent(rows: pd.DataFrame, known: Classifications, minimum: int) -> Bools:
    """The SMRs by cause of siblings that have too few such deaths between them.

    Each sibling's expected deaths weigh the parent's deaths by age in another way, and the upper
    limit gives them even where the SMR is 0.
    """
    found = np.array((rows.indicator == "smr") & (rows.cause != "") & rows.people.notna())
    if found.any():
        smrs = rows[found]
        place, first = frames.groups(smrs, ["region", "year"])
        places = zip(smrs.region.take(first), smrs.year.take(first), strict=True)
        parents = pd.Categorical([known.geography.parent(*each) or "" for each in places])
        siblings = frames.groups(smrs.assign(region=parents.take(place)), RESULT)[0]
        deaths = smrs.people.groupby(siblings).transform("sum").to_numpy()
        found[found] = small(deaths, minimum * VERY_MANY)
    return found
