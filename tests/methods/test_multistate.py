from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

from registry.methods.multistate.cohort import follow
from registry.methods.multistate.fit import UnsupportedError, fit, fit_supported
from registry.methods.multistate.likelihood import DIED_AT, DIED_BY, Likelihood
from registry.methods.multistate.model import AGE_UNIT, advance
from tests.panels import reference_case
from tests.shared import reference

CASES = [
    ("cav3", "recovery"),
    ("cav3", "norecovery_ratio"),
    ("cav4", "recovery"),
    ("paquid1000", "norecovery"),
    ("paquid1000", "norecovery_ratio"),
    ("paquid1000", "norecovery_ratio_sex"),
    ("sim20000", "recovery"),
    ("sim20000", "recovery_sex"),
    ("sim20000", "norecovery_ratio"),
    ("sim20000", "recovery_sex_weighted"),
]


def expected(case, name, file, model, column):
    table = reference(f"panel/{case}/{file}").query("model == @name")
    table = table.set_index(["transition", "term"])[column]
    terms = ("intercept", "age", "male")[: model.index.shape[1]]
    return np.array([[table[f"{i + 1}-{j + 1}", t] for t in terms] for i, j in model.transitions])


def per_year(model, parameters):
    """By transition and term, with slopes per year of age."""
    return parameters[model.index] / np.array([1, AGE_UNIT, 1])[: model.index.shape[1]]


def se(model, covariance):
    return per_year(model, np.sqrt(np.diag(covariance)))


@pytest.mark.parametrize(("case", "name"), CASES)
@pytest.mark.slow
def test_frozen_intensities_match_msm(case, name):
    model, data = reference_case(case, name)
    found = fit(Likelihood(model, data, frozen=True, step=1 / 16 if case == "sim20000" else 1 / 8))
    msm = reference(f"panel/{case}/msm_fit").set_index("model").loc[name]
    estimate, error = (
        expected(case, name, "msm_coefficients", model, c) for c in ("estimate", "se")
    )
    assert -2 * found.log_likelihood == pytest.approx(msm.minus2loglik, abs=1e-3)
    assert (np.abs(per_year(model, found.parameters) - estimate) < 0.05 * error).all()
    assert_allclose(se(model, found.covariance), error, rtol=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "name"), CASES)
def test_following_age_matches_the_reference(case, name):
    model, data = reference_case(case, name)
    found = fit(Likelihood(model, data))
    estimate, error, robust = (
        expected(case, name, "age_following_coefficients", model, column)
        for column in ("estimate", "se", "se_sandwich")
    )
    assert (np.abs(per_year(model, found.parameters) - estimate) < 0.05 * error).all()
    assert_allclose(se(model, found.covariance), error, rtol=0.005)
    assert_allclose(se(model, found.sandwich), robust, rtol=0.005)

    rows = reference(f"panel/{case}/integrated_expectancies")
    rows = rows.query("model == @name and fit == 'age_following'")
    healthy_at = 20 if case.startswith("cav") else 40
    cohort = follow(model, found.parameters[None], healthy_at, rows.max_age.iloc[0])
    values = {"period_e.1": cohort.period_expectancy(healthy_at)[0]}
    for i in range(model.living):
        values[f"period_share{i + 1}"] = cohort.period_prevalence(healthy_at)[i]
        values |= {f"e{i + 1}{j + 1}": cohort.expectancy[i, j] for j in range(model.living)}
    rows = rows[rows.quantity.isin(values)]
    ours = [
        values[r.quantity][0, int(r.sex == "male"), r.age - healthy_at] for r in rows.itertuples()
    ]
    assert len(rows) >= 21
    assert_allclose(ours, rows.value, atol=0.01)


def test_advance_is_the_matrix_exponential_even_when_stiff():
    q = np.array([[-30.0, 12.0, 1.0], [0.2, -0.3, 0.0], [0.0, 4.0, -9.0]])
    moved, spent = advance(q, 0.7)
    assert_allclose(moved, expm(q * 0.7), atol=1e-9)
    assert_allclose(spent, np.linalg.solve(q, expm(q * 0.7) - np.eye(3)), atol=1e-9)


def test_a_death_in_a_narrow_window_is_nearly_an_exact_one():
    model, data = reference_case("paquid1000", "norecovery")
    died = data.outcome == DIED_AT
    windowed = replace(
        data, outcome=np.where(died, DIED_BY, data.outcome), alive_until=data.end - 0.002
    )
    exact, censored = (fit(Likelihood(model, d)).parameters for d in (data, windowed))
    assert_allclose(censored, exact, atol=0.005)


def test_a_transition_that_never_happens_is_named():
    model, data = reference_case("paquid1000", "norecovery")
    with pytest.raises(UnsupportedError) as error:
        fit_supported(replace(model, transitions=(*model.transitions, (1, 0))), data)
    assert error.value.transition == (1, 0)
