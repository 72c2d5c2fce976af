"""Period life tables, the years that remain in them, and the variance of those years."""

from dataclasses import dataclass, replace

import numpy as np

from registry.methods.arrays import Bools, Floats, Ints, next_age, ratio, tail_sum, widths

GOMPERTZ_SLOPE = 0.09  # Greville's constant: the yearly rise of ln m in adult life


@dataclass(frozen=True)
class Conventions:
    """How deaths are placed inside a band."""

    method: str = "chiang"
    a0: str | float = "andreev-kingkade"


@dataclass(frozen=True)
class LifeTable:
    """One table or a batch of them, on shared bands of which the last is open. The radix is 1."""

    ages: Ints
    rate: Floats  # m
    lived: Floats  # a: years lived in the band by those who die in it
    probability: Floats  # q
    survivors: Floats  # l
    person_years: Floats  # L
    constant_hazard: Bools  # bands where the usual a would have made q reach 1
    # The elasticities of the open band's years to the deaths of the band before, and to its own.
    to_anchor: Floats | float = 0.0
    to_open: Floats | float = -1.0

    def take(self, rows: Ints) -> "LifeTable":
        """Some tables of a batch."""
        by_table = (name for name, each in vars(self).items() if name != "ages" and np.ndim(each))
        return replace(self, **{name: getattr(self, name)[rows] for name in by_table})


def infant_years(m0: Floats, rule: str | float, male_share: Floats | float) -> Floats:
    """a0, by Andreev and Kingkade (2015) or by Coale and Demeny (1983)."""
    if not isinstance(rule, str):
        return np.full_like(m0, rule)
    if rule == "coale-demeny":
        male = np.where(m0 < 0.107, 0.045 + 2.684 * m0, 0.330)
        female = np.where(m0 < 0.107, 0.053 + 2.800 * m0, 0.350)
    else:
        male = np.select(
            [m0 < 0.023, m0 < 0.08307], [0.14929 - 1.99545 * m0, 0.02832 + 3.26021 * m0], 0.29915
        )
        female = np.select(
            [m0 < 0.01724, m0 < 0.06891], [0.14903 - 2.05527 * m0, 0.04667 + 3.88089 * m0], 0.31411
        )
    return male_share * male + (1 - male_share) * female


def has_infant_band(ages: Ints) -> bool:
    return len(ages) > 1 and ages[0] == 0 and ages[1] == 1


def from_rates(
    ages: Ints, m: Floats, conventions: Conventions, male_share: Floats | float = 0.5
) -> LifeTable:
    """The table of death rates m. An open band with no deaths leaves every expectancy NaN."""
    n = widths(ages)
    a = np.broadcast_to(n / 2, m.shape).copy()
    if conventions.method == "greville":
        a -= n**2 * (m - GOMPERTZ_SLOPE) / 12
    if has_infant_band(ages):
        a[..., 0] = infant_years(m[..., 0], conventions.a0, male_share)

    constant = (a * m >= 1) | (a < 0) | (a > n)
    if constant.any():
        hazard = np.maximum(m, 1e-7)
        a = np.where(constant, 1 / hazard - ratio(n, np.expm1(np.minimum(n * hazard, 700))), a)
    q = np.minimum(n * m / (1 + (n - a) * m), 1)
    q[..., -1] = 1
    a[..., -1] = ratio(1, m[..., -1])
    return from_probabilities(ages, q, a, constant)


def from_probabilities(
    ages: Ints, q: Floats, a: Floats, constant_hazard: Bools | None = None
) -> LifeTable:
    """The table in which a share q of each band dies after a years in it."""
    survivors = np.ones_like(q)
    survivors[..., 1:] = np.cumprod(1 - q[..., :-1], axis=-1)
    years = widths(ages) * (1 - q) + a * q
    if constant_hazard is None:
        constant_hazard = np.zeros(q.shape, bool)
    return LifeTable(ages, ratio(q, years), a, q, survivors, survivors * years, constant_hazard)


