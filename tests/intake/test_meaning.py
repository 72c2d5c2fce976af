"""The invented files of `cases/meaning`, each of which a release misread or wrongly refused."""

# One case a line, however long.
# ruff: noqa: E501

import json
import re
import shlex
from pathlib import Path

import pytest

import evsi
from registry.intake.parsing.ages import parse_age
from tests.commands import invoke, query, refusal, run
from tests.intake.answers import MEANING, PLACE
from tests.intake.following import options
from tests.intake.reading import figures, read, written


@pytest.fixture
def evsi_(lite):
    """Runs a command line on an empty registry, with the cases' files by their bare names."""

    def command(line, ending=run):
        words = (
            MEANING / word if (MEANING / word).is_file() else word for word in shlex.split(line)
        )
        return ending(*words, db=lite.database.path)

    command.sql = lambda sql: query(sql, lite.database.path)
    return command


def reading(name, line="", kind=None):
    return evsi.inspect(MEANING / name, kind=kind, **options(line))


def expectancies(evsi_):
    return dict(evsi_.sql("select age, life_expectancy from life_tables").to_numpy())


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("load deaths suicides-deces-canton.csv", "--set cause="),
        ("load hospital-days part-year-quarters.csv --sum quarter", "2022: fewer than 4"),
        ("load hospital-days flag-blamed.csv", "column quarter: "),
        ("load hospital-days stays-without-records-hint.csv", "give --records"),
        ("load deaths total-slightly-below.csv", "251,640, disagrees .* 251,655.*--exclude age=total"),
        ("load population thousands.px", "--multiply 1000"),
        ("load deaths multiplier-no-label.json", "--multiply 1000"),
        (f"load deaths nested-causes.csv {PLACE}", '--exclude "cause=dont poumon"'),
        (f"load life-table table-age-reached.csv {PLACE}", "age reached(?s:.*)5.20 at age 90.*4.73"),
    ],
)  # fmt: skip
def test_conflicting_evidence_stores_nothing(evsi_, line, said):
    assert re.search(said, evsi_(line, refusal))
    assert evsi_.sql("select count(*) as n from loads").n[0] == 0


def test_each_year_keeps_its_own_bands():
    found = figures(
        read("deaths", MEANING / "bands-change-width.csv", complete=True), "year", "age"
    )
    assert found[1999, "60-64"] == 470
    assert (1999, "61") not in found
    assert (2000, "61") in found


def test_a_table_cut_at_its_last_age_is_closed_by_its_own_expectancy(evsi_):
    evsi_("load life-table table-cut-at-last-age.csv")
    found = expectancies(evsi_)
    assert (found[90], found[95]) == pytest.approx((5.20, 3.74), abs=0.005)


def test_a_table_cut_short_with_nothing_to_close_it_is_pointed_out():
    table = read("life-table", "age,lx,Lx\n94,540,491\n95,443,400", **options(PLACE))
    assert figures(table, "age", column="person_years") == {"94": 491, "95+": None}
    assert any("for one year" in note for note in table.notes)


def test_a_long_life_table_keeps_its_years_lived_and_is_checked():
    rows = [("0-64", 1000, 62000, 78), ("65+", 800, 16000, 20)]
    lines = [
        f"{age},{name},{value}"
        for age, *values in rows
        for name, value in zip(("lx", "Lx", "ex"), values, strict=True)
    ]
    table = read("life-table", "\n".join(["age,function,value", *lines]), **options(PLACE))
    assert figures(table, "age", column="person_years") == {"0-64": 62000, "65+": 16000}
    assert "life expectancies that the file prints" in table.evidence[0]


def test_blanks_after_extinction_leave_an_expectancy(evsi_):
    evsi_("load life-table blanks-after-extinction.csv")
    assert 70 < expectancies(evsi_)[0] < 85


def test_causes_under_no_header_are_offered():
    doubt = reading("unheaded-causes.csv", "--set region=NV").doubts[0]
    assert '--rename "column 2=cause"' in str(doubt)
    found = reading("unheaded-causes.csv", '--set region=NV --rename "column 2=cause"').totals
    assert found[(found.year == 2020) & (found.cause == "Tumours")].deaths.sum() == 290


