"""A panel's steps, as the multistate likelihood takes them."""

import numpy as np
import pandas as pd

from registry.domain.kinds import DEAD, HEALTHY, UNKNOWN
from registry.estimates.panel.steps import LOST
from registry.methods.multistate.likelihood import ALIVE, DIED_AT, DIED_BY, Intervals


def intervals(steps: pd.DataFrame, states: list[str], reversible: bool) -> tuple[Intervals, bool]:
    """From each known state to the next, passing over unknown ones; and whether any recovered."""
    recovered = False
    if not reversible:  # once disabled, a person stays so
        held = (
            steps.state.where(~steps.state.isin([HEALTHY, UNKNOWN])).groupby(steps.person).ffill()
        )
        back = held.notna() & (steps.to == HEALTHY)
        recovered = bool(back.any())
        state = steps.state.mask(held.notna() & (steps.state == HEALTHY), held)
        steps = steps.assign(state=state, to=steps.to.mask(back, held))
    known = steps.state != UNKNOWN
    steps = steps.assign(run=known.cumsum())[
        known.groupby(steps.person).cummax() & ~steps.to.isin([LOST, ""])
    ]
    first, last = steps.drop_duplicates("run"), steps.drop_duplicates("run", keep="last")
    codes = {state: i for i, state in enumerate(states)} | {UNKNOWN: ALIVE, DEAD: DIED_AT}
    outcome = np.where(last.end > last.earliest, DIED_BY, last.to.map(codes).to_numpy(int))
    start, weight = first.start.to_numpy(), first.weight.to_numpy()
    end = np.where(outcome == DIED_AT, np.maximum(last.end, start + 1e-4), last.end)
    kept = (end > start) & (weight > 0)
    columns = (
        pd.factorize(first.person)[0],
        (first.sex == "male").to_numpy(),
        weight,
        start,
        first.state.map(codes).to_numpy(int),
        end,
        outcome,
        last.earliest.to_numpy(),
    )
    return Intervals(*(column[kept] for column in columns)), recovered
