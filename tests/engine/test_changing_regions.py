"""Regions that merge and split, and groupings laid over them."""

import io

import pandas as pd
import pytest
from pytest import approx

from registry.domain.errors import InputError
from tests import made_up
from tests.made_up import RATES, longhand, one
from tests.pyramid import deaths, population
from tests.shared import PROJECT

CASES = PROJECT / "tests/cases/figures"
MERGERS = {
    "undated": (CASES / "merge-regions.csv").read_text().split("\n", 1)[1].replace("\n", ",,,\n"),
    "dated": "P,P,,,,\nA,A,P,,2020,\nB,B,P,,2020,\nC,C,P,,,\nAB,AB,P,2021,,",
    "linked": "P,P,,,,\nA,A,P,,2020,AB\nB,B,P,,2020,AB\nC,C,P,,,\nAB,AB,P,2021,,",
    "nested": "P,P,,,,\nA,A,AB,,2020,\nB,B,AB,,2020,\nC,C,P,,,\nAB,AB,P,2021,,",
}


def rows(text):
    return pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)


def regions(text, link="merged_into"):
    return rows(f"region,name,parent,first_year,last_year,{link}\n{text}")


def groupings(text):
    return rows(f"grouping,region,member,first_year,last_year\n{text}")


def at_birth(registry, region):
    return registry.series("life_expectancy", region=region, age=0, sex="female").set_index("year")


def load_case(registry, name):
    registry.load("population", CASES / f"{name}-population.csv", compute=False)
    return registry.load("deaths", CASES / f"{name}-deaths.csv")


@pytest.mark.slow
@pytest.mark.parametrize("declared", MERGERS)
def test_a_parent_outlives_a_merger(lite, declared):
    lite.load("regions", regions(MERGERS[declared]))
    load_case(lite, "merge")
    parent = at_birth(lite, "P")
    assert parent.value.tolist() == approx([76.530, 76.530, 76.524, 76.524], abs=5e-4)
    assert set(parent["flags"].str.contains("boundaries_inferred")) == {declared == "undated"}
    assert len(at_birth(lite, "AB")) == (4 if declared in ("linked", "nested") else 2)
    status = lite.status()
    assert not [line for line in status.missing if "EVSI, prevalence" not in line]
    assert any("A ends in 2020" in line for line in status.hints) == (declared == "undated")
    explained = lite.explain("life_expectancy", region="P", year=2022, sex="female")
    assert explained.sums[0] == "Deaths: the sum of its regions (AB, C)."


def test_a_parent_outlives_a_split(lite):
    lite.load("regions", CASES / "split-regions.csv")
    told = lite.load("population", CASES / "split-population.csv").loads[0].warnings
    assert "for N, which the sum for P therefore leaves out" in told[0]
    lite.load("deaths", CASES / "split-deaths.csv")
    for declared in (CASES / "split-new-region.csv", regions("N,N,P,2021,,A", "split_from")):
        lite.load("regions", declared)
        assert at_birth(lite, "P").value.tolist() == approx([78.016, 78.020], abs=5e-4)
        assert at_birth(lite, "A")["flags"].str.contains("break").tolist() == [False, True]
        assert not at_birth(lite, "P")["flags"].str.contains("break").any()


def test_a_late_or_newly_covered_region_is_no_change_of_boundaries(lite):
    lite.load("regions", made_up.regions(A="P", B="P", C="P"))
    present = {2018: "AB", 2019: "BC", 2020: "ABC", 2021: "AB"}
    for kind, made in (("population", population), ("deaths", deaths)):
        lite.load(kind, pd.concat(made(list(codes), year) for year, codes in present.items()))
    assert at_birth(lite, "P").index.tolist() == [2020]


