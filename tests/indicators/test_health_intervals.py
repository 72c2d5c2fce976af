"""Every interval of the health and gains families, against numerical derivatives of a longhand
life table. All data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import evsi
from tests.made_up import AGES, RATES, SHARES, longhand, one, table
from tests.pyramid import shape

PEOPLE, ASKED = 20_000 * shape(), np.linspace(3900, 2100, len(AGES))
CAUSE, DISABLES = np.linspace(0.15, 0.3, len(AGES)), 0.3
MILD, SEVERE = SHARES * 0.7, SHARES * 0.3
# By age: deaths from the cause and from the others; shares mild, severe and disabled by the cause.
INPUTS = np.array([RATES * CAUSE, RATES * (1 - CAUSE), MILD, SEVERE, SHARES * DISABLES])


def values(inputs):
    cause, others, mild, severe, spared = inputs
    rates, healthy = cause + others, 1 - mild - severe
    life, free = longhand(rates), longhand(rates, healthy)
    return pd.Series(
        {
            ("evsi", ""): free,
            ("evsi_share", ""): 100 * free / life,
            ("years_in_state", "mild"): longhand(rates, mild),
            ("years_in_state", "severe"): longhand(rates, severe),
            ("weighted_expectancy", ""): longhand(rates, healthy + 0.7 * mild + 0.2 * severe),
            ("life_expectancy_gain", ""): longhand(others) - life,
            ("evsi_gain", ""): longhand(others, healthy + spared) - free,
        }
    )


def standard_errors():
    """Deaths are Poisson counts, and one multinomial sample gives a band's three shares."""
    base, variance = values(INPUTS), 0
    for band in range(len(AGES)):
        nudges = 1e-8 * np.eye(len(INPUTS))[:, :, None] * np.eye(len(AGES))[band]
        slopes = np.array([(values(INPUTS + nudge) - base) / 1e-8 for nudge in nudges])
        covariance, shares = np.diag(INPUTS[:, band] / PEOPLE[band]), INPUTS[2:, band]
        both = np.diag(shares)
        both[2, :2] = both[:2, 2] = shares[:2] * DISABLES
        covariance[2:, 2:] = (both - np.outer(shares, shares)) / ASKED[band]
        variance += np.einsum("ai,ab,bi->i", slopes, covariance, slopes)
    return pd.Series(np.sqrt(variance), base.index)


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    registry = evsi.open(tmp_path_factory.mktemp("health") / "evsi.db", create=True)
    registry.configure({"life_table.a0": 0.1})
    worth = pd.DataFrame({"measure": "m", "state": ["mild", "severe"], "weight": [0.7, 0.2]})
    registry.load("measures", worth, compute=False)
    registry.load("population", table(population=PEOPLE), compute=False)
    deaths = table(deaths=PEOPLE * RATES), table(deaths=PEOPLE * INPUTS[0], cause="c")
    registry.load("deaths", *deaths, compute=False)
    asked = table(measure="m", n=ASKED, cause="all")
    states = [asked.assign(state=s, prevalence=p) for s, p in (("mild", MILD), ("severe", SEVERE))]
    registry.load("prevalence", pd.concat(states), asked.assign(cause="c", prevalence=INPUTS[4]))
    return registry


def test_every_expectancy_and_gain(loaded):
    for ((code, state), value), se in zip(values(INPUTS).items(), standard_errors(), strict=True):
        found = one(loaded, code, state=state)
        assert found.value == approx(value), code
        # Chiang takes deaths as binomial, which makes their part a little smaller.
        assert found.se == approx(se, rel=0.02), code
        reach = [found.value - found.ci_low, found.ci_high - found.value]
        assert reach == approx([1.959964 * found.se] * 2), code


def test_a_prevalence(loaded):
    found, p = one(loaded, "prevalence", age=85, state="mild"), MILD[-1]
    odds = p / (1 - p) * np.exp(np.array([-1, 1]) * 1.959964 / np.sqrt(ASKED[-1] * p * (1 - p)))
    assert [found.ci_low, found.ci_high] == approx(odds / (1 + odds))
