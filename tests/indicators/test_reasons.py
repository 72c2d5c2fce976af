"""A reason reaches every figure that rests on its cause, and no other. All data are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.made_up import AGES, RATES, longhand, one, prevalence, regions, table
from tests.pyramid import PEOPLE, deaths, population

AT_50 = np.array(AGES) == 50
OF_A_TABLE = ["life_expectancy", "evsi", "evsi_share", "years_in_state", "hospital_days"]
OF_A_TABLE += ["hospital_ratio", "life_expectancy_gain", "evsi_gain", "hospital_days_change"]
# For each region: a multiple of the usual people, and of the usual deaths.
REASONS = {
    "impossible": (100, 4),
    "small_population": (0.004, 0.004),
    "missing": (1, np.where(AT_50, np.nan, 1)),
    "empty_band": (1 - AT_50, 1 - AT_50),
    "deaths_exceed_population": (np.where(AT_50, 0.001, 1), 1),
}


def load_places(registry):
    """In `whole`, the cause has all the deaths, days and disability at 50. In `over`, it has more.

    No file can say so: the cause's counts are those of the two regions of `over`.
    """
    places = {f"R_{name}": (*scales, 0.3) for name, scales in REASONS.items()}
    places["whole"] = 1, 1, np.where(AT_50, 1, 0.3)
    files = {"population": [], "deaths": [], "hospital-days": [], "prevalence": []}
    for name, (people, dead, share) in places.items():
        files["population"].append(population(name, people=50_000 * people))
        for cause, part in (("all", 1), ("x", share)):
            files["deaths"].append(deaths(name, cause=cause, scale=dead * part))
            files["hospital-days"].append(table(name, cause=cause, days=PEOPLE * people * part))
            files["prevalence"].append(prevalence(name, cause=cause, scale=part))
    files["population"].append(population("over"))
    files["deaths"] += [deaths("over", cause="all"), deaths("over", cause="x", scale=0.3)]
    parts = table(["A", "B"], cause="x", days=PEOPLE * np.where(AT_50, 0.51, 0.1))
    files["hospital-days"] += [table("over", cause="all", days=PEOPLE), parts]

    tree = regions(A="over", B="over").assign(whole=["", "", "true"])
    registry.load("regions", tree, compute=False)
    for kind, tables in files.items():
        registry.load(kind, pd.concat(tables), compute=False)
    registry.configure({"life_table.a0": 0.1, "disclosure.min_count": 0})


@pytest.mark.parametrize("reason", REASONS)
def test_a_table_with_a_reason_gives_no_figure_in_any_family(filled, reason):
    registry = filled(load_places)
    rows = registry.series(OF_A_TABLE, region=f"R_{reason}", age=0)
    assert set(rows.indicator) == set(OF_A_TABLE)
    assert rows[["value", "se", "ci_low", "ci_high"]].isna().all(axis=None)
    assert all(reason in flags.split(",") for flags in rows["flags"])
    assert registry.sql(f"SELECT * FROM life_tables WHERE region = 'R_{reason}'").empty


def test_a_cause_may_be_all_of_a_band_but_no_more(filled):
    registry, kept = filled(load_places), np.where(AT_50, 0, 0.7)
    rows = registry.series(region="whole", cause="x")
    assert rows.value.notna().all() and set(rows["flags"]) == {""}
    found = one(registry, "hospital_days_cause_deleted", region="whole")
    assert found.value == approx(longhand(kept * RATES, kept))
    over = registry.series("hospital_days_change", region="over").set_index("age")["flags"]
    assert over.to_dict() == {0: "cause_exceeds_total", 45: "cause_exceeds_total", 65: ""}


def test_groups_with_published_tables_and_no_population_give_no_slope(lite):
    ranks = {"subgroup": ["low", "high"], "scale": "income", "rank": [1, 2]}
    lite.load("subgroups", pd.DataFrame(ranks), compute=False)
    tables = (
        table(subgroup=group, survivors=np.exp(-risk * RATES.cumsum()))
        for group, risk in (("low", 5), ("high", 4))
    )
    lite.load("life-table", pd.concat(tables))
    found = one(lite, "life_expectancy_sii")
    assert np.isnan(found.value) and "missing" in found.flags and "undefined" not in found.flags
