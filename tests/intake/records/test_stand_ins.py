"""Dates to come, and dates and lengths that stand for unknown ones. All records are invented."""

from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.intake.records.counting import command, deaths, nonzero, refused, stays, warnings

MEANING = Path(__file__).parents[2] / "cases" / "meaning"
SOON = date.today() + timedelta(3)


def test_a_death_to_come_is_refused():
    said = refused(MEANING / "future-death.csv", set={})
    assert "row 3, column death_date: the date is in the future" in said and "2032" not in said
    assert nonzero(deaths(MEANING / "future-death.csv", set={}, years="2022"), "age") == {"82": 1}


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("deaths", f"age,year\n80,{SOON.year + 1}"),
        ("deaths", f"age,year,death_month,death_day\n80,{SOON:%Y,%m,%d}"),
        ("deaths", f"birth_date,year\n{SOON},{date.today().year}"),
        ("hospital-days", f"age,admission_date,days\n80,{SOON},2"),
        ("hospital-days", "age,admission_date,days\n80,2020-01-01,29999"),
        ("hospital-days", f"age,year,days\n80,{SOON.year + 1},2"),
    ],
)
def test_no_date_is_to_come(kind, text):
    assert "in the future" in refused(text, kind)


def test_an_open_stay():
    file = MEANING / "open-stay.csv"
    row = next(n for n, line in enumerate(file.read_text().split(), 1) if "2099" in line)
    for options in ({}, {"year_of": "admission"}, {"year_of": "admission", "years": "2022"}):
        said = refused(file, "hospital-days", set={}, **options)
        assert f"row {row}, column discharge_date: the date is in the future" in said
    assert stays(file, set={}, year_of="admission", lenient=True).rows.days.sum() == 396
    assert stays(file, set={}, years="2022").rows.days.sum() == 408


def test_an_open_stay_whose_stand_in_has_passed():
    text = (MEANING / "open-stay.csv").read_text().replace("2099", "2024")
    assert "1 stay far longer than any other" in warnings(stays(text, set={}, year_of="admission"))


def test_a_default_date_of_birth(lite):
    command(lite, f"population '{MEANING}/default-birth-population.csv'")
    file = MEANING / "default-birth-deaths.csv"
    said = command(lite, f"deaths '{file}' --records")
    assert "12 records share" in said and "--recode birth_date:2000-01-01=unknown" in said
    lite.load("deaths", file, records=True, recode={"birth_date": {"2000-01-01": "unknown"}})
    found = lite.sql("SELECT value FROM series WHERE indicator = 'life_expectancy' AND age = 0")
    assert found.value.round(2).tolist() == [82.14]


@pytest.mark.parametrize(
    ("header", "born"),
    [("dob", "01JAN2000:00:00:00"), ("birth_year,birth_month,birth_day", "2000,1,1")],
)
def test_a_stand_in_is_recoded_in_any_spelling(header, born):
    text = f"{header},year\n" + f"{born},2020\n" * 9 + f"{born.replace('2000', '1940')},2020"
    assert "birth_date:2000-01-01=unknown" in warnings(deaths(text))
    table = deaths(text, recode={"birth_date": {"2000-01-01": "unknown"}})
    assert nonzero(table, "age") == {"80": 10}


@pytest.mark.parametrize("day", ["01-01", "06-15"])
def test_births_known_only_by_their_year_are_no_stand_ins(day):
    rows = "".join(f"{year}-{day},2020\n" * 30 for year in range(1930, 1960))
    assert "share" not in warnings(deaths(f"dob,year\n{rows}"))


def test_the_birth_of_a_patient_who_often_stays_is_not_shown():
    table = stays("dob,year,days\n" + "1951-03-17,2020,1\n" * 150)
    assert "1951" not in str(table.notes)


def test_a_confirmed_date_is_not_warned_of_again():
    text = "age,dod\n" + "70,2020-02-06\n" * 9
    assert "share the death_date 2020-02-06" in warnings(deaths(text))
    table = deaths(text, confirm="records_shared_date:death_date:2020-02-06")
    assert "share" not in warnings(table)
