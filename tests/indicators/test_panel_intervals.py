"""Every interval of the panel families, against models written out longhand.

The panels are invented, and unequally weighted, so that a covariance that ignores weights fails.
"""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.linalg import expm
from scipy.stats import chi2

import evsi
from registry.methods import laws
from tests.indicators.test_panels import PLACE, simulated
from tests.made_up import one

STARTS, STEP, AT = np.arange(65.5, 95, 5), 0.125, 75
STATES = np.array(["healthy", "limited", "dead"])
MOVES = [(0, 1), (0, 2), (1, 0), (1, 2)]
TRUTH = np.array([-2.3, 0.4, -3.0, 0.6, -1.9, -0.2, -1.9, 0.4])  # ln rate at 80; slope a decade
WEIGHTS = np.array([1, 1, 1, 9])


def opened(factory):
    return evsi.open(factory.mktemp("panel") / "evsi.db", create=True)


def slopes(function, at, nudge=1e-4):
    steps = nudge * np.eye(len(at))
    return np.array([(function(at + h) - function(at - h)) / (2 * nudge) for h in steps])


def moves(theta, ages):
    """The transition matrix over each step that starts at one of the ages."""
    q = np.zeros((*ages.shape, 3, 3))
    for (i, j), level, slope in zip(MOVES, theta[::2], theta[1::2], strict=True):
        q[..., i, j] = np.exp(level + slope * (ages + STEP / 2 - 80) / 10)
        q[..., i, i] -= q[..., i, j]
    return expm(q * STEP)


def two_years_on(theta):
    """(starting age, state, state two years later)."""
    steps = moves(theta, STARTS[:, None] + np.arange(0, 2, STEP))
    return np.array([np.linalg.multi_dot(list(each))[:2] for each in steps])


