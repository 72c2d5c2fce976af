"""Death rates, the SMR and years of life lost, on invented counts."""

import numpy as np
import pandas as pd
import pytest

import evsi
from tests import made_up
from tests.made_up import AGES, RATES, one
from tests.offices import withheld

ESP = np.array([1000, 4000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000, 6500])
ESP = np.append(ESP, [6000, 5500, 5000, 4000, 2500, 2500])
PEOPLE = np.linspace(90_000, 9000, len(AGES))
STANDARDISED = ["standardised_death_rate", "premature_death_rate", "years_of_life_lost_rate"]
ADDITIVE = ["crude_death_rate", "years_of_life_lost", *STANDARDISED]


@pytest.fixture(scope="module")
def country(tmp_path_factory):
    """A and B make P. Causes x and y make z, which with w is every death."""
    rng = np.random.default_rng(3)
    registry = evsi.open(tmp_path_factory.mktemp("rates") / "evsi.db", create=True)
    registry.load("regions", made_up.regions(A="P", B="P"), compute=False)
    registry.load("causes", made_up.causes(x="z", y="z", w=""), compute=False)
    people, deaths = [], []
    for region, sex in [(r, s) for r in "AB" for s in ("female", "male")]:
        size = PEOPLE * rng.uniform(0.5, 2, len(AGES))
        people.append(made_up.table(region, 2020, sex, population=size))
        for cause in "xyw":
            drawn = rng.poisson(size * RATES * rng.uniform(0.2, 0.5))
            deaths.append(made_up.table(region, 2020, sex, cause=cause, deaths=drawn))
    registry.load("population", pd.concat(people), compute=False)
    registry.load("deaths", pd.concat(deaths), complete=True)
    return registry


def loaded(registry, deaths=PEOPLE * RATES, people=PEOPLE, ages=AGES, **options):
    registry.load("population", made_up.table(ages=ages, population=people), compute=False)
    registry.load("deaths", made_up.table(ages=ages, deaths=deaths), **options)
    return registry


def test_each_figure_is_its_formula(registry):
    loaded(registry)
    years = 75 - (np.array(AGES[:16]) + AGES[1:17]) / 2
    expected = {
        "crude_death_rate": 1e5 * (PEOPLE @ RATES) / PEOPLE.sum(),
        "standardised_death_rate": ESP @ RATES,
        "premature_death_rate": ESP[:16] @ RATES[:16] / 0.91,
        "years_of_life_lost": (PEOPLE * RATES)[:16] @ years,
        "years_of_life_lost_rate": (ESP * RATES)[:16] @ years / 0.91,
    }
    found = registry.series(ADDITIVE).set_index("indicator")
    assert found.value.to_dict() == pytest.approx(expected, rel=1e-12)
    assert set(found["flags"]) == {""} and set(found.age) == {0} and set(found.cause) == {""}

    registry.configure({"rates.premature_age": 65})
    assert one(registry, "premature_death_rate").value == pytest.approx(
        ESP[:14] @ RATES[:14] / 0.805
    )


@pytest.mark.parametrize("code", ADDITIVE)
def test_the_causes_add_up_to_their_total(country, code):
    rates = country.series(code).pivot(index=["region", "sex"], columns="cause", values="value")
    assert len(rates.dropna()) == 9
    assert list(rates.x + rates.y) == pytest.approx(list(rates.z), rel=1e-12)
    assert list(rates.z + rates.w) == pytest.approx(list(rates[""]), rel=1e-12)


@pytest.mark.slow
def test_a_population_standardised_on_itself_gives_its_crude_rate_and_an_smr_of_100(lite):
    lite.load("regions", made_up.regions(A="P", B="P"))
    lite.load("standards", pd.DataFrame({"standard": "own", "age": AGES, "weight": PEOPLE}))
    lite.configure({"rates.standard": "own"})
    for region, people in (("A", PEOPLE), ("B", PEOPLE[::-1])):
        lite.load("population", made_up.table(region, population=people), compute=False)
        lite.load("deaths", made_up.table(region, deaths=people * RATES))
    crude, standardised = (
        one(lite, f"{c}_death_rate", region="A") for c in ("crude", "standardised")
    )
    assert standardised.value == pytest.approx(crude.value, rel=1e-12)
    assert lite.series("smr").set_index("region").value.to_dict() == pytest.approx(
        {"A": 100, "B": 100}
    )

    lite.load("deaths", made_up.table("B", deaths=2 * PEOPLE[::-1] * RATES))
    assert one(lite, "smr", region="A").value < 80  # it follows a revision of its sibling
    lite.load("standards", pd.DataFrame({"standard": "own", "age": AGES, "weight": ESP}))
    assert one(lite, "standardised_death_rate", region="A").value == pytest.approx(ESP @ RATES)