@pytest.mark.slow
def test_a_past_is_restated_through_a_chain_of_mergers(plain):
    chain = "A,A,P,,2018,AB\nB,B,P,,2018,AB\nAB,AB,P,2019,2019,ABC\nC,C,P,,2019,ABC\n"
    plain.load("regions", regions(chain + "ABC,ABC,P,2020,,\nD,D,P,,,\nP,P,,,,"))
    plain.load("groupings", groupings("zones,Z1,A,,\nzones,Z1,B,,\nzones,Z1,C,,\nzones,Z2,D,,"))
    plain.configure({"life_table.periods": [1, 3]})
    # In 2017 the publisher gives only the map of 2020.
    areas = {2017: {"ABC": 3}, 2018: {"A": 1, "B": 1, "C": 1}, 2019: {"AB": 2, "C": 1}}
    areas |= {2020: {"ABC": 3}}
    sizes = [(code, year, n) for year in areas for code, n in (areas[year] | {"D": 1}).items()]
    people = (population(code, year, people=50_000 * n) for code, year, n in sizes)
    plain.load("population", pd.concat(people), compute=False)
    dead = (deaths(c, year, scale=n + 1.2 * (c in ("A", "D"))) for c, year, n in sizes)
    plain.load("deaths", pd.concat(dead))
    for region, first, last, scale in [
        ("ABC", 2018, 2018, 4.2 / 3),
        ("ABC", 2018, 2020, 10.2 / 9),
        ("Z1", 2018, 2020, 10.2 / 9),
        ("Z1", 2017, 2017, 1),
        ("P", 2017, 2017, 5.2 / 4),
        ("P", 2018, 2020, 16.8 / 12),
    ]:
        found = one(plain, "life_expectancy", region=region, year=last, year_from=first)
        assert found.value == approx(longhand(scale * RATES))
        assert "break" not in found.flags


def test_a_group_follows_its_members_and_marks_the_break(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", made_up.regions(A="P", B="P", C="P"))
    lite.load("population", population(list("ABC"), [2019, 2020]), compute=False)
    lite.load("deaths", deaths(["A", "C"], [2019, 2020]), deaths("B", [2019, 2020], scale=2))
    zones = groupings("z,Z1,A,,\nz,Z1,B,,2019\nz,Z2,B,2020,\nz,Z2,C,,")
    loaded = lite.load("groupings", zones.assign(name=["North", "", "South", "South"]))
    first = at_birth(lite, "Z1")
    assert first.value.tolist() == approx([longhand(1.5 * RATES), longhand(RATES)])
    assert first["flags"].str.contains("break").tolist() == [False, True]
    assert not at_birth(lite, "P")["flags"].str.contains("break").any()
    assert loaded.changes.recomputed == 12  # the zones, what they divide, and the SMRs within it
    assert lite.sql("SELECT name FROM regions WHERE region = 'Z1'").name[0] == "North"
    assert len(lite.sql("SELECT * FROM groupings")) == 4
    lite.revert(loaded.loads[0].load_id)
    assert set(lite.series().region) == set("ABCP")


def test_declaring_one_region_leaves_the_others_alone(lite):
    lite.load("regions", made_up.regions(A="P", B="Q"))
    lite.load("population", population(list("ABC")), compute=False)
    lite.load("deaths", deaths(list("ABC")))
    lite.load("regions", regions("C,C,Q,,,"), compute=False)
    stale = set(lite.sql("SELECT region FROM series WHERE flags LIKE '%stale%'").region)
    assert "Q" in stale
    assert stale.isdisjoint("AP")


def test_a_stock_on_new_ground_does_not_close_the_year_before(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("regions", regions("A,A,,,,\nN,N,,2021,,A", "split_from"))
    stocks = pd.concat([population("A", 2020), population(["A", "N"], 2021, people=25_000)])
    lite.load("population", stocks.assign(basis="jan1"), compute=False)
    lite.load("deaths", deaths("A", 2020))
    assert one(lite, "life_expectancy", region="A").value == approx(longhand(RATES))


def test_what_would_count_twice_or_make_no_sense_is_refused(lite):
    lite.load("regions", made_up.regions(**{"11": "76", "34": "76", "75": "FR", "76": "FR"}))
    for kind, given, said in [
        ("groupings", groupings("z,Z1,11,,\nz,Z2,11,2020,"), '"11" would count twice'),
        ("groupings", groupings("z,Z1,11,,\nz,Z1,76,,"), '"11" would count twice'),
        ("groupings", groupings("z,11,75,,\nz,Z2,11,,"), "--prefix region=R"),
        ("groupings", groupings("z,11,75,,"), "--prefix region=R"),
        ("groupings", groupings("z,76,34,,"), '"76" would be two areas'),
        ("groupings", groupings("z,11,FR,,"), "part of itself"),
        ("groupings", groupings("z,Z1,11,2020,2019"), "before first_year"),
        ("regions", regions("11,Aude,76,,,\n11,Paris region,FR,,,"), "--prefix region=R"),
        ("regions", regions("11,Aude,76,,,34"), "merged_into needs it"),
        ("regions", regions("11,Aude,76,,2019,XX"), "not a known region"),
        ("regions", regions("11,Aude,76,,2019,N\nN,N,76,2022,,"), "year after last_year"),
    ]:
        with pytest.raises(InputError, match=said):
            lite.load(kind, given)
    assert len(lite.sql("SELECT * FROM loads")) == 1
