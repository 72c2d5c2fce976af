"""The invented nation's figures, errors, counts and working tables, each written out longhand."""

from functools import cached_property

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2

from tests.indicators import nation
from tests.indicators.nation import AGES, BANDS, CAUSES, PARENTS
from tests.made_up import longhand

Z = 1.959964
ESP_AGES = np.array([0, 1, *range(5, 95, 5)])
ESP = np.array([1, 4, 5.5, 5.5, 5.5, 6, 6, 6.5, 7, 7, 7, 7, 6.5, 6, 5.5, 5, 4, 2.5, 1.5, 1]) / 100
YOUNG = ESP_AGES < 75
# From a survey band to the ages in it. Children have half the first band's prevalence.
CARRY = np.array([(a <= AGES) & (b > AGES) for a, b in zip(BANDS, [*BANDS[1:], 91], strict=True)])
CARRY = CARRY + np.outer(BANDS == 15, AGES < 15) / 2
CELLS = [("A", "male", 2020, 2020), ("P", "female", 2019, 2020), ("N", "all", 2019, 2019)]


def years(rates, weight=1.0, age=0):
    return longhand(rates[age:], np.broadcast_to(weight, len(AGES))[age:], AGES[age:])


def on_standard(by_age):
    return np.add.reduceat(by_age, ESP_AGES, axis=-1)


class Cell:
    """One region, sex and period: its true counts, and what the registry holds for it."""

    def __init__(self, registry, *key):
        self.registry, self.parts = registry, nation.parts(*key)
        self.key = dict(zip(("region", "sex", "year_from", "year"), key, strict=True))
        self.people, self.days = self.parts.people.sum(axis=0), self.parts.days.sum(axis=0)
        self.by_cause = dict(zip(CAUSES, self.parts.deaths.sum(axis=0), strict=True))
        self.deaths = self.by_cause[""] = self.parts.deaths.sum(axis=(0, 1))
        self.rates = self.deaths / self.people
        in_bands = np.add.reduceat(self.parts.people, BANDS, axis=-1)
        self.weights = in_bands / in_bands.sum(axis=0)

    @cached_property
    def rows(self):
        """Its figures with their counts, and their flags but for masks."""
        where = " AND ".join(f"{name} = {value!r}" for name, value in self.key.items())
        counted = self.registry.sql(f"SELECT * FROM results WHERE {where}")
        key = ["indicator", "age", "state", "cause"]
        rows = self.registry.series(**self.key).merge(counted[[*key, "people"]])
        rows["flags"] = rows["flags"].str.replace(",?confidential", "", regex=True)
        return rows.set_index(key).sort_index()

    def figure(self, code, age=0, state="", cause=""):
        return self.rows.loc[code, age, state, cause]

    def working(self, code, **filters):
        return self.registry.explain(code, **self.key, **filters).table

    def surveyed(self, mild=0.0, severe=0.0, heart=0.0):
        """The mean of a score by band, and its variance: each part is a multinomial sample."""
        shares = self.parts.disabled / self.parts.asked[:, None]
        scores = np.array([mild, severe, heart])
        mean = scores @ shares
        variance = (scores**2 @ shares - mean**2) / self.parts.asked
        return (self.weights * mean).sum(axis=0), (self.weights**2 * variance).sum(axis=0)

    def chiangs_variance(self, figure, age):
        """Of a function of the rates. Deaths are binomial, and Poisson in the open band."""
        lived = np.where(AGES == 0, 0.1, 0.5)
        dying = np.where(AGES < 90, self.rates / (1 + (1 - lived) * self.rates), 0)
        errors = np.diag(np.sqrt(self.deaths * (1 - dying)) / self.people)[age:]
        if_binomial = (1 + (1 - lived) * self.rates * (AGES < 90))[age:]
        moved = [figure(self.rates + 1e-4 * each) - figure(self.rates) for each in errors]
        return ((1e4 * np.array(moved) * if_binomial) ** 2).sum()


@pytest.fixture(scope="module", params=CELLS, ids=lambda key: key[0])
def cell(filled, request):
    return Cell(filled(nation.load), *request.param)


@pytest.fixture(scope="module")
def province(filled):
    return Cell(filled(nation.load), *CELLS[1])


def assert_normal(found, value, variance, rel=1e-4):
    se = np.sqrt(variance)
    assert (found.value, found.se) == (approx(value), approx(se, rel=rel))
    assert (value - found.ci_low, found.ci_high - value) == approx((Z * se, Z * se), rel=rel)


@pytest.mark.parametrize("age", [0, 65, 90])
def test_life_expectancy(cell, age):
    found = cell.figure("life_expectancy", age)
    variance = cell.chiangs_variance(lambda rates: years(rates, 1, age), age)
    assert_normal(found, years(cell.rates, 1, age), variance)
    assert (found.people, found["flags"]) == (cell.deaths[age:].sum(), "")


