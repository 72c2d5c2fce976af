from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import evsi
from tests import made_up, shared
from tests.commands import query, refusal, run
from tests.made_up import AGES, RATES, SHARES, longhand, one

CELL = ["region", "year_from", "year", "sex", "age"]


@pytest.mark.slow
def test_denmark_from_its_files_to_a_report():
    run("init")
    run("settings", "small_areas.model=true", "life_table.periods=1,5")
    for kind in ("regions", "population", "deaths"):
        run("load", kind, shared.path(f"reference/small_area/{kind}.csv"))
    found = query("SELECT * FROM series WHERE indicator LIKE '%model%'")
    expected = shared.reference("small_area/expected_life_expectancy").astype({"region": str})
    life, share = (
        expected[CELL].merge(found[found.indicator == code], how="left")
        for code in ("life_expectancy_modelled", "model_own_share")
    )
    assert life.value.to_numpy() == pytest.approx(expected.life_expectancy, abs=1e-4)
    assert life.se.to_numpy() == pytest.approx(expected.se, abs=1e-4)
    assert share.value.to_numpy() == pytest.approx(expected.own_share, abs=1e-4)
    assert life["flags"].str.contains("modelled").all() and "DK" not in set(found.region)
    assert (life["flags"].str.contains("mostly_parent") == (expected.own_share < 0.5)).all()

    published = shared.reference("small_area/published").astype({"region": str}).dropna()
    both = published.merge(found[found.indicator == "life_expectancy_modelled"])
    assert len(both) >= 94 and np.sqrt(((both.value - both.life_expectancy) ** 2).mean()) < 0.25

    assert "not tested" in refusal("trend", "life_expectancy_modelled", "--region", "101")
    assert "model" in refusal("gaps", "life_expectancy_modelled", "--between", "region")
    assert "parent_rate" in run("explain", "life_expectancy_modelled", "--region", "825")
    run("report", "--region", "DK", "--out", "denmark.html")
    assert "odelled" in Path("denmark.html").read_text("utf-8")


AREAS, PEOPLE, ASKED = [f"A{n:03}" for n in range(400)], 200, 12


@pytest.fixture(scope="module")
def hamlets(tmp_path_factory):
    """Invented areas of 3,800 people in two tiny counties, and their true expectancies at 0."""
    random = np.random.default_rng(14)
    rates = RATES * np.exp(random.normal(0, 0.12, (len(AREAS), 1)))
    odds = SHARES / (1 - SHARES) * np.exp(random.normal(0, 0.3, (len(AREAS), 1)))
    shares = odds / (1 + odds)
    rows = made_up.table(AREAS)
    dead = random.poisson(PEOPLE * rates)
    dead[0], dead[1, :-1], dead[1, -1] = 0, 0, 2
    asked = rows.assign(
        measure="m", n=ASKED, prevalence=random.binomial(ASKED, shares).ravel() / ASKED
    )

    registry = evsi.open(tmp_path_factory.mktemp("hamlets") / "evsi.db", create=True)
    registry.configure({"small_areas.model": True, "life_table.a0": 0.1})
    parents = dict.fromkeys(AREAS, "BIG") | dict.fromkeys(AREAS[:4], "TINY")
    registry.load("regions", made_up.regions(**parents, BIG="N", TINY="N"), compute=False)
    registry.load("population", rows.assign(population=PEOPLE), compute=False)
    registry.load("deaths", rows.assign(deaths=dead.ravel()), compute=False)
    registry.load("prevalence", asked[asked.region != AREAS[-1]])
    truth = {
        "life_expectancy_modelled": [longhand(each) for each in rates],
        "evsi_modelled": [longhand(m, 1 - p) for m, p in zip(rates, shares, strict=True)],
    }
    return registry, pd.DataFrame(truth, AREAS)


