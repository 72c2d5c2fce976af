import numpy as np
import pytest
from numpy.testing import assert_allclose

from registry.methods import laws, panel_rates
from registry.methods import life_table as lt
from tests.shared import reference


@pytest.mark.parametrize(
    ("state", "fits", "outliers", "expectancies"),
    [
        ("dependent", (4.87, 0.4744, 5.90, 0.8277), [73, 79, 84, 91], [10.0, 7.8, 6.0, 4.7]),
        ("independent", (6.91, 0.6956, 6.92, 0.8603), [72, 86, 95], [14.6, 11.6, 9.0, 7.0]),
    ],
)
def test_belangers_tables(state, fits, outliers, expectancies):
    rows = reference("papers/belanger_rates").query("state == @state")
    ages, rates = rows.age.to_numpy(float), rows.observed_per_1000.to_numpy() / 1000
    first, second = laws.fit_log_rates("power", ages, rates), laws.fit_twice("power", ages, rates)
    assert_allclose(1000 * first.rates(ages), rows.first_fit_per_1000, atol=0.02)
    assert_allclose(1000 * second.rates(ages), rows.second_fit_per_1000, atol=0.02)
    assert ages[second.outliers].tolist() == outliers
    assert_allclose([first.parameters[1], second.parameters[1]], fits[::2], atol=0.005)
    assert_allclose([first.adjusted_r2, second.adjusted_r2], fits[1::2], atol=1e-4)

    table = lt.from_rates(np.arange(70, 96), second.rates(np.arange(70.0, 96)), lt.Conventions())
    assert_allclose(lt.remaining(table)[[0, 5, 10, 15]], expectancies, atol=0.06)


@pytest.mark.parametrize(
    ("law", "truth"),
    [
        ("power", lambda x: np.exp(-30) * x**6.2),
        ("gompertz", lambda x: np.exp(-10 + 0.09 * x)),
        ("makeham", lambda x: 0.02 + np.exp(-12 + 0.11 * x)),
    ],
)
def test_both_fits_recover_an_exact_law(law, truth):
    ages, exposure = np.arange(65.0, 96), np.full(31, 500.0)
    assert_allclose(laws.fit_twice(law, ages, truth(ages)).rates(ages), truth(ages), rtol=1e-5)
    poisson = laws.fit_poisson(law, ages, truth(ages) * exposure, exposure)
    assert_allclose(poisson.rates(ages), truth(ages), rtol=1e-4)


def test_a_poisson_fit_keeps_the_total_of_deaths_despite_zeros():
    ages, deaths = np.arange(70.0, 78), np.array([0, 1, 0, 2, 4, 0, 3, 6.0])
    curve = laws.fit_poisson("gompertz", ages, deaths, np.full(8, 40.0))
    assert 40 * curve.rates(ages).sum() == pytest.approx(16, rel=1e-5)


def test_belangers_counting():
    age, year = np.array([72, 71, 70, 71]), np.array([0, 1, 2, np.nan])
    events = panel_rates.belanger_events(age, year, np.ones(4))
    assert events[71:74].tolist() == [0.125, 1.75, 0.125]
    survived = np.array([True, True, False])
    assert panel_rates.belanger_exposure(np.full(3, 71), survived, np.ones(3))[72] == 2.5


def test_exact_exposure_is_cut_at_birthdays():
    found = panel_rates.exact_exposure(
        np.array([70.5, 71.0]), np.array([72.25, 71.5]), np.array([1, 2.0])
    )
    assert_allclose(found[69:74], [0, 0.5, 2, 0.25, 0])


@pytest.mark.slow
def test_belangers_estimator_is_unbiased_and_its_errors_are_the_right_size():
    """Over invented panels whose death rate is 0.045 at 80 and rises as age to the power 6."""
    rng, ages, at = np.random.default_rng(0), np.arange(72, 96), np.array([75.0, 80, 90])
    errors, claimed, ones = [], [], np.ones(30_000)
    for _ in range(200):
        age = rng.uniform(70, 96, len(ones))
        lived = 80 * ((age / 80) ** 7 + rng.exponential(size=len(age)) * 7 / 3.6) ** (1 / 7) - age
        dead, completed = lived < 2, age.astype(int)
        deaths = panel_rates.belanger_events(completed[dead], (lived[dead] + 0.5) // 1, ones[dead])
        exposure = panel_rates.belanger_exposure(completed, ~dead, ones)
        curve = laws.fit_counts("power", ages * 1.0, 2 * deaths[ages], 2 * exposure[ages])
        errors.append(np.log(curve.rates(at) / (0.045 * ((at + 0.5) / 80) ** 6)))
        claimed.append(curve.log_se(at))
    assert_allclose(np.mean(errors, axis=0), 0, atol=0.01)
    assert_allclose(np.mean(claimed, axis=0), np.std(errors, axis=0), rtol=0.2)
