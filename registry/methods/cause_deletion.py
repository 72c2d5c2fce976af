"""Life tables without a cause of death, and the variance of what is gained."""

import numpy as np

from registry.methods.arrays import Floats, Ints, ratio, widths
from registry.methods.life_table import LifeTable, from_probabilities, years_at_stake


def chiang_deletion(table: LifeTable, kept: Floats) -> LifeTable:
    """Chiang's proportional hazards, p* = p^R, where R is the share of deaths that is kept.

    a* follows Preston, Heuveline and Guillot (2001, box 4.2): graduated inside runs of adult
    five-year bands, interpolated elsewhere.
    """
    n, q = widths(table.ages), table.probability
    q_kept = 1 - (1 - q) ** kept
    q_kept[..., -1] = 1
    a = np.where(q_kept > 0, n + kept * ratio(q, q_kept) * (table.lived - n), table.lived)
    a[..., -1] = ratio(table.lived[..., -1], kept[..., -1])

    inner = np.flatnonzero((n[:-2] == 5) & (n[1:-1] == 5) & (n[2:] == 5)) + 1
    d = from_probabilities(table.ages, q_kept, a).survivors * q_kept
    graduated = 2.5 + 5 / 24 * ratio(d[..., inner + 1] - d[..., inner - 1], d[..., inner])
    a[..., inner] = np.where((graduated > 0) & (graduated < 5), graduated, a[..., inner])
    return from_probabilities(table.ages, q_kept, a)


def comparable_deletion(table: LifeTable, kept: Floats) -> LifeTable:
    """Chiang's deletion, with a moved only by as much as the deletion itself moves it.

    Graduating one table and not the other would add about 0.07 years to every cause's gain.
    """
    deleted, whole = chiang_deletion(table, kept), chiang_deletion(table, np.ones_like(kept))
    a = table.lived + (deleted.lived - whole.lived)
    a[..., :-1] = a[..., :-1].clip(0, np.diff(table.ages))
    return from_probabilities(table.ages, deleted.probability, a)


def _per_unit_rate(table: LifeTable, weight: Floats | float) -> Floats:
    """Weighted years that the cohort loses per unit rise of each band's m."""
    n = widths(table.ages)
    lost = years_at_stake(table, weight) * n / (1 + (n - table.lived) * table.rate).clip(1) ** 2
    lost[..., -1] = ratio((table.person_years * weight)[..., -1], table.rate[..., -1])
    return lost


def gain_variance(
    tables: tuple[LifeTable, LifeTable],
    weights: tuple[Floats | float, Floats | float],
    deaths: tuple[Floats, Floats],
    exposure: Floats,
    at: Ints,
) -> Floats:
    """Variance of the weighted years gained from the first table to the second.

    `deaths` are (removed, kept): independent Poisson counts. Kept deaths move both tables, and
    mostly cancel; removed deaths move the first alone.
    """
    before, after = map(_per_unit_rate, tables, weights)
    removed, kept = (ratio(count, exposure**2, 0) for count in deaths)
    variances = []
    for start in at:
        first, second = (
            ratio(lost[..., start:], table.survivors[..., start, None])
            for lost, table in zip((before, after), tables, strict=True)
        )
        terms = first**2 * removed[..., start:] + (second - first) ** 2 * kept[..., start:]
        variances.append(terms.sum(axis=-1))
    return np.stack(variances, axis=-1)
