"""A panel's events and exposure by single age."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from registry.domain import frames
from registry.domain.kinds import DEAD, UNKNOWN
from registry.domain.rows import Rows
from registry.methods import panel_rates
from registry.methods.arrays import Floats, ratio


def is_belangers_design(steps: Rows) -> bool:
    """Two interviews two years apart, with completed ages and no exact age at death."""
    died = steps[steps.to == DEAD]
    return bool(
        (steps.start == steps.completed + 0.5).all()
        and len(frames.distinct(steps.person)) == len(steps)
        and (steps.later[steps.to != DEAD] == 2).all()
        and not (died.later > 2).any()
        and (died.end > died.earliest).all()
    )


@dataclass(frozen=True)
class StateCounts:
    """The counts of the steps from one state. Arrays are indexed by age.

    Bélanger's formulas give a year's counts. They are doubled, so that events count people.
    """

    steps: Rows
    belanger: bool

    @cached_property
    def exposure(self) -> Floats:
        return self._years(self.steps)

    @cached_property
    def exposure_to_moves(self) -> Floats:
        """The exposure, less the share of survivors whose next state is unknown."""
        survivors = self.steps[self.steps.to != DEAD]
        answered = survivors[survivors.to != UNKNOWN]
        return self.exposure * ratio(self._years(answered), self._years(survivors), 1)

    def events(self, to: str, power: int = 1) -> Floats:
        """The sum of their weights to that power: 0 counts people, and 2 gives the variance."""
        steps = self.steps[self.steps.to == to]
        weight = steps.weight**power
        if self.belanger:
            year = steps.later if to == DEAD else np.full(len(steps), np.nan)
            return 2 * panel_rates.belanger_events(steps.completed.astype(int), year, weight)
        earliest = steps.earliest if to == DEAD else steps.start
        return panel_rates.events_between(earliest, steps.end, weight)

    def _years(self, steps: Rows) -> Floats:
        if self.belanger:
            age = steps.completed.astype(int)
            return 2 * panel_rates.belanger_exposure(age, steps.to != DEAD, steps.weight)
        return panel_rates.exposure_until(steps.start, steps.earliest, steps.end, steps.weight)
