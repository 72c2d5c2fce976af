import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import evsi
from registry.domain.kinds import band_label
from tests import made_up
from tests.made_up import AGES, RATES, one
from tests.offices import steady_progress
from tests.shared import reference

PEOPLE = 1e7  # turns a reference case's rates into counts


def change(registry, code, start, end, **filters):
    return (
        one(registry, code, year=end, **filters).value
        - one(registry, code, year=start, **filters).value
    )


def load_rates(registry, rows, sex, **options):
    rows = rows.assign(region="US", sex=sex, population=PEOPLE, deaths=PEOPLE * rows.mx)
    key = ["region", "year", "sex", "age"]
    registry.load("population", rows[[*key, "population"]].drop_duplicates(), compute=False)
    registry.load("deaths", rows.filter([*key, "cause", "deaths"]), **options)
    return rows


def test_arriagas_reference_case(lite):
    load_rates(lite, reference("decomposition/arriaga_us_males/input"), "male", complete=True)
    expected = reference("decomposition/arriaga_us_males/expected")
    assert_allclose(
        lite.decompose(sex="male", public=False).contribution, expected.arriaga, atol=1e-9
    )

    # The reference is blank where the all-cause rate stands still, so its sums lack that age.
    cells = reference("decomposition/arriaga_us_males/expected_by_cause")
    after_blanks = int(cells.age[cells.arriaga.isna()].max()) + 1
    lite.configure({"ages": [after_blanks]})
    alive = lite.sql(
        f"SELECT survivors FROM life_tables WHERE year = 2000 AND age = {after_blanks}"
    )
    expected = cells[cells.age >= after_blanks].groupby("cause").arriaga.sum()
    found = (
        lite.decompose(sex="male", by="cause", age=after_blanks, public=False)
        .set_index("cause")
        .contribution
    )
    assert list(found.index) == list(expected.index)
    assert_allclose(found * alive.survivors[0] / 1e5, expected, atol=1e-9)


def test_andreevs_reference_case(lite):
    rows = load_rates(
        lite, reference("decomposition/evsi_us_females/input"), "female", compute=False
    )
    lite.load(
        "prevalence", rows[["region", "year", "sex", "age", "prevalence"]], set={"measure": "m"}
    )
    expected = reference("decomposition/evsi_us_females/expected")
    found = lite.decompose(sex="female", by="effect-age", public=False)
    assert (
        found[["effect", "age"]].to_numpy().tolist()
        == expected[["effect", "age"]].to_numpy().tolist()
    )
    assert_allclose(found.contribution, expected.andreev_closed_form, atol=1e-9)
    totals = expected.groupby("effect", sort=False).andreev_closed_form.sum()
    assert_allclose(
        lite.decompose(sex="female", by="effect", public=False).contribution, totals, atol=1e-9
    )


@settings(max_examples=4, phases=[Phase.generate])
@given(st.integers(0, 10**6))
@pytest.mark.slow
def test_the_parts_add_up_even_if_the_years_have_different_bands(seed):
    rng = np.random.default_rng(seed)
    with tempfile.TemporaryDirectory() as folder:
        registry = evsi.open(Path(folder, "evsi.db"), create=True)
        for year in (2010, 2020):
            kept = np.isin(AGES, [0, 1, 45, 80]) | (rng.random(len(AGES)) < 0.7)
            starts, place = np.array(AGES)[kept], ("A", year, "female")
            ages = list(map(band_label, starts, [*starts[1:] - 1, np.nan]))
            deaths = [
                made_up.table(
                    *place,
                    ages,
                    cause=cause,
                    deaths=2e4 * RATES[kept] * rng.uniform(0.5, 1.5, len(ages)),
                )
                for cause in "xyz"
            ]
            shares = made_up.table(
                *place, ["0-29", "30-66", "67+"], measure="m", prevalence=rng.random(3)
            )
            registry.load("population", made_up.table(*place, ages, population=5e4), compute=False)
            registry.load("deaths", pd.concat(deaths), complete=True, compute=False)
            registry.load("prevalence", shares, compute=False)
        registry.compute()
        age = int(rng.choice([0, 45]))
        for by, code in (
            ("age", "life_expectancy"),
            ("cause", "life_expectancy"),
            ("effect", "evsi"),
        ):
            parts = registry.decompose(by=by, sex="female", age=age, public=False).contribution
            assert parts.sum(skipna=False) == pytest.approx(
                change(registry, code, 2010, 2020, age=age), abs=1e-9
            )


@pytest.mark.slow
def test_causes_that_cancel_out_stay_finite_on_merged_bands(lite):
    """Deaths move from y to x. The second year's bands are wider, and its rates almost the same."""
    lite.load("population", made_up.population("A", 2010))
    lite.load(
        "deaths",
        pd.concat(made_up.deaths("A", 2010, cause=c, scale=0.5) for c in "xy"),
        complete=True,
    )
    table = lite.sql("SELECT * FROM life_tables").set_index("age")
    wide = [0, 1, 5, 25, 45, 65, 85]
    years = table.person_years.groupby(np.searchsorted(wide, table.index, "right")).sum().to_numpy()
    rates = -np.diff(table.survivors[wide], append=0) / years * (1 + 1e-6)
    place = ("A", 2020, "female", wide)
    lite.load("population", made_up.table(*place, population=1e5))
    deaths = [
        made_up.table(*place, cause=c, deaths=s * 1e5 * rates) for c, s in (("x", 0.6), ("y", 0.4))
    ]
    lite.load("deaths", pd.concat(deaths), complete=True)
    parts = lite.decompose(by="cause", sex="female", public=False).set_index("cause").contribution
    assert -3 < parts["x"] < 0 < parts["y"] < 3


@pytest.mark.slow
def test_a_cause_known_in_one_year_only_lies_in_the_rest(lite):
    steady_progress(lite, [2010, 2011])
    lite.load("deaths", made_up.deaths("A", [2010, 2011], cause="x", scale=0.3))
    lite.load("deaths", made_up.deaths("A", 2011, cause="y", scale=0.2))
    parts = lite.decompose(by="cause", sex="female", public=False).set_index("cause")
    assert parts.contribution["x"] == pytest.approx(0, abs=1e-9)
    assert np.isnan(parts.contribution["y"]) and parts["flags"]["y"] == "missing"
    assert parts.contribution[""] == pytest.approx(change(lite, "life_expectancy", 2010, 2011))


def test_france_by_cause_ends_with_its_causes_and_counts_no_death_twice(france):
    parts = france.decompose(by="cause", sex="male", public=False)
    parents = france.sql("SELECT cause FROM causes WHERE parent <> ''").cause
    assert (set(parts.start), set(parts.end)) == ({2000}, {2015})
    assert len(parents) and not parts.cause.isin(parents).any()
    total = change(france, "life_expectancy", 2000, 2015, sex="male")
    assert parts.contribution.sum() == pytest.approx(total, abs=1e-9)
    assert abs(parts.contribution[parts.cause == ""].item()) < 0.01


def test_an_unknown_split_is_refused(lite):
    with pytest.raises(evsi.EvsiError, match="age, cause, effect"):
        lite.decompose(by="colour")
