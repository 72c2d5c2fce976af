"""Figures that weigh a cause's deaths by age, and so tell how those are spread over the ages.

Each value, error and limit is one more equation in the deaths by age. Unless the deaths are many,
only one set of whole numbers fits them all.
"""

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import RESULT
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.methods.arrays import Bools, Ints
from registry.methods.disclosure import small

_RATES = ("standardised_death_rate", "premature_death_rate", "life_expectancy_gain")
_YEARS_LOST = ("years_of_life_lost", "years_of_life_lost_rate")
_LISTS = ("preventable_death_rate", "treatable_death_rate", "avoidable_death_rate")
_UNROUNDED = 5  # times the deaths, for figures in which rounding hides none of them


def weigh_by_age(rows: Rows) -> Bools:
    """The figures that weigh the deaths of one cause, or of one list of causes, by their age."""
    of_a_cause = rows.indicator.isin([*_RATES, *_YEARS_LOST]) & (rows.cause != "")
    return np.asarray(of_a_cause | rows.indicator.isin(_LISTS))


def least_counts(rows: Rows, settings: Settings) -> Ints:
    """The count under which each figure is withheld."""
    factor = np.where(rows.indicator.isin(_YEARS_LOST), _unrounded(settings), settings.cause_factor)
    return settings.min_count * np.where(weigh_by_age(rows), factor, 1)


def _unrounded(settings: Settings) -> int:
    """A factor of 1 turns the rule off for every figure."""
    return settings.cause_factor * _UNROUNDED if settings.cause_factor > 1 else 1


def with_few_in_parent(rows: Rows, classifications: Classifications, settings: Settings) -> Bools:
    """The SMRs by cause of siblings that have too few such deaths between them.

    Each sibling's expected deaths weigh the parent's deaths by age in another way, and the upper
    limit gives them even where the SMR is 0.
    """
    found = (rows.indicator == "smr") & (rows.cause != "") & ~np.isnan(rows.people)
    if len(smrs := rows[found]):
        parents = classifications.geography.parents_of(smrs)
        siblings = frames.groups(smrs.assign(region=parents), RESULT)
        deaths = siblings.sums(smrs.people)[siblings.number]
        found[found] = small(deaths, settings.min_count * _unrounded(settings))
    return found
