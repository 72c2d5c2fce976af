"""Small areas and pooled periods, across mergers and splits. All data here are invented."""

import shutil

import pandas as pd
import pytest

import evsi
from tests import made_up
from tests.reports.reading import report_of, rows, section

REGIONS = """region,name,parent,first_year,last_year,merged_into,split_from
P,Whole,,,,,
A,Ash,P,,2020,AB,
B,Birch,P,,2020,AB,
AB,Woods,P,2021,,,
C,Cove,P,,,,
D,Dale,P,,,,
E,Eyot,P,,2020,S2,
S,Shire,P,,2020,,
S1,East,P,2021,,,S
S2,West,P,2021,,,S
"""
BEFORE, AFTER = [2018, 2019, 2020], [2021]
YEARS = {
    **dict.fromkeys(["A", "B", "E", "S"], BEFORE),
    **dict.fromkeys(["AB", "S1", "S2"], AFTER),
    **dict.fromkeys(["C", "D"], BEFORE + AFTER),
}
PEOPLE = {"B": 40, "D": 200}  # a band: too few for any life table, and for that of one year


@pytest.fixture(scope="module")
def changed(tmp_path_factory, empty_file):
    folder = tmp_path_factory.mktemp("changed")
    (folder / "regions.csv").write_text(REGIONS)
    sizes = {code: PEOPLE.get(code, 50_000) for code in YEARS}
    people = [made_up.population(code, YEARS[code], people=n) for code, n in sizes.items()]
    deaths = [made_up.deaths(code, YEARS[code], scale=n / 50_000) for code, n in sizes.items()]
    with evsi.open(shutil.copy(empty_file, folder)) as registry:
        registry.configure({"small_areas.model": True, "life_table.periods": [1, 3]})
        registry.load("regions", folder / "regions.csv", compute=False)
        registry.load("population", pd.concat(people), compute=False)
        registry.load("deaths", pd.concat(deaths))
        yield registry


def test_a_former_small_area_is_shown_in_its_own_years(changed):
    report = report_of(changed, "B", sections=["regions", "small-areas"])
    assert section(report, "regions").figures[-1].unit.endswith("2020")
    areas = section(report, "small-areas")
    assert "these 6 areas" in areas.blocks[0].text
    assert areas.figures[-1].unit.startswith("Years, 2020;")
    (published,) = changed.series(
        "life_expectancy_modelled", region="B", year=2020, year_from=2020, age=0, public=True
    ).value
    assert float(dict(rows(areas.figures[-1].tables[0]))["Birch"]) == pytest.approx(
        published, abs=0.051
    )


def test_a_new_area_is_ranked_over_a_period_that_it_has(changed):
    regions = section(report_of(changed, "S1", sections=["regions"]), "regions")
    assert regions.main_points[0].startswith("In 2021, life expectancy at birth for women was")


def test_a_past_is_claimed_only_for_a_merger_of_whole_areas(changed):
    note = report_of(changed, "S2", sections=["gaps"]).first_page.note
    assert note.startswith("West was formed in 2021, in part from Eyot. West was split from Shire")