def implied(theta, prevalence):
    """What the model gives at 75. `prevalence` is that seen in the bands from 65 to 90."""
    ages = np.arange(40, 120, STEP)
    steps = moves(theta, ages)

    def followed(start, state):
        path = [np.eye(3)[state]]
        for step in steps[ages >= start]:
            path.append(path[-1] @ step)
        return np.array(path)

    def years(path):
        return (path[1:] + path[:-1])[:, :2] * STEP / 2

    cohort = followed(40, 0)[int((AT - 40) / STEP) :]
    lived = years(cohort) / cohort[0, :2].sum()
    seen = prevalence[((ages[ages >= AT] - 65) // 5).clip(max=5).astype(int)]
    return pd.Series(
        {
            ("transition_rate", "limited>healthy"): np.exp(theta[4] + theta[5] * (AT - 80) / 10),
            ("period_prevalence", ""): cohort[0, 1] / cohort[0, :2].sum(),
            ("cohort_share", "limited"): followed(65, 0)[int((AT - 65) / STEP), 1],
            ("evsi_from_state", "limited"): years(followed(AT, 1))[:, 0].sum(),
            ("evsi_period", ""): lived[:, 0].sum(),
            ("years_in_state_period", "limited"): lived[:, 1].sum(),
            ("life_expectancy_period", ""): lived.sum(),
            ("evsi_panel_sullivan", ""): lived.sum(axis=1) @ (1 - seen),
            ("panel_prevalence", ""): prevalence[2],
        }
    )


@pytest.mark.slow
def test_the_markov_models_intervals(tmp_path_factory):
    """Each kind of life is met as often as the truth expects, so the fit should find the truth."""
    chances = two_years_on(TRUTH)
    counts = np.round(200 * chances).astype(int)
    kinds = np.indices(counts.shape).reshape(3, -1).repeat(counts.ravel() * len(WEIGHTS), axis=1)
    (band, before, after), weight = kinds, np.resize(WEIGHTS, kinds.shape[1])
    alive = np.where(after < 2, 1, np.nan)
    first = pd.DataFrame({"person": range(len(band)), "sex": "F", "weight": weight} | PLACE)
    registry = opened(tmp_path_factory)
    registry.load(
        "panel",
        first.assign(wave=1, year=2010, age=STARTS[band], state=STATES[before]),
        first.assign(
            wave=2, year=2012 * alive, age=(STARTS[band] + 2) * alive, state=STATES[after]
        ),
    )

    scores = slopes(lambda theta: np.log(two_years_on(theta)), TRUTH)[:, band, before, after]
    bread = np.linalg.inv((scores * weight) @ scores.T)
    covariance = bread @ (scores * weight**2) @ scores.T @ bread
    answers, cases = 1 + (after < 2), before + (after == 1)
    size = np.bincount(band, weight * answers)
    seen = np.bincount(band, weight * cases) / size
    spread = np.bincount(band, (weight * (cases - seen[band] * answers)) ** 2) / size**2

    by_model = slopes(lambda theta: implied(theta, seen).to_numpy(), TRUTH)
    by_seen = slopes(lambda shares: implied(TRUTH, shares).to_numpy(), seen)
    errors = np.sqrt(np.einsum("ai,ab,bi->i", by_model, covariance, by_model) + spread @ by_seen**2)
    for ((code, state), value), se in zip(implied(TRUTH, seen).items(), errors, strict=True):
        found = one(registry, code, age=AT, state=state)
        assert found.value == approx(value, abs=0.3 * se), code
        assert found.se == approx(se, rel=0.05), code
        assert found.ci_high - found.ci_low == approx(2 * 1.96 * se, rel=0.08), code


@pytest.fixture(scope="module")
def counted(tmp_path_factory):
    """A panel with exact ages, and its healthy people's steps."""
    first, second = simulated(np.random.default_rng(3), 8000, [[0, 0.1, 0.08], [0.1, 0, 0.15]])
    weight = np.resize(WEIGHTS, len(first))
    registry = opened(tmp_path_factory)
    registry.configure({"state_mortality.law": "gompertz", "state_mortality.fit": "poisson"})
    registry.load(
        "panel", *(w.assign(weight=weight, wave=n) for n, w in enumerate([first, second]))
    )
    steps = first.assign(weight=weight, end=second.age, to=second.state)
    return registry, steps[steps.state == "healthy"]


def within(steps, age):
    """Each step's years at that completed age."""
    return (np.minimum(steps.end, age + 1) - np.maximum(steps.age, age)).clip(lower=0)


def test_observed_rates_have_poissons_limits(counted):
    registry, steps = counted
    exposure = within(steps, 80) @ steps.weight
    dying = steps.weight * ((steps.to == "dead") & (steps.end // 1 == 80))
    moving = within(steps, 80) / 2 * (steps.to == "grade1")
    for code, state, events, squares in (
        ("state_death_rate_observed", "healthy", dying.sum(), dying @ dying),
        ("transition_rate_observed", "healthy>grade1", *(moving @ steps.weight**n for n in (1, 2))),
    ):
        found, count = one(registry, code, age=80, state=state), events**2 / squares
        assert (found.value, found.se) == approx((events / exposure, squares**0.5 / exposure))
        limits = chi2.ppf([0.025, 0.975], [2 * count, 2 * count + 2]) / 2
        assert [found.ci_low, found.ci_high] == approx(found.value * limits / count, rel=0.005)


def test_a_fitted_laws_intervals(counted):
    registry, steps = counted
    ages = np.arange(70, 96)
    fit = [
        one(registry, f"state_fit_{name}", age=70, state="healthy")
        for name in ("intercept", "slope")
    ]
    theta = np.array([each.value for each in fit])
    lived = (
        np.array([within(steps, age) for age in ages]) * np.exp(theta[0] + theta[1] * ages)[:, None]
    )
    terms = np.array([np.ones(len(ages)), ages])
    information, meat = ((terms * (lived @ steps.weight.to_numpy() ** n)) @ terms.T for n in (1, 2))
    covariance = np.linalg.solve(information, np.linalg.solve(information, meat).T)

    def life(theta):
        rates = np.exp(theta[0] + theta[1] * ages[ages >= 80])
        alive = np.append(1, np.exp(-rates[:-1].cumsum()))
        return ((alive[1:] + alive[:-1]) / 2).sum() + alive[-1] / rates[-1]

    rate = one(registry, "state_death_rate", age=80, state="healthy")
    for found, gradient in (
        *zip(fit, np.eye(2), strict=True),
        (rate, rate.value * np.array([1, 80])),
        (
            one(registry, "state_life_expectancy", age=80, state="healthy"),
            slopes(life, theta, 1e-6),
        ),
    ):
        se = np.sqrt(gradient @ covariance @ gradient)
        assert found.se == approx(se, rel=0.03), found.indicator
        assert found.ci_high - found.ci_low == approx(2 * 1.96 * se, rel=0.03), found.indicator


@pytest.mark.slow
def test_belangers_two_fits_cover_the_true_law():
    rng, ages = np.random.default_rng(5), np.arange(70.0, 96)
    rates, exposure = 0.05 * (ages / 80) ** 6, np.linspace(1500, 200, len(ages))
    covered = []
    for deaths in rng.poisson(rates * exposure, (500, len(ages))):
        curve = laws.fit_counts("power", ages, deaths, exposure)
        covered.append(np.abs(np.log(curve.rates(ages) / rates)) < 1.96 * curve.log_se(ages))
    assert np.mean(covered, axis=0)[[0, 10, -1]] == approx([0.95] * 3, abs=0.02)