def test_both_sexes_pool_their_counts(country):
    counts = {
        kind: country.sql(f"select sum({kind}) as n from {kind} group by age order by age").n
        for kind in ("deaths", "population")
    }
    found = one(country, "standardised_death_rate", region="P", sex="all", cause="")
    assert found.value == pytest.approx(ESP @ (counts["deaths"] / counts["population"]))


def test_explain_gives_the_standard_the_ages_and_a_table_that_gives_the_figure(country):
    cell = {"region": "A", "sex": "male", "cause": "x"}
    redone = {
        "crude_death_rate": lambda t: 1e5 * t.deaths.sum() / t.exposure.sum(),
        "premature_death_rate": lambda t: t.weight @ t.death_rate,
        "years_of_life_lost": lambda t: t.years_lost.sum(),
        "years_of_life_lost_rate": lambda t: 1e5 * t.weight @ (t.years_lost / t.exposure),
        "smr": lambda t: 100 * t.deaths.sum() / (t.exposure @ t.parent_rate / 1e5),
    }
    for code, redo in redone.items():
        told = country.explain(code, **cell)
        assert redo(told.table) == pytest.approx(told.figure["value"])
    text = str(country.explain("premature_death_rate", region="A"))
    assert "Covers ages 0 to 74; standard: European Standard Population 2013" in text


def reasons(registry):
    rows = registry.series(ADDITIVE)
    return rows[rows.value.isna()].set_index("indicator")["flags"].to_dict()


def test_bands_that_the_standard_cannot_be_added_up_to_give_a_reason(lite):
    loaded(lite, [50, 300, 400, 2000], 50_000, [0, 18, 65, 75])
    assert reasons(lite) == dict.fromkeys(STANDARDISED, "bands_do_not_fit")


def test_a_band_across_the_limit_gives_a_reason(lite):
    loaded(lite, 100, 50_000, list(range(0, 100, 10)))
    assert reasons(lite) == dict.fromkeys({*ADDITIVE[1:]} - {STANDARDISED[0]}, "bands_do_not_fit")


def test_deaths_without_ages_give_only_a_crude_rate(lite):
    loaded(lite, [500], 50_000, ["0+"])
    assert one(lite, "crude_death_rate").value == pytest.approx(1000)
    assert reasons(lite)["standardised_death_rate"] == "no_age_detail"
    assert len(reasons(lite)) == 4


@pytest.mark.parametrize(
    ("band", "codes"), [(5, ADDITIVE), (17, ["crude_death_rate", "standardised_death_rate"])]
)
def test_a_missing_count_is_no_zero(lite, band, codes):
    loaded(lite, np.where(np.arange(len(AGES)) == band, np.nan, PEOPLE * RATES))
    assert reasons(lite) == dict.fromkeys(codes, "missing")


def test_an_empty_band_gives_no_standardised_rate(lite):
    people = np.append(PEOPLE[:-1], 0)
    loaded(lite, people * RATES, people)
    assert reasons(lite) == {"standardised_death_rate": "empty_band"}


def test_a_rate_from_65_has_the_weights_of_those_ages(lite):
    loaded(lite, (PEOPLE * RATES)[14:], PEOPLE[14:], AGES[14:])
    found = one(lite, "standardised_death_rate", age=65)
    assert found.value == pytest.approx(ESP[14:] @ RATES[14:] / 0.195)
    assert "Covers ages 65 and over" in str(lite.explain("standardised_death_rate"))


def test_under_ten_deaths_only_the_gamma_intervals_give_a_value(lite):
    loaded(lite, np.eye(len(AGES))[10] * 9, confirm="mortality:2020")
    assert reasons(lite) == dict.fromkeys(STANDARDISED, "too_few_events")
    lite.configure({"rates.interval": "tiwari"})
    assert reasons(lite) == {}


def test_a_rate_is_withheld_with_its_count_through_every_sum(lite):
    lite.load("regions", made_up.regions(A="P", B="P", C="P"), compute=False)
    lite.load("population", made_up.table(["A", "B", "C"], population=PEOPLE), compute=False)
    counts = {(r, c): 1000 + i for i, (r, c) in enumerate((r, c) for r in "ABC" for c in "xyz")}
    counts["A", "x"] = 3
    one_band = np.eye(len(AGES))[12]
    rows = [made_up.table(r, cause=c, deaths=n * one_band) for (r, c), n in counts.items()]
    lite.load("deaths", pd.concat(rows), complete=True)
    for code in [*ADDITIVE, "smr"]:
        hidden = withheld(lite.series(code))
        cells = set(zip(hidden.region, hidden.cause, strict=True))
        assert {("A", "x"), ("A", "y"), ("B", "x"), ("B", "y")} <= cells, code
        assert ("C", "z") not in cells
