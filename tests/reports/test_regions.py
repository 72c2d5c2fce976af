"""Regions that change, groupings, maps, and parents of very many. All data here are invented."""

import shutil

import pandas as pd
import pytest

import evsi
from evsi.demo.boundaries import geojson
from reports.sections import region_charts
from tests import made_up
from tests.made_up import RATES, longhand
from tests.reports.reading import (
    html_text,
    load_regions,
    report_of,
    rows,
    section,
    topics,
)

LEVELS = {"A": 1.2, "B": 0.8, "AB": 1, "C": 1.4, "D": 0.7}
YEARS = {"A": [2019], "B": [2019], "AB": [2020], "C": [2019, 2020], "D": [2019, 2020]}


@pytest.fixture(scope="module")
def merged(tmp_path_factory, empty_file):
    """A and B become AB in 2020. AB and C are in the north, and D in the south."""
    folder = tmp_path_factory.mktemp("merged")
    with evsi.open(shutil.copy(empty_file, folder)) as registry:
        registry.configure({"life_table.a0": 0.1})
        regions = "region,name,parent,first_year,last_year,merged_into\nP,Whole,,,,\n"
        regions += "A,Ash,P,,2019,AB\nB,Birch,P,,2019,AB\nAB,Woods,P,2020,,\nC,Fen,P,,,\nD,Fen,P,,,"
        zones = "grouping,region,member,name\nzones,N,AB,North\nzones,N,C,North\nzones,S,D,South"
        for name, text in (("regions.csv", regions), ("groupings.csv", zones)):
            (folder / name).write_text(text)
            registry.load(name[:-4], folder / name, compute=False)
        (folder / "island.geojson").write_text(geojson(["AB", "C", "D"]))
        registry.load("boundaries", folder / "island.geojson", compute=False)
        people = [made_up.population(code, years) for code, years in YEARS.items()]
        deaths = [made_up.deaths(code, years, scale=LEVELS[code]) for code, years in YEARS.items()]
        registry.load("population", pd.concat(people), compute=False)
        registry.load("deaths", pd.concat(deaths))
        yield registry


def test_a_parent_maps_and_ranks_the_regions_of_its_last_year(merged):
    report = report_of(merged, "P")
    regions = section(report, "regions")
    drawn, ranking = regions.figures
    assert [point.label for point in ranking.panels[0].points] == ["Fen (D)", "Woods", "Fen (C)"]
    assert "Woods was formed in 2020 from Ash and Birch" in regions.blocks[0].text
    assert drawn.panels[0].svg in report.html()
    assert rows(drawn.tables[0])[2] == ["Woods", f"{longhand(RATES):.1f}"]
    assert report.chart_png().startswith(b"\x89PNG")


def test_a_region_that_has_ended_is_compared_on_the_map_of_its_day(merged):
    report = report_of(merged, "A", sections=["regions"])
    assert "Ash existed until 2019, and is now part of Woods." in report.first_page.note
    ranked = section(report, "regions").figures[-1].panels[0].points
    assert [point.label for point in ranked] == ["Fen (D)", "Birch", "Ash", "Fen (C)"]


def test_a_group_has_a_report_like_any_region(merged):
    report = report_of(merged, "N", sections=["regions", "groupings"])
    assert report.first_page.indicators[0].figures[0].value.text == f"{longhand(1.2 * RATES):.1f}"
    members, groups = (section(report, t).figures[-1].tables[0] for t in ("regions", "groupings"))
    assert [row[0] for row in (*rows(members), *rows(groups))] == ["Fen", "Woods", "North", "South"]
    assert "groupings" in topics(report_of(merged, "P", sections=["groupings"]))


def test_very_many_regions_give_their_spread_and_the_two_ends(lite, monkeypatch):
    monkeypatch.setattr(region_charts, "MOST_LISTED", 6)
    monkeypatch.setattr(region_charts, "ENDS", 2)
    load_regions(lite, [f"Area {number}" for number in range(9)], years=(2020,))
    report = report_of(lite, "R3", sections=["regions"])
    spread, ends = section(report, "regions").figures  # and, without boundaries, no map
    assert sum(point.value for point in spread.panels[0].points) == 9
    listed = [[point.label[-1] for point in panel.points] for panel in ends.panels[:2]]
    assert listed == [["0", "1", "3"], ["7", "8"]]
    assert "Area 5" not in html_text(report.html())
