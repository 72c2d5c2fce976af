"""A panel's steps, as the multistate likelihood takes them."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import DEAD
from registry.domain.rows import Rows
from registry.estimates.panel.steps import LOST
from registry.methods.multistate.likelihood import ALIVE, DIED_AT, DIED_BY, Intervals


def intervals(steps: Rows, states: list[str], reversible: bool) -> tuple[Intervals, bool]:
    """The intervals from each known state to the next, and whether a recovery was ignored.

    The first of the `states` is the healthy one.
    """
    person, recovered = frames.groups(steps, ["person"]), False
    codes = [*states, DEAD]  # any other is -1
    state, to = steps.state.positions(codes), steps.to.positions(codes)
    if not reversible:  # once disabled, a person stays so
        held = state[np.maximum.accumulate(np.where(state > 0, np.arange(len(steps)), 0))]
        was_disabled = person.so_far(state > 0) > 0
        recovered = bool((was_disabled & (to == 0)).any())
        state, to = (np.where(was_disabled & (each == 0), held, each) for each in (state, to))
    followed = (person.so_far(state >= 0) > 0) & ~steps.to.isin([LOST, ""])
    steps = steps.assign(state=state, to=to, run=np.cumsum(state >= 0))[followed]
    first, last = frames.unique(steps, ["run"]), frames.unique(steps[::-1], ["run"])[::-1]
    outcome = np.select(
        [last.end > last.earliest, last.to == len(states), last.to < 0],
        [DIED_BY, DIED_AT, ALIVE],
        last.to,
    )
    end = np.where(outcome == DIED_AT, np.maximum(last.end, first.start + 1e-4), last.end)
    kept = (end > first.start) & (first.weight > 0)
    people = pd.factorize(first.person)[0], first.sex == "male", first.weight
    columns = (*people, first.start, first.state, end, outcome, last.earliest)
    return Intervals(*(column[kept] for column in columns)), recovered
