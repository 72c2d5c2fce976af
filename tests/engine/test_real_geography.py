"""The real maps of France, England and Scotland. Their deaths are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from registry.analysis.snapshot import snapshot
from registry.domain import derive
from registry.domain.kinds import KINDS
from registry.store import facts
from tests import shared

BANDS = pd.DataFrame({"age": ["0-44", "45-64", "65-79", "80+"], "rate": [1e-3, 5e-3, 0.02, 0.12]})


def table(name):
    return pd.read_csv(shared.path(f"data/geography/{name}.csv"), dtype=str).fillna("")


def invented(places, people):
    """`places` have a region and a year."""
    rows = places.assign(sex="female", population=people).merge(BANDS, how="cross")
    return rows.assign(deaths=np.random.default_rng(0).poisson(rows.population * rows.rate))


def load_counts(registry, rows):
    for kind in ("population", "deaths"):
        columns = ["region", "year", "sex", "age", kind]
        registry.load(kind, rows[columns], compute=False)


def test_insees_regions_from_its_departments_on_both_maps(lite):
    departments = table("france_departments")
    file = shared.path("data/native/estim-pop-dep-sexe-aq-1975-2021.xlsx")
    lite.load("population", file, sheets=["2014", "2015", "2016", "2017"], compute=False)
    for year in (2015, 2016):
        columns = {
            "department": "member",
            f"region_{year}": "region",
            f"region_{year}_name": "name",
        }
        grouping = departments[list(columns)].rename(columns=columns).assign(grouping=f"map{year}")
        lite.load("groupings", grouping, prefix={"region": "R"}, compute=False)

    expected = table("france_expected_regions").astype({"year": int, "population": float})
    expected = expected.assign(region="R" + expected.region)
    expected["age"] = expected.age.str.extract(r"(\d+)").astype(int)
    with snapshot(lite.database) as snap:
        geography = snap.classifications.geography
        assert [len(regions) for regions in geography.groupings.values()] == [22, 13]
        current = facts.current_slices(snap.connection, ["population"])
        people = derive.places(
            facts.counts(snap.connection, KINDS["population"], facts.held(current, geography)),
            geography,
        )
    found = people.keys.frame(categorical=False).merge(
        pd.Series(people.ages, name="age"), how="cross"
    )
    found = found.assign(found=people.values.ravel())
    both = expected[expected.region.isin(geography.totals)].merge(found, how="left")
    assert both.region.nunique() >= 13
    assert both.found.tolist() == both.population.tolist()

    # An old region lies within one new region, so INSEE's figures also check the old map.
    merged = departments.groupby("region_2015").region_2016.first().add_prefix("R")
    old = found.assign(region=found.region.map("R" + merged)).query("sex != 'all'")
    old = old.groupby(["region", "year", "sex", "age"], as_index=False).found.sum()
    again = both.drop(columns="found").merge(old, how="left")
    assert again.found.tolist() == both.population.tolist()


def test_englands_changes_of_2019_to_2023(lite):
    districts, changes = table("england_districts"), table("england_changes")
    changes = changes.astype({"year": int})
    mergers = changes[changes.change == "merger"]
    parents = dict.fromkeys(districts.region, "ENG") | {"ENG": ""}
    for row in districts.itertuples():
        parents[row.district_2018] = row.county_2018 or row.region
        parents |= {row.county_2018: row.region} if row.county_2018 else {}
    for row in mergers.sort_values("year").itertuples():
        county = parents[row.old]
        is_district = row.new.startswith("E07") or county.startswith("E12")
        parents.setdefault(row.new, county if is_district else parents[county])
    regions = pd.DataFrame({"parent": parents}).assign(
        name="",
        first_year=mergers.groupby("new").year.first(),
        last_year=changes.set_index("old").year - 1,
        merged_into=mergers.set_index("old").new,
    )
    lite.load("regions", regions.rename_axis("region").reset_index())

    def in_year(year):
        codes = districts.district_2018
        for _, merged in mergers[mergers.year <= year].groupby("year"):
            codes = codes.replace(dict(zip(merged.old, merged.new, strict=True)))
        return pd.DataFrame({"region": codes.unique(), "year": year})

    places = pd.concat(map(in_year, (2018, 2020, 2023)))
    assert places.groupby("year").size().tolist() == [326, 314, 296]
    load_counts(lite, rows := invented(places, 30_000))
    lite.compute()
    tables = lite.sql("SELECT * FROM life_tables").groupby(["region", "year"]).deaths.sum()
    assert tables["ENG"].tolist() == rows.groupby("year").deaths.sum().tolist()
    on_last_map = dict(zip(districts.district_2018, districts.district_2023, strict=True))
    first = rows[rows.year == 2018]
    restated = first.groupby(first.region.map(on_last_map)).deaths.sum()
    assert tables.xs(2018, level="year")[restated.index].tolist() == restated.tolist()
    assert not [line for line in lite.status().missing if "EVSI, prevalence" not in line]


@pytest.mark.slow
def test_scotlands_councils_boards_and_deciles(lite):
    zones = table("scotland_data_zones").astype({"population_2014": int, "simd16_rank": int})
    zones["decile"] = "D" + (1 + (zones.simd16_rank - 1) * 10 // len(zones)).astype(str)
    parents = dict(zip(zones.data_zone, zones.council, strict=True))
    parents |= dict.fromkeys(zones.council, "SCO") | {"SCO": ""}
    lite.load(
        "regions", pd.DataFrame({"region": parents.keys(), "name": "", "parent": parents.values()})
    )
    for grouping, member in (("health_board", "council"), ("decile", "data_zone")):
        rows = pd.DataFrame(
            {"grouping": grouping, "region": zones[grouping], "member": zones[member]}
        )
        assert not lite.load("groupings", rows).loads[0].warnings
    places = pd.DataFrame({"region": zones.data_zone, "year": 2014})
    load_counts(lite, rows := invented(places, zones.population_2014 / len(BANDS)))
    lite.compute()

    tables = lite.sql("SELECT * FROM life_tables").groupby("region")[["deaths", "exposure"]].sum()
    assert tables.exposure["SCO"] == approx(5_347_600)
    dead = zones.assign(deaths=zones.data_zone.map(rows.groupby("region").deaths.sum()))
    for hierarchy, size in (("council", 32), ("health_board", 14), ("decile", 10)):
        expected = dead.groupby(hierarchy).deaths.sum()
        assert len(expected) == size
        assert tables.deaths[expected.index].tolist() == expected.tolist()
