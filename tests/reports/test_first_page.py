"""The first page, against figures worked out apart from it. All data here are invented."""

import numpy as np
import pandas as pd
import pytest

from tests import made_up
from tests.made_up import AGES, RATES, SHARES, longhand
from tests.reports.cases import FIVE_YEARS
from tests.reports.reading import (
    first_page_of,
    html_text,
    load_years,
    pdf_pages,
    plain,
    report_of,
    rows,
    section,
    section_of,
)


def test_key_figures_have_their_change_and_share(cases):
    first = first_page_of(cases, "improving")
    life, healthy = longhand(0.8 * RATES), longhand(0.8 * RATES, 1 - 0.5 * SHARES)
    changes = life - longhand(RATES), healthy - longhand(RATES, 1 - SHARES)
    figures = [indicator.figures[0] for indicator in first.indicators]
    assert [each.value.text for each in figures] == [f"{life:.1f}", f"{healthy:.1f}"]
    assert [each.change for each in figures] == [f"+{x:.1f} since 2010" for x in changes]
    assert figures[1].share == f"{healthy / life:.0%} of life"
    assert first.headline == (
        "For women, life expectancy has risen since 2010, and more of life is free of disability"
    )


def test_five_periods_are_read_along_a_line(cases):
    report = report_of(cases, "five-years", sections=["verdict"])
    life = [longhand(level * RATES) for level in FIVE_YEARS.values()]
    along = 4 * np.polyfit(list(FIVE_YEARS), life, 1)[0]
    assert f"{along:.1f}" != f"{life[-1] - life[0]:.1f}"
    assert report.first_page.indicators[0].figures[0].change == f"Trend +{along:.1f} since 2016"
    (table,) = section(report, "verdict").tables()
    assert rows(table)[0] == ["At birth, 2016 to 2020, along a line through 5 periods"]
    assert rows(table)[1][2] == f"+{along:.1f}"


def test_a_small_survey_is_no_finding(cases):
    report = report_of(cases, "small-survey", sections=["verdict"])
    assert report.first_page.headline.endswith("disability-free years show no clear trend")
    assert report.first_page.indicators[1].figures[0].change == "No clear change since 2010"
    assert rows(next(section(report, "verdict").tables()))[1][1] == "Inconclusive"


def test_sexes_that_move_apart_get_a_sentence_each(cases):
    assert first_page_of(cases, "lives-apart").headline == (
        "For women, life expectancy has risen since 2010. "
        "For men, life expectancy has fallen since 2010"
    )


def test_a_shared_rise_is_said_once_and_each_sex_s_health_after_it(cases):
    assert first_page_of(cases, "health-apart").headline == (
        "Life expectancy has risen since 2010; disability-free years gained ground for women "
        "and lost ground for men"
    )


def test_a_caveat_stands_beside_the_figure_that_it_can_move(cases):
    first = first_page_of(cases, "no-sample-size")
    assert first.caveats == ["Provisional: the source may revise it."]
    life, healthy = (" ".join(each.caveats) for each in first.indicators)
    assert not life and "sample size is unknown" in healthy


def test_it_says_when_closing_with_the_population_would_matter(lite):
    deaths = 50_000 * RATES
    open_at_75 = [*deaths[:-3], deaths[-3:].sum()]
    lite.load("population", made_up.population(), compute=False)
    lite.load("deaths", made_up.table(ages=AGES[:-2], deaths=open_at_75))
    report, before = report_of(lite, sections=[]), made_up.one(lite, "life_expectancy").value
    lite.configure({"life_table.closure": "population"})
    change = before - made_up.one(lite, "life_expectancy").value
    told = f"would {'lower' if change > 0 else 'raise'} life expectancy by up to {abs(change):.1f}"
    assert told in plain(pdf_pages(report.pdf())[0].extract_text())
    assert "by up to" not in html_text(report_of(lite, sections=[]).html())


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_demo_s_first_page_holds_its_finding_figures_chart_and_points(demo, demo_pdf, language):
    first, text = demo(language).first_page, plain(pdf_pages(demo_pdf(language))[0].extract_text())
    assert len(first.points) == len(demo(language).main_points) == 5
    for part in (first.headline, first.chart.title, *first.caveats, first.points[-1]):
        assert "".join(part.split()) in text.replace(" ", "")


def test_a_note_speaks_of_bands_only_where_they_can_be_seen(demo):
    report = demo("en")
    assert "too narrow to show" in report.first_page.chart.note
    assert "Shaded bands" not in report.first_page.chart.note
    assert "Shaded bands" in section(report, "trends").figures[-1].note


def test_english_never_says_evsi(demo):
    assert "EVSI" not in html_text(demo("en").html())


def test_a_catch_all_is_never_the_cause_to_remove(lite):
    names = ["Other diseases", "All other causes", "Autres maladies", "Resto", "Otitis"]
    shares = dict(zip("vwxyz", (0.24, 0.22, 0.2, 0.18, 0.1), strict=True))
    load_years(lite, {2020: 1}, compute=False)
    lite.load("causes", pd.DataFrame({"cause": list(shares), "name": names}), compute=False)
    lite.load("deaths", pd.concat(made_up.deaths(scale=x, cause=c) for c, x in shares.items()))
    causes = section_of(lite, "causes")
    assert "“Otitis”" in causes.main_points[0]
    assert [row[0] for row in rows(causes.figures[0].tables[0])] == ["Otitis", *names[:-1]]


def test_unchecked_parts_are_a_caveat_of_the_first_page(lite):
    lite.load("regions", made_up.regions(A="P", B="P"), compute=False)
    lite.load("population", made_up.population("P", people=100_000), compute=False)
    lite.load("deaths", made_up.deaths(["A", "B"]))
    caveats = first_page_of(lite, "P").every_caveat
    assert any("may not cover the same area" in caveat for caveat in caveats)
