"""Published cases, through a registry. `tests/methods` has them on bare arrays."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import evsi
from tests import shared
from tests.made_up import longhand, one
from tests.shared import reference

PLACE = {"region": "X", "year": 2004, "sex": "female"}


def load(registry, rows, **kinds):
    for kind, columns in kinds.items():
        given = rows[["age", *columns.split()]].assign(**PLACE)
        registry.load(kind.replace("_", "-"), given, compute=False)
    registry.compute()


def test_robines_annex(registry):
    rows = reference("papers/robine_annex").assign(measure="robine")
    load(registry, rows, life_table="survivors person_years", prevalence="measure prevalence")
    assert one(registry, "life_expectancy", age=65).value == pytest.approx(13.32, abs=0.005)
    healthy = one(registry, "evsi", age=65)
    assert healthy.value == pytest.approx(10.88, abs=0.005)
    assert np.isnan(healthy.ci_low)
    assert set(healthy.flags.split(",")) >= {"published_table", "no_sample_size"}


@pytest.mark.slow
@pytest.mark.parametrize("case", ["abridged", "single_year", "institutions"])
def test_the_sullivan_guide(registry, case):
    """From age 1: the guide takes its infant mortality from births, which we do not hold."""
    rows = reference(f"sullivan/{case}/input").assign(measure="guide")
    rows = rows.rename(columns={"share_institutions": "institution_share"})
    inside = " institution_share" * (case == "institutions")
    load(
        registry,
        rows,
        population="population",
        deaths="deaths",
        prevalence=f"measure prevalence{inside}",
    )
    expected = reference(f"sullivan/{case}/expected")
    assert_allclose(registry.series("evsi").value[1:], expected.dfle[1:], rtol=0, atol=1e-9)
    assert_allclose(
        registry.series("evsi_share").value[1:], expected.pct_dfle[1:], rtol=0, atol=1e-9
    )
    parts = registry.series(["evsi", "years_in_state"]).groupby("age").value.sum()
    assert_allclose(parts, registry.series("life_expectancy").value)


def phe(registry, case):
    registry.configure({"life_table.a0": 0.1})
    rows = reference("life_table/phe/input").query("case == @case")
    load(registry, rows, population="population", deaths="deaths")
    return registry.series("life_expectancy")


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ("base", None),
        ("zero_deaths_closed_bands", None),
        ("total_pop_5001", None),
        ("total_pop_5000", "small_population"),
        ("low_population", "small_population"),
        ("zero_population", "empty_band"),
        ("deaths_exceed_population", "deaths_exceed_population"),
        ("wide_ci_open_deaths_exceed_population", "deaths_exceed_population"),
        ("wide_ci", "wide_interval"),
    ],
)
def test_phe_gives_a_value_or_none_where_we_do(lite, case, reason):
    ours, expected = phe(lite, case), reference("life_table/phe/expected").query("case == @case")
    # PHE keeps the interval of a value that it withholds.
    expected = expected[["ex", "lower95", "upper95"]].where(expected.ex.notna())
    assert_allclose(ours[["value", "ci_low", "ci_high"]], expected, rtol=0, atol=1e-9)
    assert all(reason in flags for flags in ours["flags"][ours.value.isna()])


def test_phe_cases_that_we_treat_otherwise(lite):
    ours = phe(lite, "zero_deaths_open_band")
    assert ours.age.max() == 85
    assert ours.value.notna().all()
    assert ours["flags"].str.contains("open_age_lowered").all()
    assert "constant_hazard" in phe(lite, "q_capped_at_1")["flags"][0]
    with pytest.raises(evsi.InputError, match="negative"):
        phe(lite, "negative_deaths")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["chiang", "greville"])
def test_hospital_days(registry, method):
    registry.configure({"life_table.method": method})
    for kind in ("hospital-days", "deaths", "population"):
        registry.load(kind, shared.path(f"reference/hospital_days/{kind.replace('-', '_')}.csv"))
    expected = reference("hospital_days/expected").query("method == @method").fillna("")
    for row in expected.itertuples():
        suffix = "_cause_deleted" if row.cause_removed else ""
        ours = [
            one(registry, code + suffix, age=45, cause=row.cause_removed).value
            for code in ("days_out_of_hospital", "hospital_days", "hospital_ratio")
        ]
        assert_allclose(ours, [row.days_out, row.hospital_days, row.ratio], rtol=0, atol=1e-3)
        if row.cause_removed:
            change = one(registry, "hospital_days_change", age=45, cause=row.cause_removed).value
            assert change == pytest.approx(
                row.hospital_days - expected.hospital_days.iloc[0], abs=1e-3
            )


def test_nhanes_and_its_covariance_in_the_evsi_interval(registry):
    rows = reference("survey/nhanes/input").rename(columns={"psu": "cluster"})
    state = rows.fair_poor_health.map({0: "healthy", 1: "poor"}).where(rows.age >= 20)
    rows = rows.assign(state=state.fillna("unknown"), region="X", year=2004, measure="health")
    registry.load("survey", rows.drop(columns=["id", "fair_poor_health"]))
    expected = reference("survey/nhanes/expected")
    ours = registry.series("prevalence", sex=["female", "male"])
    assert_allclose(
        ours[["age", "value", "se"]], expected[["age_group", "prevalence", "se"]], atol=1e-9, rtol=0
    )

    # A published table has no variance of its own, which leaves the survey's alone.
    women = expected[expected.sex == "female"].rename(columns={"age_group": "age"})
    table = women.assign(survivors=np.linspace(1, 0.5, len(women)))
    table["person_years"] = 5 * (table.survivors - 0.02)
    load(registry, table, life_table="survivors person_years")
    years = table.person_years.to_numpy()
    covariance = reference("survey/nhanes/expected_covariance").query("sex_1 == sex_2 == 'female'")
    matrix = covariance.pivot(
        index="age_group_1", columns="age_group_2", values="covariance"
    ).to_numpy()
    healthy = one(registry, "evsi", age=20)
    assert healthy.value == pytest.approx(years @ (1 - women.prevalence), abs=1e-9)
    assert healthy.se == pytest.approx(np.sqrt(years @ matrix @ years), abs=1e-9)


def test_the_longhand_table_agrees_with_phe():
    rows = reference("life_table/phe/input").query("case == 'base'")
    found = longhand(list(rows.deaths / rows.population), ages=list(rows.age))
    assert found == pytest.approx(reference("life_table/phe/expected").ex[0], abs=1e-9)
