"""Intervals at 0 and 1, with few clusters and with rare states. All data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit
from scipy.stats import beta

import evsi
from registry.estimates.prevalence.errors import sampling_error
from registry.estimates.prevalence.prevalences import Prevalences
from registry.methods import proportions
from registry.methods.survey import Design, degrees_of_freedom, domain_shares
from tests.made_up import AGES, RATES, SHARES, longhand, one, prevalence
from tests.pyramid import deaths, population
from tests.shared import PROJECT, reference

CASES = PROJECT / "tests/cases/figures"
SURVEYS = ["one-cluster", "replicates", "design-names", "no-case"]


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    registry = evsi.open(tmp_path_factory.mktemp("cases") / "evsi.db", create=True)
    for kind in ("population", "deaths"):
        registry.load(kind, CASES / f"survey-{kind}.csv", compute=False)
    for name in SURVEYS:
        recode = {"measure": {"gali": name}}
        registry.load("survey", CASES / f"survey-{name}.csv", recode=recode, compute=False)
    options = {"rename": {"SDMVSTRA": "stratum", "SDMVPSU": "cluster"}}
    registry.load("survey", CASES / "survey-design-names.csv", **options)
    return registry


def test_a_region_that_is_one_cluster_has_no_interval(cases):
    found = cases.series(["evsi", "evsi_share", "prevalence"], region="A", measure="one-cluster")
    found = found[found.value.notna()]
    assert one(cases, "evsi", measure="one-cluster", age=65).value == approx(2.296, abs=1e-3)
    assert found[["se", "ci_low", "ci_high"]].isna().all(axis=None)
    assert found["flags"].str.contains("no_degrees_of_freedom").all()


def test_a_jackknife_gives_about_the_error_of_its_design(cases):
    assert one(cases, "evsi", measure="gali", age=65).se == approx(0.795, abs=1e-3)
    assert one(cases, "evsi", measure="replicates", age=65).se == approx(0.795, rel=0.02)


def test_a_design_that_is_not_used_is_warned_of(cases):
    *_, replicates, unused, _, used = cases.loads().sort_values("load_id").warnings
    assert '"SDMVSTRA=stratum"' in unused
    assert '"SDMVPSU=cluster"' in unused
    assert replicates == used == ""


def test_no_case_among_72_respondents(cases):
    found = one(cases, "prevalence", measure="no-case", age=15)
    assert (found.value, found.ci_low, found.ci_high) == approx((0, 0, 0.05), abs=0.004)


def test_a_table_at_0_or_1_has_limits_and_adds_to_the_variance(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("population", population(people=5e10), compute=False)
    lite.load("deaths", deaths(scale=1e6), compute=False)
    p = np.where(np.array(AGES) < 85, 0.0, 1.0)
    with_se = prevalence(measure="se", prevalence=np.append(0, SHARES[1:])).drop(columns="n")
    with_se["se"] = np.sqrt(with_se.prevalence * (1 - with_se.prevalence) / 72)
    lite.load(
        "prevalence", prevalence(prevalence=p, n=72), with_se, prevalence(measure="0", scale=0)
    )

    limit = 1 - 0.025 ** (1 / 72)
    young, old = (one(lite, "prevalence", measure="gali", age=age) for age in (0, 85))
    assert (young.ci_low, young.ci_high, old.ci_low, old.ci_high) == approx(
        (0, limit, 1 - limit, 1)
    )
    assert one(lite, "prevalence", measure="se").ci_high == approx(limit)
    years = np.array([longhand(RATES, band) for band in np.eye(len(AGES))])
    assert one(lite, "evsi", measure="gali").se == approx(np.hypot.reduce(years) / 73, rel=1e-3)

    nobody = one(lite, "evsi", measure="0", age=85)
    assert nobody.ci_low == approx(0.025 ** (1 / 400) / RATES[-1], rel=1e-4)
    assert nobody.ci_high == approx(nobody.value, rel=1e-3)


def test_limits_are_rs_on_nhanes():
    r = reference("survey/nhanes/expected")
    p, variance, n, freedom = np.array([r.prevalence, r.se**2, r.n, r.df_domain], float)
    low, high = proportions.limits(p, variance, n, r.df_design.to_numpy(float))
    assert [*low, *high] == approx([*r.logit_lower95, *r.logit_upper95], rel=1e-5)

    rows = reference("survey/nhanes/input").dropna().query("age >= 20")
    strata, clusters = (
        rows.groupby(by).ngroup().to_numpy() for by in ("stratum", ["stratum", "psu"])
    )
    domain = ((rows.age - 20) // 5 + 13 * (rows.sex == "male")).to_numpy()
    found, _ = degrees_of_freedom(
        domain, 26, Design(rows.weight.to_numpy(), strata, clusters, strata)
    )
    assert list(found) == list(freedom[np.lexsort((r.age_group, r.sex))])


def test_a_few_cases_have_clopper_and_pearsons_limits():
    p, n = np.array([2 / 50]), np.array([50.0])
    low, high = proportions.limits(p, p * (1 - p) / n, n, np.array([np.inf]))
    assert (low[0], high[0]) == approx((beta.ppf(0.025, 2, 49), beta.ppf(0.975, 3, 48)))


YEARS = np.array([4.8, 4.5, 4.0, 3.2, 4.1])  # lived in each of five bands


def coverage(rng, levels, strata, clusters, per_cluster, spread, draws=1500):
    """Of each band's prevalence, and of the years in the state from each band on."""
    cluster = np.arange(strata * clusters).repeat(per_cluster)
    stratum, bands = cluster // clusters, len(levels)
    effects = np.random.default_rng(0).normal(0, spread, (200_000, 1))
    truth, estimates = expit(levels + effects).mean(axis=0), []
    for _ in range(draws):
        band = rng.permutation(len(cluster)) % bands
        risk = expit(levels[band] + rng.normal(0, spread, strata * clusters)[cluster])
        case = (rng.random(len(cluster)) < risk).astype(float)
        design = Design(rng.lognormal(0, 0.4, len(cluster)), stratum, cluster, 0 * cluster)
        estimates.append(
            (*domain_shares(case, band, bands, design), *degrees_of_freedom(band, bands, design))
        )
    value, covariance, *freedom = map(np.array, zip(*estimates, strict=True))
    keys, size = pd.DataFrame(index=range(draws)), np.array(len(cluster) / bands)
    found = Prevalences(keys, np.arange(bands), value, covariance, value, 0 * value, size, *freedom)

    low, high = proportions.limits(value, found.variance, found.respondents, found.freedom)
    weights = np.triu(np.tile(YEARS, (draws, bands, 1)))
    years = (weights @ value[..., None])[..., 0]
    least, most = sampling_error(weights, found).around(years)
    true_years = weights[0] @ truth
    return (
        ((low <= truth) & (truth <= high)).mean(axis=0),
        ((least <= true_years) & (true_years <= most)).mean(axis=0),
    )


@pytest.mark.parametrize(("strata", "clusters"), [(1, 4), (4, 2), (2, 6)])
def test_intervals_cover_with_few_clusters(strata, clusters):
    levels = np.array([-1.2, -0.8, -0.4, 0, 0.4])
    covered = np.concatenate(coverage(np.random.default_rng(1), levels, strata, clusters, 100, 0.4))
    assert ((covered >= 0.93) & (covered <= 0.97)).all(), covered


@pytest.mark.parametrize("level", [-6.5, -5, -4, -3])
def test_intervals_cover_with_rare_states(level):
    levels = level + np.linspace(-0.5, 0.5, 5)
    covered = np.concatenate(coverage(np.random.default_rng(2), levels, 10, 4, 10, 0.4, 1000))
    assert (covered >= 0.93).all(), covered
