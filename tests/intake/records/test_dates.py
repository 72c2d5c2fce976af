"""Dates in their spellings, and the ages that they give."""

import random
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import pytest

from registry.intake.parsing.text import CellError
from registry.intake.reading import content
from registry.intake.records.dates import parse_date, without_time
from tests.intake.reading import written
from tests.intake.records.counting import deaths, nonzero, refused, stays, warnings

SPELLINGS = {
    19350310: "1935-03-10|1935/3/10|19350310|19350310.0|10/03/1935|10.3.1935|10031935|10MAR1935"
    "|10 mars 1935|March 10th, 1935|10 de marzo de 1935|10. März 1935|1935-03-10 23:59:59"
    "|1935-03-10T08:00:00+01:00|10/03/1935 8:05 PM|10MAR1935:08:00:00|193503100800",
    19350305: "5031935",
    20120120: "20012012|20120120",
    19350300: "1935-03|03/1935|19350300|19350399|00/03/1935|XX/03/1935|1935-03-??|mars 1935|193503",
    19350000: "1935|19350000|19359999|00001935|1935-00-10|1935-UNK-UNK",
    0: "|NA|unknown|00000000|99999999|0000-00-00|9999-12-31|00/00/0000|00000310",
}


@pytest.mark.parametrize("expected", SPELLINGS)
def test_spellings(expected):
    texts = SPELLINGS[expected].split("|")
    found = {text: parse_date(without_time(text), lambda: "dmy") for text in texts}
    assert found == dict.fromkeys(texts, expected)


@pytest.mark.parametrize("text", ["2021-02-29", "31/04/2020", "44197", "10/03/35", "Smith", "1-2"])
def test_what_is_no_date(text):
    with pytest.raises(CellError):
        parse_date(text, lambda: "dmy")


def test_an_order_that_the_file_does_not_show_is_asked_for():
    text = "birth_date,death_date\n03/04/1940,04/03/2020"
    assert "--dates dmy; if the month comes first, give --dates mdy" in refused(text)
    assert nonzero(deaths(text, dates="dmy"), "age") == {"79": 1}  # 3 April, 4 March
    assert nonzero(deaths(text, dates="mdy"), "age") == {"80": 1}


def test_one_date_far_down_the_file_shows_the_order(monkeypatch):
    monkeypatch.setattr(content.Content.blocks, "__defaults__", (64, None))
    text = "birth_date,death_date\n" + "03/04/1940,04/03/2020\n" * 20 + "01/13/1950,06/06/2020"
    table = deaths(text)
    assert nonzero(table, "age") == {"80": 20, "70": 1}
    assert "Dates are read as month, day, year." in table.notes


def test_a_file_with_both_orders_is_refused():
    text = "birth_date,death_date\n13/01/1940,14/01/2020\n01/15/1950,06/06/2020"
    assert "row 3, column birth_date: the cell is not a date" in refused(text)


def test_two_digits_will_do_for_a_death_but_never_for_a_birth():
    assert "--dates ymd" in refused("age,death_date\n80,21/03/20")
    for order, year in (("dmy", 2020), ("ymd", 2021)):
        assert set(deaths("age,death_date\n80,21/03/20", dates=order).rows.year) == {year}
    assert "any century" in refused("birth_date,death_date\n21/03/19,21/03/2020", dates="dmy")


@pytest.mark.parametrize(
    ("born", "died", "ages"),
    [
        ("1940-03-10", "2020-03-09", {"79": 1}),
        ("1940-03-10", "2020-03-10", {"80": 1}),
        ("1940-02-29", "2021-02-28", {"80": 1}),
        ("1940-02-29", "2021-03-01", {"81": 1}),
        ("2020-03-10", "2020-03-10", {"0": 1}),
        ("1940", "2020-02-01", {"79": 1}),
        ("1940", "2020-11-30", {"80": 1}),
        ("2020", "2020-01-02", {"0": 1}),
        ("1940-03", "2020-03-02", {"79": 1}),
        ("1940-03", "2020-03", {"79": 0.5, "80": 0.5}),
        ("1940", "2020", {"79": 0.5, "80": 0.5}),
        ("1908-01-01", "2020-06-01", {"110+": 1}),
    ],
)
def test_completed_age(born, died, ages):
    assert nonzero(deaths(f"birth_date,death_date\n{born},{died}"), "age") == ages


def test_a_stated_age_settles_what_the_dates_leave_open():
    text = (
        "birth_date,death_date,age\n1940,2020-02-01,80\n,2020-02-01,50\n1950-01-01,2020-02-01,465"
    )
    assert nonzero(deaths(text), "age") == {"80": 1, "50": 1, "70": 1}


def test_dates_in_three_columns():
    text = "ANAIS,MNAIS,JNAIS,ADEC,MDEC,JDEC\n1940,3,10,2020,3,9\n1940,3,10,2020,4,99"
    assert nonzero(deaths(text), "age") == {"79": 1, "80": 1}


def test_midnights_in_utc_are_warned_of():
    born = pd.to_datetime(["1990-03-10"]).tz_localize("Europe/Paris").tz_convert("UTC")
    assert "UTC" in warnings(deaths(pd.DataFrame({"birth_date": born, "year": 2020})))


def age_on(born, day):
    return day.year - born.year - ((day.month, day.day) < (born.month, born.day))


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d%m%Y", "%d%b%Y"])
def test_random_stays_and_deaths_against_a_count_by_hand(spelling, monkeypatch):
    monkeypatch.setattr(content.Content.blocks, "__defaults__", (2000, None))
    chance, lines, nights, dead = random.Random(spelling), [], Counter(), Counter()
    for _ in range(90):
        start = date(2019, 1, 1) + timedelta(chance.randrange(730))
        born = start - timedelta(chance.choice([0, 300, chance.randrange(36_000)]))
        end = start + timedelta(length := chance.choice([0, 1, 7, chance.randrange(900)]))
        lines.append(",".join(day.strftime(spelling) for day in (born, start, end)))
        dead[end.year, str(age_on(born, end))] += 1
        for day in (start + timedelta(i) for i in range(max(length, 1))):
            nights[day.year, str(age_on(born, day))] += 1
    file = written("\n".join(["born,admitted,discharged", *lines]))
    assert nonzero(stays(file, years="2019-2023"), "year", "age") == nights
    assert nonzero(deaths(file, rename={"discharged": "death_date"}), "year", "age") == dead


def test_six_digits_are_a_whole_date_in_the_order_given():
    file = Path(__file__).parents[2] / "cases" / "formats" / "six-digit-dates.csv"
    found = nonzero(deaths(file, set={}, dates="ymd"), "year", "age")
    assert found == {(2020, "79"): 2, (2020, "78"): 1}
    text = "age,dod\n70,250122\n70,50122\n"
    assert nonzero(deaths(text, dates="dmy"), "year", "age") == {(2022, "70"): 2}
    assert "two digits" in refused("age,dod\n70,220105\n70,200105\n")


@pytest.mark.parametrize("year", [2010, 2020])
def test_six_digits_may_still_be_a_year_and_a_month(year):
    rows = "".join(f"03/04/1940,{year}{month:02}\n" for month in range(1, 13))
    assert set(deaths(f"dob,dod\n{rows}", dates="dmy").rows.year) == {year}
