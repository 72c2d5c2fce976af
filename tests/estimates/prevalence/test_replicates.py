"""Replicate weights, against R's survey package on invented data (see r_survey/make.R)."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit, logit
from scipy.stats import t

import evsi
from tests.made_up import AGES, RATES, longhand, one, regions
from tests.pyramid import deaths, population

FOLDER = Path(__file__).parent / "r_survey"
SURVEY = pd.read_csv(FOLDER / "invented.csv").copy().assign(region="A", year=2020, sex="female")
EXPECTED = pd.read_csv(FOLDER / "expected.csv").set_index(["design", "age"])
METHODS = {
    **dict.fromkeys(["jk1", "jk2", "jkn"], "jackknife"),
    "brr": "brr",
    "fay": "fay:0.3",
    "bootstrap": "bootstrap",
    "successive": "successive-differences",
}
BANDS = ["60-69", "70-79", "80+"]


def survey(design, **columns):
    rows = SURVEY[["region", "year", "sex", "age", "state", "weight"]]
    if design == "linearised":
        rows = rows.assign(stratum=SURVEY.stratum, cluster=SURVEY.unit)
    return rows.join(SURVEY.filter(like=f"{design}_wt")).assign(**{"measure": design} | columns)


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """No method is stated: each is recognised."""
    registry = evsi.open(tmp_path_factory.mktemp("replicates") / "evsi.db", create=True)
    registry.configure({"life_table.a0": 0.1})
    registry.load("population", population(people=5e10), compute=False)
    registry.load("deaths", deaths(scale=1e6), compute=False)
    registry.load("survey", *map(survey, ["linearised", *METHODS]))
    return registry


@pytest.mark.parametrize("design", ["linearised", *METHODS])
def test_prevalences_and_their_limits_are_rs(loaded, design):
    found, r = loaded.series("prevalence", measure=design), EXPECTED.loc[design].loc[BANDS]
    assert list(found.value) == approx(list(r.value), rel=1e-9)
    assert list(found.se) == approx(list(r.se), rel=1e-9)
    reach = t.ppf(0.975, r.freedom) * r.se / (r.value * (1 - r.value))
    assert list(found.ci_low) == approx(list(expit(logit(r.value) - reach)), rel=1e-9)
    assert list(found.ci_high) == approx(list(expit(logit(r.value) + reach)), rel=1e-9)


@pytest.mark.parametrize("design", ["jkn", "brr", "bootstrap"])
def test_evsi_varies_as_its_replicates_do(loaded, design):
    ages = AGES[AGES.index(60) :]

    def evsi_with(weight):
        limited = (weight * (SURVEY.state == "limited")).groupby(SURVEY.age).sum()
        shares = (limited / weight.groupby(SURVEY.age).sum()).to_numpy()
        return longhand(RATES[-len(ages) :], 1 - np.repeat(shares, 2), ages)

    scales = loaded.sql(f"select * from replicate_scales where measure = '{design}'")
    gaps = SURVEY.filter(like=f"{design}_wt").apply(evsi_with) - evsi_with(SURVEY.weight)
    se = np.sqrt(scales.sort_values("replicate").replicate_scale.to_numpy() @ gaps**2)
    found = one(loaded, "evsi", measure=design, age=60)
    assert found.se == approx(se, rel=1e-5)
    reach = t.ppf(0.975, EXPECTED.freedom[design, "overall"]) * se
    assert (found.value - found.ci_low, found.ci_high - found.value) == approx(
        [reach] * 2, rel=1e-5
    )


def test_each_method_is_recognised_and_stored(loaded):
    stored = loaded.sql("select distinct measure, replicate_method from replicate_scales")
    assert dict(stored.to_numpy().tolist()) == METHODS
    weights = loaded.sql("select * from replicate_weights where measure = 'fay' and replicate = 2")
    assert sorted(weights.weight) == sorted(SURVEY.fay_wt2)


def test_replicates_are_revised_and_reverted_with_their_slice(registry):
    def se():
        return one(registry, "prevalence", age=60).se

    rows, fay = survey("fay"), EXPECTED.se["fay", "60-69"]
    registry.load("survey", rows)
    assert "1 unchanged" in str(registry.load("survey", rows.sample(frac=1, random_state=1)))
    assert se() == approx(fay)
    restated = registry.load("survey", rows, replicates="brr").loads[0]
    assert se() == approx(fay * 0.7)
    assert "0.49 times the usual variance" in restated.warnings[0]
    registry.revert(restated.load_id)
    assert se() == approx(fay)
    registry.load("survey", rows, replicates="none")
    assert se() < 0.8 * fay
    assert registry.sql("select * from replicate_weights").empty


def test_regions_of_different_designs_pool_as_independent_samples(lite):
    lite.load("regions", regions(A="N", B="N", C="N"), compute=False)
    designs = {"A": "brr", "B": "bootstrap", "C": "linearised"}
    lite.load("survey", *(survey(d, region=r, measure="m") for r, d in designs.items()))
    r = EXPECTED.loc[[(design, "70-79") for design in designs.values()]]
    # A part's replicates also move its share of the total, which is nothing among equal shares.
    assert one(lite, "prevalence", region="N", age=70).se == approx(
        np.hypot.reduce(r.se) / 3, rel=0.06
    )


def test_a_region_that_is_one_dropped_cluster_has_no_interval(lite):
    lite.load("survey", survey("jkn", region=np.where(SURVEY.unit == 1, "A", "B")))
    found = lite.series("prevalence").groupby("region")
    assert found.ci_low.count().to_dict() == {"A": 0, "B": 3}
    assert found.get_group("A")["flags"].str.contains("no_degrees_of_freedom").all()
