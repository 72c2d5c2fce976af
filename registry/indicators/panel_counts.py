"""A panel's events and exposure by single age."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from registry.domain.kinds import DEAD
from registry.methods import panel_rates
from registry.methods.arrays import Floats


@dataclass(frozen=True)
class Counter:
    """Counts events and exposure by single age, in Bélanger's way if the panel is of his kind.

    His are for one year. These are for both, so that events are a true count of people.
    """

    steps: pd.DataFrame
    two_mid_years: bool

    def exposure(self) -> Floats:
        s = self.steps
        if self.two_mid_years:
            return 2 * panel_rates.belanger_exposure(
                s.completed.to_numpy(int), (s.to != DEAD).to_numpy(), s.weight.to_numpy()
            )
        return panel_rates.exact_exposure(
            s.start.to_numpy(), ((s.earliest + s.end) / 2).to_numpy(), s.weight.to_numpy()
        )

    def events(self, to: str, *, weighted: bool = True) -> Floats:
        s = self.steps[self.steps.to == to]
        weight = s.weight.to_numpy() if weighted else np.ones(len(s))
        if self.two_mid_years:
            year = s.later.to_numpy() if to == DEAD else np.full(len(s), np.nan)
            return 2 * panel_rates.belanger_events(s.completed.to_numpy(int), year, weight)
        return panel_rates.exact_events(
            (((s.earliest if to == DEAD else s.start) + s.end) / 2).to_numpy(), weight
        )
