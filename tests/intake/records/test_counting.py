"""Records become counts, with their zeros and totals."""

import sqlite3
from contextlib import closing
from pathlib import Path

import duckdb
import pandas as pd
import pyreadstat
import pytest

from registry.intake.reading import content
from registry.intake.records import causes
from tests.intake.formats.writing import CASES, dbase, saved
from tests.intake.reading import figures, read, shipped_causes, written
from tests.intake.records.counting import HERE, command, deaths, nonzero, refused, stays, warnings

INSEE = {
    "set": {},
    "recode": {"sex": {"1": "male", "2": "female"}},
    "extract": {"region": {"from": "lieudeces", "pattern": "^(..)"}},
}
COUNTED = {
    ("01", "female", "86"): 2,
    ("01", "male", "81"): 1,
    ("01", "male", "0"): 1,
    ("2A", "female", "94"): 1,
}


def forms():
    rows = pd.read_csv(CASES / "death_records.csv", sep=";", dtype=str)
    yield CASES / "death_records.csv", {}
    yield rows, {}
    rows.to_csv("a.csv.gz", index=False, encoding="utf-16")
    yield Path("a.csv.gz"), {}
    rows.to_excel("a.xlsx", index=False, startrow=2)
    yield Path("a.xlsx"), {}
    duckdb.sql(
        "COPY (FROM read_csv(?, all_varchar = true)) TO 'a.parquet'",
        params=[str(CASES / "death_records.csv")],
    )
    yield Path("a.parquet"), {}
    pyreadstat.write_sav(rows, "a.sav")
    yield Path("a.sav"), {}
    with closing(sqlite3.connect("a.db")) as connection:
        rows.to_sql("deaths", connection)
    yield Path("a.db"), {"query": "SELECT * FROM deaths"}
    lines = [f" {''.join(row)}".encode() for row in rows.to_numpy()]
    fields = list(zip(rows.columns, "NDDC", (1, 8, 8, 5), strict=True))
    yield saved("a.dbf", dbase(fields, lines)), {}
    positions = dict(zip(rows.columns, ([2, 2], [3, 10], [11, 18], [19, 23]), strict=True))
    yield saved("a.txt", b"\n".join(lines)), {"positions": positions}


def test_deaths_with_two_dates_in_every_format():
    for source, options in forms():
        assert nonzero(deaths(source, **INSEE, **options), "region", "sex", "age") == COUNTED


@pytest.mark.parametrize("options", ["--records --set region=X", "--mapping {}/death_rows.toml"])
def test_identical_rows_are_different_deaths(lite, options):
    command(lite, f"deaths '{CASES}/death_rows.csv' {options.format(repr(str(CASES)))}")
    stored = lite.sql("SELECT sex, age, deaths FROM deaths WHERE deaths > 0 ORDER BY 1, 2")
    expected = [["female", 0, 1], ["female", 88, 3], ["male", 0, 1], ["male", 79, 1]]
    assert stored.to_numpy().tolist() == expected


@pytest.mark.parametrize("options", ["--records --set region=X", "--mapping {}/stays.toml"])
def test_stays_with_a_unit_of_age_leave_no_identifier(lite, options):
    said = command(lite, f"hospital-days '{CASES}/stays.csv' {options.format(repr(str(CASES)))}")
    stored = lite.sql("SELECT age, days FROM hospital_days WHERE days > 0 ORDER BY 1")
    assert stored.to_numpy().tolist() == [[0, 10], [80, 7]]
    with closing(sqlite3.connect(lite.database.path)) as connection:
        assert "S9000" not in said + "".join(connection.iterdump())


def test_ages_with_their_units():
    text = (
        "age,age_unit\n11,mois\n12,months\n364,jours\n400,d\n3,Horas\n85.9,ans\n20 days,\n2,years"
    )
    found = nonzero(deaths(text, set=HERE | {"year": 2020}), "age")
    assert found == {"0": 4, "1": 2, "2": 1, "85": 1}


def test_a_unit_inside_the_age_code():
    options = {
        "extract": {
            "age_unit": {"from": "IDADE", "pattern": "^(.)"},
            "age": {"from": "IDADE", "pattern": "^(?:5()|.)(..)", "template": r"\2"},
        },
        "recode": {"age_unit": {"2": "days", "4": "years"}},
    }
    assert nonzero(deaths("IDADE,year\n220,2020\n465,2020", **options), "age") == {"0": 1, "65": 1}


def test_bands_in_records_are_kept_whole():
    table = deaths("year,age\n2020,0 to 17\n2020,18\n2020,70 or Older\n2020,85")
    assert nonzero(table, "age") == {"0-17": 1, "18": 1, "70+": 2}
    assert nonzero(deaths("year,age\n2020,3\n2020,99", age_bands=[0, 1, 5, 85]), "age") == {
        "1-4": 1,
        "85+": 1,
    }


def test_a_column_of_counts_weighs_its_rows():
    assert nonzero(deaths("year,age,count\n2020,80,3\n2020,80,2"), "age") == {"80": 5}
    text = "year,age,number\n2020,80,3"
    assert "--rename number=deaths" in warnings(deaths(text))
    assert nonzero(deaths(text, rename={"number": "deaths"}), "age") == {"80": 3}
    assert not warnings(deaths(text, sum="number"))


def test_places_and_ages_with_no_record_are_zeros():
    text = "region,sex,year,age\nA,F,2020,80\nB,M,2021,70"
    found = figures(deaths(text, set={}), "region", "year", "sex", "age")
    assert (len(found), sum(found.values())) == (2 * 2 * 2 * 111, 2)