def test_the_stored_life_table_and_its_working(province):
    cell = province
    where = " AND ".join(f"{name} = {value!r}" for name, value in cell.key.items())
    stored = cell.registry.sql(f"SELECT * FROM life_tables WHERE {where} ORDER BY age")
    assert list(stored.age_to) == approx([*AGES[:-1], np.nan], nan_ok=True)
    lived = 1e5 * np.array([years(cell.rates, band) for band in np.eye(len(AGES))])
    dying = lived * cell.rates
    alive = dying[::-1].cumsum()[::-1]
    expected = {
        "age": AGES,
        "deaths": cell.deaths,
        "exposure": cell.people,
        "death_rate": cell.rates,
        "death_probability": dying / alive,
        "survivors": alive,
        "person_years": lived,
        "life_expectancy": lived[::-1].cumsum()[::-1] / alive,
    }
    working = cell.working("life_expectancy", age=65)
    for name, column in expected.items():
        assert stored[name].to_numpy() == approx(column), name
        assert working[name].to_numpy() == approx(column[65:]), name


def test_prevalence_weighs_each_part_as_its_people_of_those_ages(cell):
    for state, scores in {"": (1, 1), "mild": (1, 0), "severe": (0, 1)}.items():
        found = cell.rows.loc["prevalence"].xs(state, level="state")
        share, variance = cell.surveyed(*scores)
        assert [*found.value, *found.se] == approx([*share, *np.sqrt(variance)])
        cases = np.array([*scores, 0]) @ cell.parts.disabled.sum(axis=0)
        assert list(found.people) == list(np.minimum(cases, cell.parts.asked.sum(axis=0) - cases))
        assert set(found["flags"]) == {""}


def test_standardised_prevalence(cell):
    weights = np.add.reduceat(ESP, np.searchsorted(ESP_AGES, BANDS))
    weights, (share, variance) = weights / weights.sum(), cell.surveyed(0, 1)
    found = cell.figure("standardised_prevalence", 15, "severe")
    assert_normal(found, weights @ share, weights**2 @ variance)
    assert (found.people, found["flags"]) == (cell.parts.disabled[:, 1].sum(), "")


@pytest.mark.parametrize(
    ("code", "state", "scores", "age"),
    [
        ("evsi", "", (1, 1), 0),
        ("evsi_share", "", (1, 1), 45),
        ("years_in_state", "severe", (0, 1), 65),
        ("weighted_expectancy", "", (0.2, 0.7), 70),
    ],
)
def test_sullivans_expectancies(cell, code, state, scores, age):
    share, variance = cell.surveyed(*scores)

    def figure(rates, share=share):
        found = years(rates, share @ CARRY if state else 1 - share @ CARRY, age)
        return 100 * found / years(rates, 1, age) if code == "evsi_share" else found

    value = figure(cell.rates)
    slopes = np.array([figure(cell.rates, share + band) - value for band in np.eye(len(BANDS))])
    found = cell.figure(code, age, state)
    assert_normal(found, value, slopes**2 @ variance + cell.chiangs_variance(figure, age))
    assert found.people == cell.deaths[age:].sum()
    assert found["flags"] == ("young_ages_imputed" if age < 15 else "")


def test_the_workings_of_health(province):
    cell = province
    share, variance = cell.surveyed(0, 1)
    bands = cell.working("prevalence", age=45, state="severe")
    assert [*bands.prevalence, *bands.se] == approx([*share, *np.sqrt(variance)])
    assert list(bands.in_state) == list(cell.parts.disabled[:, 1].sum(axis=0))
    assert list(bands.respondents) == list(cell.parts.asked.sum(axis=0))
    assert "degrees_of_freedom" not in bands

    standardised = cell.working("standardised_prevalence", state="severe")
    assert [*standardised.prevalence, *standardised.se] == approx([*share, *np.sqrt(variance)])
    assert standardised.weight @ share == approx(
        cell.figure("standardised_prevalence", 15, "severe").value
    )
    for code, state, weight in (
        ("years_in_state", "severe", share @ CARRY),
        ("weighted_expectancy", "", 1 - cell.surveyed(0.2, 0.7)[0] @ CARRY),
    ):
        table = cell.working(code, age=45, state=state)
        assert table.weight.to_numpy() == approx(weight[45:])
        assert table.weighted_years[0] == approx(years(cell.rates, weight, 45))


def assert_weighted_sum(found, deaths, weights):
    """With Dobson's limits. The product's limits of a count are Byar's, which are nearly exact."""
    value, variance, count = weights @ deaths, weights**2 @ deaths, deaths.sum()
    assert (found.value, found.se) == approx((value, np.sqrt(variance)))
    exact = chi2.ppf([0.025, 0.975], [2 * count, 2 * count + 2]) / 2
    reach = np.sqrt(variance / count) * (exact - count)
    assert [found.ci_low - value, found.ci_high - value] == approx(reach, rel=1e-3)


