"""Prevalence as the families use it, whether it was loaded as a table or as respondents."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from registry.domain.classifications import Classifications
from registry.domain.covers import Covers, as_named
from registry.domain.flags import ABSENT, Flag, onwards, when
from registry.domain.rows import Rows
from registry.estimates.figures import FEW_PEOPLE, figures
from registry.estimates.mortality.tables import of_inputs
from registry.methods import proportions, sullivan
from registry.methods.arrays import Bools, Floats, Ints
from registry.methods.life_table import LifeTable

# In `keys.state`, beside the disability states themselves:
ANY = ""  # any disability
LOSS = "*"  # the share of a year's worth that is lost, by the states' weights
INSTITUTION = "institution"


_UNKNOWN, _UNLIMITED = np.array(np.nan), np.array(np.inf)


@dataclass(frozen=True)
class Prevalences:
    """Rows keyed by cell, measure, state and cause, on the same bands. Arrays are (row, age)."""

    keys: Rows
    ages: Ints
    value: Floats
    covariance: Floats  # (row, age, age); or (row, age) where bands are independent
    people: Floats  # respondents in the state, unweighted
    flags: Ints  # (row,)
    respondents: Floats = field(default_factory=_UNKNOWN.copy)
    # Degrees of freedom: of the band, and of it together with all older ones.
    freedom: Floats = field(default_factory=_UNLIMITED.copy)
    freedom_onwards: Floats = field(default_factory=_UNLIMITED.copy)
    # A small count of one part, where the figure would give it away.
    exposed: Floats = field(default_factory=_UNKNOWN.copy)
    covers: Covers = field(default_factory=lambda: as_named(1))  # (row,)

    def __post_init__(self) -> None:
        object.__setattr__(self, "covers", np.broadcast_to(self.covers, len(self.keys)))
        for name in ("respondents", "freedom", "freedom_onwards", "exposed"):
            object.__setattr__(self, name, np.broadcast_to(getattr(self, name), self.value.shape))

    @property
    def variance(self) -> Floats:
        return (
            np.diagonal(self.covariance, 0, 1, 2) if self.covariance.ndim == 3 else self.covariance
        )

    @property
    def disclosed(self) -> Floats:
        """The count of respondents that each figure gives away."""
        return np.fmin(smaller_side(self.value, self.people, self.respondents), self.exposed)

    def take(self, rows: Ints | Bools) -> "Prevalences":
        at = np.arange(len(self.keys))[rows]
        if np.array_equal(at, np.arange(len(self.keys))):
            return self
        arrays = {name: getattr(self, name)[at] for name in _BY_ROW}
        return Prevalences(self.keys[at], self.ages, **arrays)

    def figures(self, indicator: str) -> Rows:
        """The prevalences as results."""
        flags = self.flags[:, None] & ~when(~np.isnan(self.value), ABSENT)
        flags &= ~int(Flag.LOW_OPEN_AGE)  # it only bears on expectancies
        flags[:, :-1] &= ~int(Flag.EXTRAPOLATED)
        flags |= when(np.isnan(self.variance), Flag.NO_SAMPLE_SIZE)
        flags |= when((self.freedom < 1) & ~np.isnan(self.value), Flag.NO_DEGREES_OF_FREEDOM)
        variance = np.where(self.freedom < 1, np.nan, self.variance.clip(0))
        return figures(
            indicator,
            self.keys.without("cause"),
            self.ages,
            self.value,
            flags,
            variance=variance,
            interval=proportions.limits(self.value, variance, self.respondents, self.freedom),
            people=self.disclosed,
        )

    def on(self, table: LifeTable) -> tuple[Floats, Floats, Ints]:
        """The matrix that carries bands to a table's, prevalence by table band, and its flags."""
        carried, youngest = sullivan.carry(table, self.ages), self.ages[0]
        flags = of_inputs(self.flags, sullivan.touches(carried, np.isnan(self.value)))
        imputed = youngest <= sullivan.LATEST_START_TO_IMPUTE
        flags |= when(
            table.ages < youngest, Flag.YOUNG_AGES_IMPUTED if imputed else Flag.BELOW_SURVEY_AGE
        )
        cut = np.searchsorted(table.ages, np.setdiff1d(self.ages, table.ages), "right") - 1
        flags |= onwards(when(np.isin(np.arange(len(table.ages)), cut), Flag.BANDS_STRADDLE))
        return carried, sullivan.on_table(carried, np.nan_to_num(self.value)), flags


_BY_ROW = [each.name for each in fields(Prevalences) if each.name not in ("keys", "ages")]


def joined(alike: Sequence[Prevalences]) -> Prevalences:
    """Batches on the same bands, end to end."""
    arrays = {name: np.concatenate([getattr(each, name) for each in alike]) for name in _BY_ROW}
    return Prevalences(Rows.concat(each.keys for each in alike), alike[0].ages, **arrays)


def smaller_side(share: Floats, people: Floats, respondents: Floats) -> Floats:
    """The count that a share discloses: the `people` in the state or those outside it, if fewer.

    Where all are on one side, the interval gives their number away, which matters if it is small.
    """
    others = np.maximum(np.round(respondents - people), share < 1 - 1e-9)
    fewer = np.where(np.isnan(respondents), people, np.minimum(people, others))
    return np.where((fewer == 0) & (respondents < FEW_PEOPLE), respondents, fewer)


def quantities(
    classifications: Classifications, measure: str, states: list[str]
) -> dict[str, Floats]:
    """Each quantity to estimate, as a weight on each state."""
    found: dict[str, Floats] = {ANY: np.ones(len(states))}
    found.update(zip(states, np.eye(len(states)), strict=True))
    weights = [classifications.weight(measure, state) for state in states]
    if any(
        state_of == measure and entry.weight is not None
        for (state_of, _), entry in classifications.states.items()
    ):
        found[LOSS] = 1 - np.array(weights, float)  # NaN for a state that has no weight
    return found


def break_flags(classifications: Classifications, keys: Rows) -> Ints:
    """`break`, for each period in which a new definition of its measure starts."""
    flags = np.zeros(len(keys), np.int64)
    for measure in keys.measure.distinct():
        for year in classifications.breaks(measure):
            holds_it = (keys.year_from <= year) & (year <= keys.year)
            flags |= when((keys.measure == measure) & holds_it, Flag.BREAK)
    return flags
