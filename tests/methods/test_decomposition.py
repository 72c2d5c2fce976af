import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from registry.methods import decomposition, trends
from registry.methods import life_table as lt
from tests.shared import reference


def test_arriaga_by_age_and_cause():
    rows = reference("decomposition/arriaga_us_males/input")
    rates = [
        year.pivot(index="cause", columns="age", values="mx") for _, year in rows.groupby("year")
    ]
    first, second = (
        lt.from_rates(np.arange(101), r.sum().to_numpy(), lt.Conventions(), 1) for r in rates
    )
    expected = reference("decomposition/arriaga_us_males/expected")
    assert_allclose(decomposition.by_age(first, second), expected.arriaga, atol=1e-9)

    parts = decomposition.by_cause(first, second, (rates[1] - rates[0]).to_numpy())
    expected = reference("decomposition/arriaga_us_males/expected_by_cause")
    expected = expected.pivot(index="cause", columns="age", values="arriaga").to_numpy()
    given_ = ~np.isnan(expected)
    assert_allclose(parts[given_], expected[given_], atol=1e-9)
    assert np.isfinite(parts).all()


def test_andreevs_closed_form():
    years = [y for _, y in reference("decomposition/evsi_us_females/input").groupby("year")]
    tables = [lt.from_rates(y.age.to_numpy(), y.mx.to_numpy(), lt.Conventions()) for y in years]
    found = decomposition.mortality_and_disability(
        *tables, *(1 - y.prevalence.to_numpy() for y in years)
    )
    expected = reference("decomposition/evsi_us_females/expected").andreev_closed_form
    assert_allclose(np.concatenate(found), expected, atol=1e-9)


@given(st.integers(0, 10**6), st.booleans())
def test_the_parts_add_up(seed, equal_totals):
    rng = np.random.default_rng(seed)
    ages, rates, healthy = (
        np.array([0, 1, 20, 60, 80]),
        rng.uniform(0.001, 0.03, (2, 3, 5)),
        rng.random((2, 5)),
    )
    if equal_totals:
        rates[1] = rates[0, ::-1]
    first, second = (lt.from_rates(ages, r.sum(axis=0), lt.Conventions()) for r in rates)
    parts = decomposition.by_cause(first, second, rates[1] - rates[0])
    assert np.abs(parts).max() < 100
    assert parts.sum() == pytest.approx(lt.remaining(second)[0] - lt.remaining(first)[0], abs=1e-9)
    change = lt.remaining(second, healthy[1])[0] - lt.remaining(first, healthy[0])[0]
    assert np.sum(decomposition.mortality_and_disability(first, second, *healthy)) == pytest.approx(
        change
    )


@pytest.mark.parametrize(
    ("life", "evsi", "expected"),
    [
        ((69.5, 70.2), (67.2, 68.2), "relative_compression"),  # United States 1958-66
        ((70.0, 72.7), (56.5, 56.0), "pandemic"),  # United States 1966-76
        ((70.88, 71.93), (68.08, 68.78), "relative_expansion"),  # Japan
        ((66.3, 70.8), (59.8, 61.1), "relative_expansion"),  # Canada, men
        ((70.8, 78.3), (64.1, 66.1), "relative_expansion"),  # Canada, women
        ((70.0, 77.0), (60.0, 66.0), "equilibrium"),  # invented, as are the next two
        ((70.0, 70.1), (60.0, 61.0), "compression"),
        ((70.0, 69.0), (60.0, 61.0), "none"),
    ],
)
def test_robines_table_three(life, evsi, expected):
    share = 100 * np.divide(evsi, life)
    assert trends.verdict(*(trends.Move(*ends) for ends in (life, evsi, share))) == expected


def test_a_move_with_a_standard_error_must_be_significant():
    assert [trends.direction(0.5, se) for se in (0.3, 0.2)] == [0, 1]
