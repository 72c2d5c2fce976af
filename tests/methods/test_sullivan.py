import numpy as np
import pytest
from numpy.testing import assert_allclose

from registry.methods import life_table as lt
from registry.methods import sullivan
from registry.methods.survey import Design, domain_means
from tests.shared import reference


def guide_table(rows):
    """The guide takes q0 as given; the rate that yields it stands for the observed one."""
    rates, q0 = (rows.deaths / rows.population).to_numpy(copy=True), rows.qx_given[0]
    rates[0] = q0 / (1 - 0.8 * q0)
    return lt.from_rates(rows.age.to_numpy(), rates, lt.Conventions(a0=0.2))


def sampling(table, variance):
    carried = sullivan.carry(table, table.ages)
    years = sullivan.years_by_survey_band(table, carried, np.arange(len(table.ages)))
    return sullivan.sampling_variance(years, variance)


@pytest.mark.parametrize("case", ["abridged", "single_year"])
def test_the_guides_expectancies(case):
    rows, expected = reference(f"sullivan/{case}/input"), reference(f"sullivan/{case}/expected")
    table = guide_table(rows)
    assert_allclose(lt.remaining(table), expected.ex, atol=1e-9)
    assert_allclose(lt.remaining(table, 1 - rows.prevalence.to_numpy()), expected.dfle, atol=1e-9)


def test_the_guides_variances():
    rows = reference("sullivan/abridged/input")
    table, p = guide_table(rows), rows.prevalence.to_numpy()
    found = sampling(table, p * (1 - p) / rows.survey_n.to_numpy())
    assert_allclose(found, reference("sullivan/abridged/expected").var_prevalence, atol=1e-9)

    deaths = rows.deaths.to_numpy(copy=True)
    deaths[-1] = np.inf  # the 2014 edition has no open-band term
    expected = reference("sullivan/abridged/expected_guide2014")
    assert_allclose(lt.variance(table, deaths, 1 - p), expected.var_mortality.fillna(0), atol=1e-5)


def test_the_guides_institutions():
    rows, expected = (reference(f"sullivan/institutions/{name}") for name in ("input", "expected"))
    table, p = guide_table(rows), rows.prevalence.to_numpy()
    total, variance = sullivan.with_institutions(
        p, p * (1 - p) / rows.survey_n.to_numpy(), rows.share_institutions.to_numpy()
    )
    assert_allclose(lt.remaining(table, 1 - total), expected.dfle, atol=1e-9)
    assert_allclose(sampling(table, variance), expected.var_prevalence, atol=1e-9)


def test_exclusive_states_have_the_variance_of_their_sum():
    p = np.array([0.1, 0.25])
    total, variance = sullivan.combine_states(p, np.sqrt(p * (1 - p) / 200), np.ones(2))
    assert (total, variance) == pytest.approx((0.35, 0.35 * 0.65 / 200))


def test_bands_that_straddle_are_weighted_by_their_years():
    table = lt.from_rates(np.array([10, 15, 20]), np.array([0.0, 0.0, 0.1]), lt.Conventions())
    found = sullivan.on_table(sullivan.carry(table, np.array([16, 25])), np.array([0.2, 0.6]))
    late = np.exp(-0.5)
    assert_allclose(found, [0.1, 0.2 * 0.1 + 0.8 * 0.2, 0.2 * (1 - late) + 0.6 * late])


def test_nhanes_means_and_covariance():
    rows = reference("survey/nhanes/input")
    clusters = rows.groupby("stratum").psu.transform("nunique")
    rows = rows.assign(clusters=clusters).dropna().query("age >= 20")
    design = Design(
        rows.weight.to_numpy(),
        rows.stratum.factorize()[0],
        rows.groupby(["stratum", "psu"]).ngroup().to_numpy(),
        rows.clusters.to_numpy(),
    )
    domain = ((rows.age - 20) // 5 + 13 * (rows.sex == "male")).to_numpy()
    mean, covariance = domain_means(rows.fair_poor_health.to_numpy(), domain, 26, design)
    assert_allclose(
        mean,
        reference("survey/nhanes/expected").sort_values(["sex", "age_group"]).prevalence,
        atol=1e-9,
    )
    expected = reference("survey/nhanes/expected_covariance").sort_values(
        ["sex_1", "age_group_1", "sex_2", "age_group_2"]
    )
    assert_allclose(covariance.ravel(), expected.covariance, atol=1e-9)
