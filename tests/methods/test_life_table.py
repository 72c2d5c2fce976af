import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from registry.methods import life_table as lt
from registry.methods.arrays import Z95
from tests.shared import reference

ABRIDGED = np.array([0, 1, *range(5, 95, 5)])


@pytest.mark.parametrize("case", ["base", "zero_deaths_closed_bands", "total_pop_5001"])
def test_phe_expectancies_and_intervals(case):
    given_, expected = (
        reference(f"life_table/phe/{name}").set_index("case").loc[case]
        for name in ("input", "expected")
    )
    deaths = given_.deaths.to_numpy(float)
    table = lt.from_rates(ABRIDGED, deaths / given_.population.to_numpy(), lt.Conventions(a0=0.1))
    assert_allclose(lt.remaining(table), expected.ex, atol=1e-9)
    upper = lt.remaining(table) + Z95 * np.sqrt(lt.variance(table, deaths))
    assert_allclose(upper, expected.upper95, atol=1e-9)


def test_hmd_tables_as_one_batch():
    given_, expected = (reference(f"life_table/hmd_usa/{name}") for name in ("input", "expected"))
    male = (given_.sex == "male").to_numpy(float)[::111]
    table = lt.from_rates(
        np.arange(111), given_.mx.to_numpy().reshape(4, -1), lt.Conventions(), male
    )
    assert_allclose(lt.remaining(table).ravel(), expected.ex, atol=0.01)


@pytest.mark.parametrize("method", ["chiang", "greville"])
def test_a_very_high_rate_uses_a_constant_hazard(method):
    table = lt.from_rates(np.array([80, 85, 90]), np.array([0.1, 1.6, 0.7]), lt.Conventions(method))
    assert table.probability[1] == pytest.approx(1 - np.exp(-8))
    assert table.constant_hazard.tolist() == [False, True, False]


def test_the_infant_rule_is_for_age_zero_alone():
    table = lt.from_rates(np.array([65, 66, 67]), np.array([0.01, 0.02, 0.2]), lt.Conventions())
    assert table.lived[0] == 0.5


def test_coale_demeny_a0():
    assert_allclose(lt.infant_years(np.array([0.01, 0.2]), "coale-demeny", 1.0), [0.07184, 0.33])


def test_survivors_alone_are_closed_by_a_gompertz_tail():
    def alive(age):
        return np.exp(-2e-5 / 0.09 * np.expm1(0.09 * age))

    ages = np.arange(60, 90, 5)
    table = lt.from_survivors(ages, alive(ages), np.full(6, np.nan), lt.Conventions())
    fine = np.linspace(85, 140, 5000)
    assert lt.remaining(table)[-1] == pytest.approx(
        np.trapezoid(alive(fine), fine) / alive(85), 1e-4
    )


@given(
    st.lists(st.tuples(st.integers(1, 20), st.floats(0, 1)), min_size=1, max_size=12),
    st.floats(0.01, 1),
    st.sampled_from(["chiang", "greville"]),
)
def test_any_bands_and_rates_make_a_possible_table(bands, open_rate, method):
    ages = np.cumsum([0, *(width for width, _ in bands)])
    rates = np.array([*(rate for _, rate in bands), open_rate])
    table = lt.from_rates(ages, rates, lt.Conventions(method))
    assert ((table.probability >= 0) & (table.probability <= 1)).all()
    assert (np.diff(table.survivors) <= 0).all()
    assert (table.person_years[:-1] <= np.diff(ages) * table.survivors[:-1] * (1 + 1e-12)).all()
    assert_allclose(table.rate, rates, atol=1e-9)