def test_every_area_has_a_figure_whose_interval_covers_the_truth(hamlets):
    registry, truth = hamlets
    assert registry.series("life_expectancy", region=AREAS).value.isna().all()
    for code in truth:
        found = registry.series(code, region=AREAS, age=0).set_index("region")
        assert found.value.count() == len(AREAS)
        assert 0.91 <= truth[code].between(found.ci_low, found.ci_high).mean() <= 0.995
        assert (found.value - truth[code]).std() < 0.9 * truth[code].std()


def test_an_area_where_nobody_was_asked_has_less_of_its_own(hamlets):
    shares = hamlets[0].series("model_own_share", measure="m", age=0, region=AREAS)
    assert shares.region[shares.value.idxmin()] == AREAS[-1]


def test_a_small_parent_is_passed_over(hamlets):
    for region, parent in ((AREAS[2], "N"), (AREAS[9], "BIG")):
        table = hamlets[0].explain("evsi_modelled", region=region, age=0).table
        assert set(table.parent) == {parent} and list(table.age) == AGES
        by_hand = longhand(table.parent_rate * np.exp(table.offset), table.weight)
        assert one(hamlets[0], "evsi_modelled", region=region).value == pytest.approx(by_hand)


def test_the_figures_of_an_area_with_two_deaths_are_withheld(hamlets):
    codes = ["life_expectancy_modelled", "evsi_modelled", "model_own_share"]
    assert hamlets[0].series(codes, region=AREAS[1], public=True).value.isna().all()
    assert hamlets[0].series(codes, region=AREAS, public=True).value.notna().mean() > 0.95


@pytest.mark.slow
def test_a_revision_reaches_siblings_and_a_missing_count_is_a_reason(lite):
    lite.configure({"small_areas.model": True})
    lite.load("regions", made_up.regions(A="P", B="P", C="P"))
    lite.load("population", made_up.population(["A", "B", "C"], people=500), compute=False)
    lite.load(
        "deaths", made_up.deaths(["A", "B", "C"], scale=0.01), made_up.deaths("P", scale=0.03)
    )
    before = one(lite, "life_expectancy_modelled", region="A")
    lite.load("deaths", made_up.deaths("B", scale=0.004), made_up.deaths("C", scale=0.016))
    assert one(lite, "life_expectancy_modelled", region="A").se > before.se

    lite.load("deaths", made_up.deaths("C", scale=np.where(np.array(AGES) == 20, np.nan, 0.016)))
    found = one(lite, "life_expectancy_modelled", region="C", age=65)
    assert np.isnan(found.value) and "missing" in found.flags
    lite.configure({"small_areas.model": False})
    assert lite.series("life_expectancy_modelled").empty


def test_one_blank_cell_or_other_bands_spoil_no_sibling(lite):
    codes = [f"A{n:02}" for n in range(40)]
    rows = made_up.table(codes)
    rows["deaths"] = np.random.default_rng(2).poisson(100 * np.tile(RATES, 40)).astype(float)
    rows.loc[7, "deaths"] = np.nan
    lite.configure({"small_areas.model": True})
    lite.load("regions", made_up.regions(**dict.fromkeys(codes, "P")), compute=False)
    lite.load("population", made_up.population(codes, people=100), compute=False)
    lite.load("deaths", rows, compute=False)
    broad = made_up.table("P", ages=[0, 25, 45, 65, 85], measure="gali", prevalence=0.2, n=4000)
    lite.load("prevalence", broad, made_up.prevalence("A01", prevalence=0.5, n=2000))

    life = lite.series("life_expectancy_modelled", age=0).set_index("region").value
    assert np.isnan(life.pop("A00")) and (life - longhand(RATES)).abs().max() < 2.5
    assert lite.series("model_own_share", measure="").value.max() < 0.5
    healthy = lite.series("evsi_modelled", age=0).set_index("region").value / life
    assert (healthy["A01"], healthy["A02"]) == pytest.approx((0.5, 0.8), abs=0.01)
