"""Each refusal of records, and where its remedy leads. None shows a person."""

import pytest

from registry.domain.errors import EvsiError
from tests.intake.formats.writing import CASES
from tests.intake.reading import read, written
from tests.intake.records.counting import HERE, command, deaths, nonzero, refused, stays, warnings


def year_of_deaths(year, months=range(1, 13)):
    return "".join(f"{70 + i % 9},{year}-{m:02}-15\n" for m in months for i in range(50))


def totals(table):
    return table.rows.groupby("year")[table.kind.value].sum().to_dict()


def test_from_the_first_refusal_to_the_counts(lite):
    line = f"deaths '{CASES}/death_records.csv'"
    assert "--records" in command(lite, line)
    said = command(lite, line := f"{line} --records")
    assert "no column is the region; the file also has lieudeces" in said
    said = command(lite, line := f"{line} --rename lieudeces=region")
    assert "--recode sex:1=female" in said
    command(lite, f"{line} --recode sex:1=male --recode sex:2=female")
    stored = lite.sql("SELECT deaths FROM deaths WHERE region = '01004' AND deaths > 0")
    assert stored.deaths.tolist() == [2]


def test_late_registrations_do_not_pass_for_a_year(lite):
    file = written("age,death_date\n80,2019-12-30\n" + year_of_deaths(2020))
    line = f"deaths {file} --records --set region=X --set sex=F"
    assert "part of 2019" in (said := command(lite, line)) and "give --years 2020;" in said
    assert "Left out 1 deaths of other years: 2019" in command(lite, f"{line} --years 2020")
    assert lite.sql("SELECT year, sum(deaths) FROM deaths GROUP BY 1").to_numpy().tolist() == [
        [2020, 600]
    ]
    written("age,death_date\n80,2020-12-30\n" + year_of_deaths(2021))
    assert "give --years 2021;" in command(lite, f"deaths {file} --like 1")


def test_half_a_year_is_asked_about():
    text = "age,death_date\n" + year_of_deaths(2020, range(1, 7))
    assert "only part of 2020" in refused(text)
    assert "only part of 2020" in warnings(deaths(text, years="2020"))
    assert "its records are of 2020" in refused(text, set=HERE | {"year": 2021})


def test_a_list_of_discharges_does_not_replace_the_year_before():
    rows = "".join(f"80,2020-{m:02}-10,2020-{m:02}-12\n" * 20 for m in range(1, 13))
    text = f"age,admission_date,discharge_date\n80,2019-12-30,2020-01-02\n{rows}"
    assert "--year-of discharge" in refused(text, "hospital-days")
    assert totals(stays(text, year_of="discharge")) == {2020: 483}
    assert "no stay runs past 2020" in warnings(stays(text, years="2020"))
    every_stay = stays(f"{text}80,2020-12-30,2021-01-05", years="2020")
    assert (totals(every_stay), warnings(every_stay)) == ({2020: 483}, "")


@pytest.mark.parametrize(
    ("row", "said", "kept"),
    [
        ("1935-02-30,2020-01-05", "birth_date: the cell is not a date", 2),
        ("2021-03-10,2020-01-05", "birth_date: the birth is after the death", 2),
        ("1835-03-10,2020-01-05", "birth_date: the age is beyond", 2),
        ('"MARTIN ""JO"" DUPONT",2020-01-05', "birth_date: the cell is not a date", 2),
        ("1935-03-10,", "death_date: the record lacks its year", 1),
    ],
)
def test_impossible_records_are_placed_and_not_shown(row, said, kept):
    text = f"birth_date,death_date\n1940-01-01,2020-06-01\n{row}"
    message, table = refused(text), deaths(text, lenient=True)
    assert f"row 3, column {said}" in message and "--lenient" in message
    assert nonzero(table, "age") == pytest.approx({"80": kept})
    assert "1 record" in warnings(table)
    assert not any(cell in message + str(table.notes) for cell in ("35-0", "03-10", "MARTIN", "JO"))


def test_a_stay_that_has_not_ended_or_ends_too_soon():
    text = "age,admission_date,discharge_date\n80,2020-01-01,2020-01-03\n"
    text += "80,2020-05-01,\n80,2020-05-02,2020-05-01"
    message = refused(text, "hospital-days")
    assert "row 3, column discharge_date: the record lacks its dates" in message
    assert "row 4, column discharge_date: the discharge is before" in message
    assert totals(stays(text, lenient=True)) == {2020: 2}


@pytest.mark.parametrize(
    "column", ["region", "subgroup", "cause", "sex", "age", "age_unit", "year"]
)
@pytest.mark.parametrize("header", ["id", "birth"])
def test_a_person_named_as_a_code_is_neither_stored_nor_shown(header, column):
    rows = [f"P7700{i},19{40 + i % 50}-01-1{i % 7},X,F,80,2020" for i in range(120)]
    text = "\n".join(["id,birth,region,sex,age,year", *rows])
    message = refused(text, set={}, rename={header: column})
    assert "P7700" not in message and "-01-1" not in message


def test_a_file_with_no_header_is_not_shown_as_one():
    text = "MARTIN;F;19350310;20220105\nDURAND;M;19401120;20220630"
    message = refused(text, set={"region": "X"})
    assert "column 1, column 2" in message and "MARTIN" not in message
    names = {"column 2": "sex", "column 3": "birth_date", "column 4": "death_date"}
    table = deaths(text, set={"region": "X"}, rename=names)
    assert nonzero(table, "sex", "age") == {("female", "86"): 1, ("male", "81"): 1}


def test_m_beside_h_may_be_a_woman():
    text, place = "sexo,edad\nH,70\nM,80", {"region": "X", "year": 2020}
    assert "--recode sex:M=female" in refused(text, set=place)
    table = deaths(text, set=place, recode={"sex": {"M": "female"}})
    assert nonzero(table, "sex", "age") == {("male", "70"): 1, ("female", "80"): 1}


def test_a_last_age_that_stands_for_all_older_ones():
    text = "year,age\n" + "".join(f"2020,{min(age, 90)}\n" * 8 for age in range(80, 100))
    assert "--recode age:90=90+" in warnings(deaths(text))
    table = deaths(text, recode={"age": {"90": "90+"}})
    assert (nonzero(table, "age")["90+"], warnings(table)) == (80, "")


def test_two_files_for_one_place_are_to_be_joined(lite):
    first, second = (written("year,age\n2020,80\n", name) for name in ("a.csv", "b.csv"))
    with pytest.raises(EvsiError, match="Join the files"):
        lite.load("deaths", first, second, records=True, set=HERE)
    assert nonzero(deaths(first.read_text() + second.read_text()), "age") == {"80": 2}


def test_only_deaths_and_stays_are_records():
    with pytest.raises(EvsiError, match="--records is for deaths"):
        read("population", "age\n80", records=True)


def test_a_short_sample_of_one_month_is_warned_of():
    rows = [f"80,2020-01-{day:02}" for day in range(1, 29)]
    assert "may be only a part" in warnings(deaths("\n".join(["age,dod", *rows])))
    rows = [f"80,2020-{month:02}-05" for month in (1, 2, 4, 7, 8, 11)] * 2
    assert not warnings(deaths("\n".join(["age,dod", *rows])))
