"""A law of mortality fitted to one state's deaths, and the life table that follows from it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from registry.domain.flags import Flag, when
from registry.domain.kinds import DEAD
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates.figures import NO_COUNT, figures
from registry.estimates.mortality.tables import WIDEST_INTERVAL
from registry.estimates.panel.counts import StateCounts
from registry.estimates.prevalence.respondents import OLDEST_NEEDED
from registry.methods import laws, life_table
from registry.methods.arrays import Z95, Floats, Ints

OPEN_AGE = 95
FEWEST_DEATHS, FEWEST_AGES = 10, 4


def fit(settings: Settings, counts: StateCounts, ages: Ints) -> tuple[laws.Curve | None, int]:
    """The curve through those ages, if they have enough deaths, and its flags."""
    deaths, people = counts.events(DEAD)[ages], counts.events(DEAD, power=0)[ages].round(6)
    if people.sum() < FEWEST_DEATHS - 1e-3 or (deaths > 0).sum() < FEWEST_AGES:
        return None, Flag.TOO_FEW_EVENTS
    poisson = settings.law_fit == "poisson" or (deaths == 0).any() or (people < 1).any()
    method = laws.fit_poisson if poisson else laws.fit_counts
    curve = method(settings.law, ages.astype(float), deaths, counts.exposure[ages])
    weight = counts.steps.weight
    unequal_weights = (weight**2).sum() / weight.sum()
    flags = Flag.POISSON_FIT if poisson else 0
    return replace(curve, covariance=curve.covariance * unequal_weights), flags


def fitted_figures(
    keys: Rows, curve: laws.Curve | None, flags: int, first_age: int, observed: Ints
) -> Iterator[Rows]:
    """The fitted rates, life expectancy and coefficients of a curve through the `observed` ages."""
    ages = np.arange(min(max(first_age, 1), OPEN_AGE), OPEN_AGE + 1)
    if curve is None:
        for code in ("state_death_rate", "state_life_expectancy"):
            yield figures(code, keys, ages[:1], np.array(np.nan), flags, people=NO_COUNT)
        return

    by_age = flags | when((ages < observed[0]) | (ages > observed[-1]), Flag.EXTRAPOLATED)
    rates, log_se = curve.rates(ages * 1.0), np.minimum(curve.log_se(ages * 1.0), 20)
    yield figures(
        "state_death_rate",
        keys,
        ages,
        rates,
        by_age,
        people=NO_COUNT,
        variance=(rates * log_se) ** 2,
        interval=(rates * np.exp(-Z95 * log_se), rates * np.exp(Z95 * log_se)),
    )

    life, variance = _life_expectancy(curve, ages)
    by_age |= when(observed[-1] < OLDEST_NEEDED, Flag.EXTRAPOLATED)
    by_age |= when(2 * Z95 * np.sqrt(variance) > WIDEST_INTERVAL, Flag.WIDE_INTERVAL)
    yield figures(
        "state_life_expectancy", keys, ages, life, by_age, variance=variance, people=NO_COUNT
    )

    for i, name in enumerate(("intercept", "slope")):
        yield figures(
            f"state_fit_{name}",
            keys,
            ages[:1],
            curve.parameters[i],
            flags,
            people=NO_COUNT,
            variance=abs(curve.covariance[i, i]),
            bounds=(-np.inf, np.inf),
        )
    if not flags & Flag.POISSON_FIT:
        yield figures(
            "state_fit_r2", keys, ages[:1], np.array(curve.adjusted_r2), flags, people=NO_COUNT
        )


def _life_expectancy(curve: laws.Curve, ages: Ints, nudge: float = 1e-7) -> tuple[Floats, Floats]:
    """Life expectancy, and its variance by the delta method, nudging each parameter in turn."""
    changes = np.vstack([np.zeros(len(ages)), curve.log_gradient(ages * 1.0).T])
    rates = curve.rates(ages * 1.0) * np.exp(nudge * changes)
    life = life_table.remaining(life_table.from_rates(ages, rates, life_table.Conventions()))
    slopes = (life[1:] - life[0]) / nudge
    return life[0], np.maximum((slopes * (curve.covariance @ slopes)).sum(axis=0), 0)