@pytest.mark.parametrize("cause", ["", "heart"])
def test_death_rates(cell, cause):
    deaths, people = on_standard(cell.by_cause[cause]), on_standard(cell.people)
    under_75 = 1e5 * ESP / ESP[YOUNG].sum() / people
    lost = (74.5 - AGES).clip(0)
    mean_lost = on_standard(cell.by_cause[cause] * lost) / deaths.clip(1)
    for code, counts, weights in (
        ("crude_death_rate", deaths, np.full(len(ESP), 1e5 / people.sum())),
        ("standardised_death_rate", deaths, 1e5 * ESP / people),
        ("premature_death_rate", deaths[YOUNG], under_75[YOUNG]),
        ("years_of_life_lost", cell.by_cause[cause][:75], lost[:75]),
        ("years_of_life_lost_rate", deaths[YOUNG], (under_75 * mean_lost)[YOUNG]),
    ):
        found = cell.figure(code, cause=cause)
        assert_weighted_sum(found, counts, weights)
        assert found.people == counts.sum(), code
        assert found["flags"] == "", code


def test_avoidable_rates(cell):
    lung, heart, colon = (on_standard(cell.by_cause[c])[YOUNG] for c in ("lung", "heart", "colon"))
    weights = (1e5 * ESP / ESP[YOUNG].sum() / on_standard(cell.people))[YOUNG]
    for name, deaths in {
        "preventable": lung + heart / 2,
        "treatable": colon + heart / 2,
        "avoidable": lung + heart + colon,
    }.items():
        assert_weighted_sum(cell.figure(f"{name}_death_rate"), deaths, weights)


def test_an_smr_expects_the_rates_of_the_region_just_above(cell):
    region, *rest = cell.key.values()
    if region not in PARENTS:
        assert "smr" not in cell.rows.index
        return
    parent = Cell(cell.registry, PARENTS[region], *rest)
    for cause in ("", "lung"):
        expected = cell.people @ (parent.by_cause[cause] / parent.people)
        found, deaths = cell.figure("smr", cause=cause), cell.by_cause[cause]
        assert_weighted_sum(found, deaths, np.full(len(AGES), 100 / expected))
        assert found.people == deaths.sum()


@pytest.mark.parametrize("age", [0, 65])
def test_gains_and_hospital_days(cell, age):
    left = cell.rates - cell.by_cause["heart"] / cell.people
    healthy = 1 - cell.surveyed(1, 1)[0] @ CARRY
    days, spared = cell.days / cell.people
    life, free, inside = (years(cell.rates, weight, age) for weight in (1, healthy, days))
    inside_without = years(left, days - spared, age)
    outside_without = 365.25 * years(left, 1, age) - inside_without
    for code, value in {
        "life_expectancy_gain": years(left, 1, age) - life,
        "evsi_gain": years(left, healthy + cell.surveyed(heart=1)[0] @ CARRY, age) - free,
        "hospital_days_cause_deleted": inside_without,
        "hospital_days_change": inside_without - inside,
        "days_out_of_hospital_change": outside_without - (365.25 * life - inside),
        "hospital_ratio_cause_deleted": outside_without / inside_without,
    }.items():
        found = cell.figure(code, age, cause="heart")
        assert found.value == approx(value), code
        assert found.ci_high - value == approx(value - found.ci_low) == approx(Z * found.se), code
        if code != "evsi_gain":  # which also counts respondents
            assert (found.people, found["flags"]) == (cell.by_cause["heart"][age:].sum(), ""), code

    found = cell.figure("hospital_days", age)
    assert_normal(found, inside, cell.chiangs_variance(lambda m: years(m, days, age), age))
    assert (found.people, found["flags"]) == (cell.deaths[age:].sum(), "")
    lethal_only = cell.figure("hospital_days_cause_deleted", age, cause="lung")
    without_lung = cell.rates - cell.by_cause["lung"] / cell.people
    assert lethal_only.value == approx(years(without_lung, days, age))
    assert lethal_only["flags"] == "mortality_only"


def test_the_workings_of_hospital_days(province):
    cell = province
    assert list(cell.working("hospital_days", age=45).days) == list(cell.days[0, 45:])
    table = cell.working("hospital_days_cause_deleted", age=45, cause="heart")
    assert list(table.cause_deaths) == list(cell.by_cause["heart"][45:])
    days = (table.days - table.cause_days) / table.exposure
    assert days @ table.person_years_without / table.survivors_without[0] == approx(
        cell.figure("hospital_days_cause_deleted", 45, cause="heart").value
    )
    assert table.survivors_without[0] == approx(table.survivors[0], rel=0.02)