def test_of_margins_by_sex_and_by_age_the_ages_are_read():
    table = read("deaths", MEANING / "sex-and-age-margins.csv", set={"region": "VB", "year": 2020})
    found = figures(table, "cause", "sex", "age")
    assert [found["all", "all", age] for age in ("0-59", "60-79", "80+")] == [100, 230, 270]


def test_ages_may_head_the_causes_below_them():
    table = read("deaths", MEANING / "ages-head-the-blocks.csv", set={"region": "VM"})
    found = figures(table, "year", "cause", "age")
    assert (found[2020, "all", "0-44"], found[2021, "Tumores", "45+"]) == (30, 95)


def test_respondents_suggest_a_survey():
    assert reading("respondents-taken-as-population.csv").questions[0].answers[0].kind == "survey"


def test_a_column_headed_deaths_gives_the_kind():
    assert reading("count-column-missed.csv").kind == "deaths"


@pytest.mark.parametrize("more", ["", "--rename AGED100=age --rename NB=population"])
def test_digits_in_a_header_make_no_age_of_it(more):
    table = read(
        "population", MEANING / "digits-in-header.csv", **options(f"--set year=2019 {more}")
    )
    found = figures(table, "sex", "age")
    assert (found["male", "1"], found["female", "100+"]) == (60.07, 5)


def test_a_lone_capital_lx_is_the_survivors():
    table = read("life-table", MEANING / "capital-lx.csv", **options(PLACE))
    assert list(table.rows.survivors) == [100000, 98000, 88200, 48510]


@pytest.mark.parametrize(
    ("name", "line", "right"),
    [
        ("printed-label-not-excludable.csv", "--exclude age=0-14", {"0-4": 500, "5-14": 1100, "15+": 8000}),
        ("infant-label.csv", "", {"0": 14, "1-64": 310, "65+": 1220}),
        ("zero-to-one.csv", "", {"0": 14, "1-4": 3, "5-64": 307, "65+": 1220}),
    ],
)  # fmt: skip
def test_labels_of_ages(name, line, right):
    rows = reading(name, line).rows
    assert dict(zip(rows.age, rows.iloc[:, 5], strict=True)) == right


@pytest.mark.parametrize(
    "unit",
    ["1 000 persons", "1,000 persons", "thousand persons", "Thousand", "1000 Personen", "1000 personer"],
)  # fmt: skip
def test_every_spelling_of_thousands_is_a_question(unit):
    text = (MEANING / "thousands.px").read_text().replace("1000 persons", unit)
    assert evsi.inspect(written(text, "t.px"), kind="population").questions[0].code == "thousands"


def test_a_code_and_a_name_may_stand_two_spaces_apart(evsi_):
    evsi_("load regions padron-regions.csv")
    evsi_("load population padron.csv --set basis=jan1")
    assert set(evsi_.sql("select region from population").region) == {"01", "02"}


def test_a_recode_of_1_takes_1_point_0():
    line = "--set region=P --set year=2020 --set measure=gali --recode sex:1=male --recode sex:2=female"
    given = options(f"{line} --recode state:1=limited --recode state:3=healthy")
    rows = read("survey", MEANING / "survey-floats.csv", **given).rows
    assert (len(rows), set(rows.state)) == (200, {"limited", "healthy"})


def test_a_cause_in_other_capitals_is_the_declared_one(evsi_):
    evsi_("load causes icd10")
    evsi_("load deaths capitalised-causes.csv")
    found = evsi_.sql("select cause, sum(deaths) as n from deaths group by cause")
    assert dict(found.to_numpy()) == {"neoplasms": 530, "pneumonia": 109}


def test_deaths_that_all_lack_an_age_get_the_ages_of_the_others(evsi_):
    assert "none of the deaths of S" in evsi_("load deaths no-known-age-deaths.csv")
    infants = evsi_.sql("select deaths from deaths where region = 'S' and age = 0").deaths[0]
    assert infants == pytest.approx(0.2, abs=0.02)


