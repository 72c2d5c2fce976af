"""Death rates, the social gradient, small areas, and a family that no section knows.

All data here are invented.
"""

import shutil
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import evsi
from registry.domain.words import Words
from registry.indicators import catalogue
from reports.sections import outline
from tests import made_up
from tests.made_up import RATES, longhand
from tests.reports.reading import (
    cells,
    figure,
    html_text,
    plain,
    report_of,
    rows,
    section,
)

# The European standard of 2013, on the bands of `made_up`.
STANDARD = np.array([10, 40, 55, 55, 55, 60, 60, 65, 70, 70, 70, 70, 65, 60, 55, 50, 40, 25, 25])
YEARS = range(2016, 2021)
INCOMES = {"q1": 1.4, "q2": 1.2, "q3": 1, "q4": 0.9, "q5": 0.7}


@pytest.fixture(scope="module")
def country(tmp_path_factory, empty_file):
    """Death rates fall by 2% a year. Half the deaths are from a catch-all, and 30% from cancer."""
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("country"))) as registry:
        registry.configure({"life_table.a0": 0.1})
        names = {"cause": ["o", "c", "h"], "name": ["Other causes", "Cancer", "Heart"]}
        registry.load("causes", pd.DataFrame(names), compute=False)
        ranks = {"subgroup": list(INCOMES), "scale": "income", "rank": range(1, 6)}
        registry.load("subgroups", pd.DataFrame(ranks | {"name": list("VWXYZ")}), compute=False)
        deaths = [
            made_up.deaths(
                "A", year, scale=share * 0.98 ** (year - 2020), cause=cause, subgroup="all"
            )
            for year in YEARS
            for cause, share in {"all": 1, "o": 0.5, "c": 0.3, "h": 0.2}.items()
        ]
        deaths += [made_up.deaths(scale=x, cause="all", subgroup=q) for q, x in INCOMES.items()]
        people = [made_up.population("A", YEARS, subgroup="all")]
        people += [made_up.population(subgroup=code) for code in INCOMES]
        registry.load("population", pd.concat(people), compute=False)
        registry.load("deaths", pd.concat(deaths))
        yield registry


@pytest.fixture(scope="module")
def report(country):
    return report_of(country)


def test_the_leading_cause_is_a_specific_one_with_its_trend_and_standard(report):
    deaths, rate = section(report, "deaths"), 1e5 * STANDARD @ RATES / STANDARD.sum()
    assert plain(deaths.main_points[0]) == (
        f"“Cancer” was the leading cause of death in 2020, with a standardised rate of "
        f"{0.3 * rate:,.0f} per 100,000 for women. This rate fell by 2.0% a year from 2016 to 2020."
    )
    bars = figure(report, "Standardised death rates, by cause")
    assert [row[0] for row in rows(bars.tables[0])] == ["Cancer", "Heart", "Other causes"]
    assert "all ages; standard: European" in bars.unit
    assert cells(deaths.blocks[-1], "All causes")[0].text == "−2.0"


def test_premature_deaths_state_their_ages_and_why_none_is_called_avoidable(report):
    premature, young = section(report, "avoidable"), STANDARD[:-3]
    table = next(premature.tables())
    assert "ages 0 to 74; standard: European" in rows(table)[0][0]
    assert rows(table)[1][1] == f"{1e5 * young @ RATES[:-3] / young.sum():.1f}"
    assert premature.title == "Premature deaths"


def test_the_gradient_keeps_the_declared_order_and_gives_the_slope(report):
    gradient, life = section(report, "gradient"), [longhand(x * RATES) for x in INCOMES.values()]
    slope = np.polyfit([0.1, 0.3, 0.5, 0.7, 0.9], life, 1)[0]
    assert f"was {slope:.1f} years for women" in plain(gradient.main_points[0])
    assert [point.label for point in gradient.figures[0].panels[0].points] == list("VWXYZ")


def test_a_family_that_no_section_knows_gets_its_figures_and_method(country, monkeypatch):
    monkeypatch.setattr(
        outline, "TOPICS", {k: v for k, v in outline.TOPICS.items() if k != "causes"}
    )
    gains = replace(catalogue.family_of("evsi_gain"), method=Words("By magic.", "Par magie."))
    monkeypatch.setattr(outline, "catalogue", SimpleNamespace(FAMILIES=(gains,)))
    report = report_of(country, sections=["other"])
    (table,) = section(report, "other").tables()
    gain = longhand(0.7 * RATES) - longhand(RATES)
    assert cells(table, "Cancer · At birth")[0].text == f"{gain:.1f}"
    assert "By magic." in html_text(report.html())


def test_modelled_figures_are_marked_and_in_alphabetical_order(demo):
    areas = section(demo("en"), "small-areas")
    assert not areas.main_points
    for chart in areas.figures:
        assert "modelled" in chart.title.lower()
        for panel in chart.panels:
            assert panel.kind != "map" or "modelled" in panel.title
            labels = [point.label for point in panel.points]
            assert labels == sorted(labels) and "Larch" in labels
            assert all("modelled" in point.flags for point in panel.points if point.known)


def test_an_area_too_small_for_a_life_table_leads_with_its_modelled_figures(lite):
    lite.configure({"small_areas.model": True})
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    people = [made_up.population("A", people=200), made_up.population("B")]
    lite.load("population", pd.concat(people), compute=False)
    lite.load("deaths", pd.concat([made_up.deaths("A", scale=0.004), made_up.deaths("B")]))
    first = report_of(lite, "A", sections=["small-areas"]).first_page
    assert first.headline.startswith("Modelled life expectancy at birth is")
    assert any(caveat.startswith("Modelled") for caveat in first.every_caveat)
    assert not any(each.change for indicator in first.indicators for each in indicator.figures)