def test_a_large_place_with_no_record_is_no_zero():
    rows = "".join(f"{r},{y},{80 + i % 7}\n" for r, y in ("A0", "A1", "B0") for i in range(60))
    text = "region,year,age\n" + rows.replace(",0,", ",2020,").replace(",1,", ",2021,")
    table = deaths(text, set={"sex": "F"})
    assert "B 2021 female. Nothing is stored there" in warnings(table)
    assert table.rows.groupby(["region", "year"]).ngroups == 3
    assert (
        deaths(text, set={"sex": "F"}, complete=True).rows.groupby(["region", "year"]).ngroups == 4
    )


def test_unknowns_are_shared_out():
    text = "sex,year,age\nF,2020,80\nF,2020,80\nM,2020,80\n,2020,80\nM,2020,"
    found = nonzero(deaths(text, set={"region": "X"}), "sex", "age")
    assert found == pytest.approx({("female", "80"): 2 + 2 / 3, ("male", "80"): 2 + 1 / 3})


def test_subgroups_add_up_to_everyone_with_those_who_have_none():
    table = deaths("year,age,subgroup\n2020,80,low\n2020,80,high\n2020,80,")
    assert nonzero(table, "subgroup", "age") == {
        ("all", "80"): 3,
        ("low", "80"): 1,
        ("high", "80"): 1,
    }
    assert "1 of 3 deaths have no subgroup" in warnings(table)


def test_each_records_code_counts_once():
    text = "year,age,cause\n2020,80,C18\n2020,80,C18.0\n2020,80,I21\n2020,80,"
    table = read("deaths", text, shipped_causes(), records=True, set=HERE)
    found = {cause: n for (cause, _), n in nonzero(table, "cause", "age").items()}
    assert (found.pop("all"), found.pop("unknown"), sorted(found.values())) == (4, 1, [1, 2])


@pytest.mark.parametrize(
    "limit", [{"keep": {"cause": "lung"}}, {"sum": "cause", "set": HERE | {"cause": "lung"}}]
)
def test_some_causes_do_not_pass_for_all(limit):
    table = deaths("year,age,cause\n2020,80,lung\n2020,80,other", **limit)
    assert (set(table.rows.cause), table.mapping.complete, len(table.rows)) == (
        {"lung"},
        False,
        111,
    )


@pytest.mark.parametrize(
    ("row", "options", "days"),
    [
        ("1940-06-01,2020-12-30,2021-01-03", {}, {(2020, "80"): 2, (2021, "80"): 2}),
        ("1940-06-01,2020-12-30,2021-01-03", {"year_of": "discharge"}, {(2021, "80"): 4}),
        ("1940-06-01,2020-12-30,2021-01-03", {"year_of": "admission"}, {(2020, "80"): 4}),
        ("1940-06-01,2020-05-29,2020-06-03", {}, {(2020, "79"): 3, (2020, "80"): 2}),
        ("1940-06-01,2020-12-31,2021-01-01", {}, {(2020, "80"): 1}),
        ("1940-06-01,2020-07-01,2020-07-01", {}, {(2020, "80"): 1}),
        ("1940-06-01,2020-07-01,2020-07-01", {"same_day": 0}, {}),
    ],
)
def test_the_days_of_a_stay(row, options, days):
    table = stays(f"birth_date,admission_date,discharge_date\n{row}", **options)
    assert nonzero(table, "year", "age") == days


def test_one_date_and_a_length_place_a_stay():
    for event, day in (("admission", "2020-12-30"), ("discharge", "2021-01-03")):
        table = stays(f"age,{event}_date,days\n80,{day},4")
        assert nonzero(table, "year", "age") == {(2020, "80"): 2, (2021, "80"): 2}


def test_quotes_across_blocks_and_lines_that_are_no_records(monkeypatch):
    monkeypatch.setattr(content.Content.blocks, "__defaults__", (64, None))
    text = "year,age,remark\n" + '2020,80,"one,\ntwo"\n' * 9 + "\nyear,age,remark\n(9 rows)\n"
    table = deaths(text)
    assert nonzero(table, "age") == {"80": 9}
    assert "quotes join 9 lines" in warnings(table)
    assert "row 13: the row has more cells" in refused(text.replace("(9 rows)", "2020,8,0,a"))


def test_a_name_in_another_code_page_does_not_matter():
    file = written("name,year,age\nDvořák Šťastný,2020,80", encoding="cp1250")
    assert nonzero(deaths(file), "age") == {"80": 1}


def test_counting_alike_codes_as_one_changes_no_figure(monkeypatch):
    codes = [f"{letter}{number:03}" for letter in "CIJSX" for number in range(0, 800, 7)]
    text = "year,age,cause\n" + "".join(f"2020,{60 + i % 3},{c}\n" for i, c in enumerate(codes * 2))
    classifications, options = shipped_causes(), {"set": HERE, "age_bands": [0, 61, 62]}
    merged = read("deaths", text, classifications, records=True, **options)
    monkeypatch.setattr(causes, "_KEPT_APART", len(codes))
    apart = read("deaths", text, classifications, records=True, **options)
    assert merged.notes != apart.notes  # which count the codes
    stored = (t.rows[t.rows.deaths > 0].drop(columns="_row") for t in (merged, apart))
    pd.testing.assert_frame_equal(*(rows.astype({"cause": str}) for rows in stored))