def test_a_table_in_the_future_is_called_a_projection():
    notes = read(
        "population", "year,age,population\n2150,0+,5", set={"region": "X", "sex": "F"}
    ).notes
    assert any("projection" in note for note in notes)


def test_the_load_keeps_the_answer_that_an_odd_year_is_right(evsi_):
    written("year,age,deaths\n2018,0+,4000\n2019,0+,4100\n2020,0+,3000")
    evsi_("load deaths table.csv --set region=X --set sex=F --confirm odd_year:2020")
    (kept,) = evsi_.sql("select mapping, notes from loads").itertuples()
    assert "odd_year:2020" in kept.mapping
    assert "Confirmed as right, though the deaths of 2020 are 75.0%" in kept.notes
    written("year,age,deaths\n2018,0+,4000\n2019,0+,4100\n2021,0+,3000")
    assert "odd_year:2021" in evsi_("load deaths table.csv --like 1", refusal)


def test_the_reading_as_json():
    written("Deaths\nAlter;2020;2021;x\n0-64;17;18;a\n65+;23;24;a")
    asking = json.loads(run("inspect", "table.csv", "--set", "region=X", "--format", "json"))
    (question,) = asking["questions"]
    assert (asking["kind"], question["code"]) == ("deaths", "missing_sex")
    assert "sex" in question["text"]
    assert question["answers"][1]["option"] == "--set sex=female"
    roles = {each["cells"]: each["role"] for each in asking["roles"]}
    assert roles == {"2:2": "heading", "A3:A4": "age", "B3:C4": "deaths", "D3:D4": "unused"}
    settled = evsi.inspect(
        Path("table.csv"), mapping=question["answers"][1]["mapping"], set={"region": "X"}
    )
    assert [(each["year"], each["deaths"]) for each in settled.as_dict()["totals"]] == [
        (2021, 42),
        (2020, 40),
    ]


def test_no_reading_shows_a_person():
    shown = invoke("inspect", MEANING / "stays-without-records-hint.csv", "--format", "json").output
    found = evsi.inspect(MEANING / "stays-without-records-hint.csv", kind="hospital-days")
    assert "K1" not in shown + str(found.labels) + found.sheet.to_string()


@pytest.mark.parametrize(
    ("label", "band"), [("(20 a 24)", (20, 24)), ("01_Menor de 1 año", (0, 0)), ("MENOR A UN AÑO", (0, 0))]
)  # fmt: skip
def test_more_spellings_of_an_age(label, band):
    assert (parse_age(label).age, parse_age(label).age_to) == band


def test_all_causes_confirmed_for_one_file_do_not_hold_for_a_file_of_suicides():
    found = reading("suicides-deces-canton.csv", "--confirm one_cause")
    assert [question.code for question in found.questions] == ["one_cause"]


def test_deaths_beside_their_population_are_guessed_as_deaths():
    text = "Notes,Year,Sex,Ten-year ages,Code,Deaths,Population\n,2020,F,0+,x,5,900"
    assert evsi.inspect(written(text)).kind == "deaths"


def test_a_population_too_large_for_the_stored_deaths_is_pointed_out(lite):
    lite.load("deaths", written("age,deaths\n0-64,3\n65+,6"), compute=False, **options(PLACE))
    people = written("age,population\n0-64,800000\n65+,200000")
    (loaded,) = lite.load("population", people, compute=False, **options(PLACE)).loads
    assert "too few to be all their deaths" in "".join(loaded.warnings)
    assert "too few" in lite.sql("select notes from loads where load_id = 2").notes[0]


def test_to_keep_a_year_keeps_no_period_that_ends_in_it():
    text = "year,age,deaths\n2018-2020,0+,30\n2020 (p),0+,11"
    table = read("deaths", text, keep={"year": "2020"}, set={"region": "X", "sex": "F"})
    assert list(table.rows.deaths) == [11]


def test_two_half_years_are_a_whole_one():
    text = "period,age,deaths\n2020S1,0+,300\n2020S2,0+,310"
    year = {"year": {"from": "period", "pattern": r"(\d{4})"}}
    table = read("deaths", text, sum="period", extract=year, set={"region": "X", "sex": "F"})
    assert list(table.rows.deaths) == [610]
