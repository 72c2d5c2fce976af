"""Prevalence as the families use it, whether it was loaded as a table or as respondents."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from registry.domain.classifications import Classifications
from registry.domain.flags import ABSENT, Flag, onwards, when
from registry.estimates.figures import figures
from registry.estimates.mortality.tables import of_inputs
from registry.methods import sullivan
from registry.methods.arrays import Z95, Bools, Floats, Ints, ratio
from registry.methods.life_table import LifeTable

# In `keys.state`, beside the disability states themselves:
ANY = ""  # any disability
LOSS = "*"  # the share of a year's worth that is lost, by the states' weights
INSTITUTION = "institution"


@dataclass(frozen=True)
class Prevalences:
    """Rows keyed by cell, measure, state and cause, on the same bands."""

    keys: pd.DataFrame
    ages: Ints
    value: Floats
    covariance: Floats  # (row, age, age); or (row, age) where bands are independent
    people: Floats  # respondents in the state
    flags: Ints
    exposed: Floats | None = None  # a small count of one part, where the figure would give it away

    @property
    def variance(self) -> Floats:
        return (
            np.diagonal(self.covariance, 0, 1, 2) if self.covariance.ndim == 3 else self.covariance
        )

    def take(self, rows: Ints | Bools | pd.Series) -> "Prevalences":
        at = np.arange(len(self.keys))[np.asarray(rows)]
        keys = self.keys.take(at).reset_index(drop=True)
        arrays = (self.value[at], self.covariance[at], self.people[at], self.flags[at])
        exposed = None if self.exposed is None else self.exposed[at]
        return Prevalences(keys, self.ages, *arrays, exposed)

    def figures(self, indicator: str) -> pd.DataFrame:
        """The prevalences as results, with intervals on the logit scale."""
        p, variance = self.value.clip(1e-12, 1 - 1e-12), self.variance.clip(0)
        reach = Z95 * np.sqrt(variance) / (p * (1 - p))
        low, high = expit(logit(p) - reach), expit(logit(p) + reach)
        flags = self.flags[:, None] & ~when(~np.isnan(p), ABSENT)
        flags &= ~int(Flag.LOW_OPEN_AGE)  # it only bears on expectancies
        flags[:, :-1] &= ~int(Flag.EXTRAPOLATED)
        people = smaller_side(self.value, self.people)
        return figures(
            indicator,
            self.keys.drop(columns="cause", errors="ignore"),
            self.ages,
            self.value,
            flags | when(np.isnan(reach), Flag.NO_SAMPLE_SIZE),
            variance=variance,
            interval=(np.minimum(low, self.value), np.maximum(high, self.value)),
            people=people if self.exposed is None else np.fmin(people, self.exposed),
        )

    def on(self, table: LifeTable) -> tuple[Floats, Floats, Ints]:
        """For one table a row: the carrying matrix, prevalence by table band, and its flags."""
        carried, youngest = sullivan.carry(table, self.ages), self.ages[0]
        flags = of_inputs(self.flags, sullivan.touches(carried, np.isnan(self.value)))
        imputed = youngest <= sullivan.LATEST_START_TO_IMPUTE
        flags |= when(
            table.ages < youngest, Flag.YOUNG_AGES_IMPUTED if imputed else Flag.BELOW_SURVEY_AGE
        )
        cut = np.searchsorted(table.ages, np.setdiff1d(self.ages, table.ages), "right") - 1
        flags |= onwards(when(np.isin(np.arange(len(table.ages)), cut), Flag.BANDS_STRADDLE))
        return carried, sullivan.on_table(carried, np.nan_to_num(self.value)), flags


def smaller_side(share: Floats, people: Floats) -> Floats:
    """The count that a share discloses: the `people` in the state or those outside it, if fewer."""
    return np.where(share > 0.5, np.round(people * ratio(1 - share, share)), people)


def quantities(known: Classifications, measure: str, states: list[str]) -> dict[str, Floats]:
    """Each quantity to estimate, as a weight on each state."""
    found: dict[str, Floats] = {ANY: np.ones(len(states))}
    found.update(zip(states, np.eye(len(states)), strict=True))
    weights = [known.weight(measure, state) for state in states]
    if any(
        state_of == measure and entry.weight is not None
        for (state_of, _), entry in known.states.items()
    ):
        found[LOSS] = 1 - np.array(weights, float)  # NaN for a state that has no weight
    return found


def break_flags(known: Classifications, keys: pd.DataFrame) -> Ints:
    """A period is marked if a new definition of its measure starts in it."""
    flags = np.zeros(len(keys), np.int64)
    for measure in keys.measure.unique():
        for year in known.breaks(measure):
            flags |= when(
                (
                    (keys.measure == measure) & (keys.year_from <= year) & (year <= keys.year)
                ).to_numpy(),
                Flag.BREAK,
            )
    return flags
