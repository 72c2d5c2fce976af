"""Closing a life table with a population that goes on in finer bands than its deaths.

L = l/m takes the open band's people for a stationary population. Real ones are younger than that,
so their death rate is too low, and life expectancy too high.
"""

from dataclasses import replace

import numpy as np

from registry.methods import life_table
from registry.methods.arrays import Floats, Ints, ratio, widths
from registry.methods.life_table import Conventions, LifeTable

SLOPES = (0.05, 0.22)  # of logit m, a year: France's and the United Kingdom's lie in 0.10-0.16
YEARS_INTO_OPEN_BAND = 3  # where its people stand, on average
_NUDGE = 0.01


def closed_with_population(
    table: LifeTable, deaths: Floats, exposure: Floats, old_ages: Ints, old_people: Floats
) -> LifeTable:
    """The same tables, whose open band is lived at rates that rise with age.

    `old_people` are the open band's, in the bands that start at `old_ages`.
    """
    anchor_age = (table.ages[-2] + table.ages[-1]) / 2
    anchor_deaths, open_deaths = np.maximum(deaths[..., -2], 0.5), deaths[..., -1]
    # As observed; then with more deaths in the last closed band; then with more in the open one.
    more = 1 + _NUDGE * np.eye(3)[:, 1:, None]
    anchor = np.minimum(ratio(anchor_deaths * more[:, 0], exposure[..., -2], 0.5), 0.9)
    rates = _rising_rates(anchor_age, anchor, old_ages, old_people, open_deaths * more[:, 1])
    years = life_table.remaining(life_table.from_rates(old_ages, rates, Conventions()))[..., 0]

    to_anchor, to_open = np.log(years[1:] / years[0]) / np.log1p(_NUDGE)
    lived = np.concatenate([table.lived[..., :-1], years[0, ..., None]], axis=-1)
    closed = life_table.from_probabilities(
        table.ages, table.probability, lived, table.constant_hazard
    )
    return replace(closed, to_anchor=to_anchor, to_open=to_open)


def _rising_rates(
    anchor_age: float, anchor: Floats, ages: Ints, people: Floats, deaths: Floats
) -> Floats:
    """Rates whose logit is a line from the anchor, and that give those people those deaths.

    Where that would take a slope out of bounds, the line keeps the nearest and leaves the anchor.
    """
    middles = ages + np.append(widths(ages)[:-1] / 2, YEARS_INTO_OPEN_BAND)
    odds = (anchor / (1 - anchor))[..., None]

    def rates(steepness: Floats) -> Floats:
        slope = steepness.clip(*SLOPES)[..., None]
        lift = 10 * (steepness[..., None] - slope)
        raised = odds * np.exp(slope * (middles - anchor_age) + lift)
        return np.asarray(raised / (1 + raised))

    low, high = np.full(anchor.shape, -1.0), np.full(anchor.shape, 1.0)
    for _ in range(40):  # bisection, on every table at once
        middle = (low + high) / 2
        too_few = (people * rates(middle)).sum(axis=-1) < deaths
        low, high = np.where(too_few, middle, low), np.where(too_few, high, middle)
    return rates((low + high) / 2)