def from_survivors(
    ages: Ints,
    survivors: Floats,
    person_years: Floats,
    conventions: Conventions,
    male_share: Floats | float = 0.5,
) -> LifeTable:
    """A published table. Person-years that it lacks (NaN) are derived from its survivors."""
    n, following = widths(ages), next_age(survivors)
    q = ratio(survivors - following, survivors)
    a = np.broadcast_to(n / 2, q.shape).copy()
    if has_infant_band(ages):
        a[..., 0] = infant_years(q[..., 0], conventions.a0, male_share)
    a[..., -1] = _gompertz_tail(ages, q)
    years = np.where(np.isnan(person_years), n * following + a * q * survivors, person_years)
    a = np.where(q > 0, ratio(years - n * following, q * survivors), a)
    radix = survivors[..., :1]
    rate = ratio(q * survivors, years)
    never = np.zeros(q.shape, bool)
    return LifeTable(ages, rate, a, q, ratio(survivors, radix), ratio(years, radix), never)


def _gompertz_tail(ages: Ints, q: Floats) -> Floats:
    """Life expectancy in the open band, if the last closed band's hazard keeps rising."""
    if len(ages) < 2:
        return np.full(q.shape[:-1], np.nan)
    width, step = ages[-1] - ages[-2], 0.05
    band_hazard = -np.log(np.maximum(1 - q[..., -2, None], 1e-12))
    years = np.arange(step / 2, 130, step)
    hazard = band_hazard * np.expm1(GOMPERTZ_SLOPE * years) / -np.expm1(-GOMPERTZ_SLOPE * width)
    return np.where(q[..., -2] > 0, np.exp(-hazard).sum(axis=-1) * step, np.nan)


def remaining(table: LifeTable, weight: Floats | float = 1.0) -> Floats:
    """Weighted years still to be lived at each age, per survivor (Sullivan 1971)."""
    return ratio(tail_sum(table.person_years * weight), table.survivors)


def years_at_stake(table: LifeTable, weight: Floats | float = 1.0) -> Floats:
    """Weighted years that the cohort loses per unit rise of q in a closed band (Chiang 1984)."""
    in_band = (widths(table.ages) - table.lived) * weight
    return table.survivors * (in_band + next_age(remaining(table, weight)))


def _noise(table: LifeTable, deaths: Floats, weight: Floats | float) -> Floats:
    """Weighted years moved by one standard error of each band's mortality."""
    q = table.probability
    noise = years_at_stake(table, weight) * q * np.sqrt(ratio(1 - q, deaths, 0))
    open_band = (table.person_years * weight)[..., -1]
    noise[..., -1] = ratio(-table.to_open * open_band, np.sqrt(deaths[..., -1]))
    noise[..., -2:-1] += _borrowed_noise(table, deaths, weight)
    return noise


def _borrowed_noise(table: LifeTable, deaths: Floats, weight: Floats | float) -> Floats:
    """The open band's years moved by one standard error of the band that helped to close it."""
    moved = -table.to_anchor * (table.person_years * weight)[..., -1]
    return ratio(np.asarray(moved)[..., None], np.sqrt(deaths[..., -2:-1]), 0)


def variance(table: LifeTable, deaths: Floats, weight: Floats | float = 1.0) -> Floats:
    """Variance of `remaining` due to the randomness of deaths, open band included."""
    spread = tail_sum(_noise(table, deaths, weight) ** 2)
    spread[..., -1] += (_borrowed_noise(table, deaths, weight) ** 2).sum(axis=-1)
    return ratio(spread, table.survivors**2)


def share_variance(table: LifeTable, deaths: Floats, weight: Floats) -> Floats:
    """Variance of remaining(weight) / remaining(), whose two terms share their deaths."""
    life = remaining(table)
    share = ratio(remaining(table, weight), life)
    part, whole = _noise(table, deaths, weight), _noise(table, deaths, 1.0)
    spread = tail_sum(part**2) - 2 * share * tail_sum(part * whole) + share**2 * tail_sum(whole**2)
    return ratio(np.maximum(spread, 0), (table.survivors * life) ** 2)
