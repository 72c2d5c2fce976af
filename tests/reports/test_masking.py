"""What the registry withholds, no part of a report gives away. All data here are invented."""

import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

import evsi
from tests import made_up
from tests.made_up import AGES, RATES, SHARES
from tests.reports.reading import cells, figure, html_text, report_of, rows, section, section_of

SURVIVAL = "Survival, in total and free of disability"

# Flags some of every kind of figure, the latest and the highest among them.
WITHHOLD = """
update results set flags = ltrim(flags || ',confidential', ',')
where flags not like '%confidential%' and (
    region = 'D02' or cause = 'cancer' or subgroup = 'high income' or state like 'dependent%'
    or (sex = 'male' and year = 2023) or (indicator = 'prevalence' and age = 55)
)
"""
SCRAMBLE = """
update results set value = 3 * value + 7, se = 2 * se, ci_low = ci_low - 5, ci_high = ci_high + 99
where flags like '%confidential%'
"""


@pytest.mark.slow
def test_a_report_is_the_same_whatever_the_withheld_values(demo_db, demo, tmp_path):
    """So nothing in it, be it a sentence, a chart's scale or a ranking, depends on them."""
    copy, pages = shutil.copy(demo_db, tmp_path / "copy.db"), []
    for statement in (WITHHOLD, SCRAMBLE):
        with closing(sqlite3.connect(copy)) as connection, connection:
            assert connection.execute(statement).rowcount > 1000
        with evsi.open(copy) as registry:
            pages.append(report_of(registry, "DEMO").html())
    assert pages[0] == pages[1] != demo("en").html()


@pytest.fixture(scope="module")
def few(tmp_path_factory, empty_file):
    """Three regions, with few deaths from a cause, few disabled at 30, and few deaths at 10."""
    years, regions, ages = [2019, 2020], ["by-cause", "disabled", "young-deaths"], np.array(AGES)
    deaths = [
        made_up.deaths(regions, 2019, cause="all"),
        made_up.deaths(regions[:2], scale=0.9, cause="all"),
        made_up.table(regions[2], deaths=np.where(ages == 10, 2, 50_000 * RATES), cause="all"),
    ]
    for cause, count in {"rare": 0.1, "second": 2000 * RATES, "common": 20_000 * RATES}.items():
        deaths.append(made_up.table("by-cause", years, deaths=count, cause=cause))
    disabled = made_up.prevalence("disabled", prevalence=np.where(ages == 30, 2 / 400, SHARES))
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("few"))) as registry:
        registry.load("population", made_up.population(regions, years), compute=False)
        registry.load("deaths", pd.concat(deaths), compute=False)
        registry.load("prevalence", pd.concat([disabled, made_up.prevalence("young-deaths")]))
        yield registry


def test_a_rare_cause_has_neither_gain_nor_contribution(few):
    report = report_of(few, "by-cause", sections=["change", "causes"])
    by_cause = figure(report, "Change in life expectancy at birth, by cause of death")
    for chart in (*section(report, "causes").figures, by_cause):
        # The second smallest goes too, or the first could be found from the total.
        for cause in ("rare", "second"):
            (withheld,) = cells(chart.tables[0], cause)
            assert (withheld.text, withheld.interval, withheld.marks()) == (":", "", "c")
        assert cells(chart.tables[0], "common")[0].known


def test_a_survival_curve_skips_a_withheld_prevalence(few):
    (table,) = figure(section_of(few, "health", "disabled"), SURVIVAL).tables
    assert [cell.known for cell in cells(table, "30–34")] == [True, False]
    assert [cell.known for cell in cells(table, "35–39")] == [True, True]


def test_a_survival_curve_joins_bands_with_few_deaths(few):
    (table,) = figure(section_of(few, "health", "young-deaths"), SURVIVAL).tables
    assert [row[0] for row in rows(table)[:4]] == ["0–4", "5–9", "10–19", "20–24"]


def test_revisions_do_not_reprint_what_is_now_withheld(lite):
    lite.load("population", made_up.population("A", [2019, 2020]), compute=False)
    lite.load("deaths", made_up.deaths("A", 2019), made_up.deaths(scale=0.9))
    lite.release("first")
    published = lite.series("life_expectancy", year=2020, age=65).value.item()
    lite.configure({"disclosure.min_count": 16_000})
    assert lite.series("life_expectancy", year=2020, age=65, public=True).value.isna().all()
    text = html_text(report_of(lite).html())
    assert "Withdrawn: " in text
    assert f"{published:.2f}" not in text


def test_a_mean_goes_with_a_withheld_age_group(demo_db, tmp_path):
    copy = shutil.copy(demo_db, tmp_path / "copy.db")
    with closing(sqlite3.connect(copy)) as connection, connection:
        connection.execute(
            "update results set flags = 'confidential' "
            "where indicator = 'linked_prevalence' and cause = 'cancer' and age = 45"
        )
    with evsi.open(copy) as registry:
        women, _ = section(
            report_of(registry, "DEMO", sections=["morbidity"]), "morbidity"
        ).tables()
    assert [cell.known for cell in cells(women, "Cancer")] == [True, False, True, True, False]


def test_a_small_transition_is_withheld_and_no_total_shown(lite):
    fates = {"healthy": 40, "dependent": 3, "dead": 11, "unknown": 25}
    later = [state for state, count in fates.items() for _ in range(count)]
    waves = [
        pd.DataFrame({"person": range(len(later)), "year": year, "age": age, "state": state})
        for year, age, state in ((2018, 70, "healthy"), (2020, 72, later))
    ]
    lite.load("panel", pd.concat(waves).assign(region="A", sex="female", measure="adl"))
    table = section_of(lite, "panel").blocks[-1]
    assert rows(table)[1] == ["Free of disability", "40", ":", ":", "25"]
