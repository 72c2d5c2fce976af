"""Where a change between two life tables comes from. The parts add up to the change."""

import numpy as np

from registry.methods.arrays import Floats, next_age, ratio
from registry.methods.life_table import LifeTable, remaining


def by_age(first: LifeTable, second: LifeTable) -> Floats:
    """Each band's contribution to the change in life expectancy (Arriaga 1984)."""
    gap = first.survivors * (remaining(second) - remaining(first))
    return gap - next_age(gap)


def by_cause(first: LifeTable, second: LifeTable, rate_changes: Floats) -> Floats:
    """Arriaga's contributions, split among causes (first axis) by the change in their rates.

    Where the all-cause rate stands still the proportion is 0/0, and near there it runs wild if
    the tables place deaths differently inside a band. Its limit, the years lost per unit of rate,
    is then used instead.
    """
    contribution, total = by_age(first, second), rate_changes.sum(axis=0)
    life = remaining(second)
    life_in_band = (life + next_age(life)) / 2
    life_in_band[..., -1] = life[..., -1]
    still = np.abs(total) <= 1e-9 * np.abs(rate_changes).sum(axis=0)
    limit, per_rate = -first.person_years * life_in_band, ratio(contribution, total)
    wild = np.abs(per_rate - limit) > np.abs(limit) / 2
    parts = rate_changes * np.where(still | wild, limit, per_rate)
    return parts + (contribution - parts.sum(axis=0)) / len(parts)


def mortality_and_disability(
    first: LifeTable, second: LifeTable, healthy_first: Floats, healthy_second: Floats
) -> tuple[Floats, Floats]:
    """Each band's two effects on the change in EVSI (Andreev, Shkolnikov and Begun 2002)."""
    l1, l2, w1, w2 = first.survivors, second.survivors, healthy_first, healthy_second
    p1, p2 = ratio(first.person_years, l1), ratio(second.person_years, l2)
    h1, h2 = next_age(remaining(first, w1)), next_age(remaining(second, w2))
    mortality = (l1 + l2) * (p2 - p1) * (w1 + w2) / 4
    mortality += (h1 * l2 + h2 * l1) * (first.probability - second.probability) / 2
    return mortality, (l1 + l2) * (p1 + p2) * (w2 - w1) / 4
