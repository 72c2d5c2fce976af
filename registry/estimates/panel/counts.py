"""A panel's events and exposure by single age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from registry.domain.kinds import DEAD, UNKNOWN
from registry.methods import panel_rates
from registry.methods.arrays import Floats, ratio


def is_belangers_design(steps: pd.DataFrame) -> bool:
    """Two interviews two years apart, with completed ages and no exact age at death."""
    died = steps[steps.to == DEAD]
    return bool(
        (steps.start == steps.completed + 0.5).all()
        and steps.person.is_unique
        and (steps.later[steps.to != DEAD] == 2).all()
        and not (died.later > 2).any()
        and (died.end > died.earliest).all()
    )


@dataclass(frozen=True)
class StateCounts:
    """The counts of the steps from one state. Arrays are indexed by age.

    Bélanger's formulas give a year's counts. They are doubled, so that events count people.
    """

    steps: pd.DataFrame
    belanger: bool

    @cached_property
    def exposure(self) -> Floats:
        return self._years(self.steps)

    @cached_property
    def exposure_to_moves(self) -> Floats:
        """No move is seen in a survivor whose next state is unknown: the others stand for them."""
        survivors = self.steps[self.steps.to != DEAD]
        known = survivors[survivors.to != UNKNOWN]
        return self.exposure * ratio(self._years(known), self._years(survivors), 1)

    def events(self, to: str, power: int = 1) -> Floats:
        """The sum of their weights to that power: 0 counts people, and 2 gives the variance."""
        steps = self.steps[self.steps.to == to]
        weight = steps.weight.to_numpy() ** power
        if self.belanger:
            year = steps.later.to_numpy() if to == DEAD else np.full(len(steps), np.nan)
            return 2 * panel_rates.belanger_events(steps.completed.to_numpy(int), year, weight)
        earliest = steps.earliest if to == DEAD else steps.start
        return panel_rates.events_between(earliest.to_numpy(), steps.end.to_numpy(), weight)

    def _years(self, steps: pd.DataFrame) -> Floats:
        weight = steps.weight.to_numpy()
        if self.belanger:
            survived = (steps.to != DEAD).to_numpy()
            age = steps.completed.to_numpy(int)
            return 2 * panel_rates.belanger_exposure(age, survived, weight)
        start, earliest, end = steps[["start", "earliest", "end"]].to_numpy().T
        return panel_rates.exposure_until(start, earliest, end, weight)
