"""Survey and panel files. The people are invented."""

import pandas as pd
import pytest

from registry.domain.classifications import Classifications, Entry
from registry.domain.errors import InputError
from tests.intake.reading import located, read, refusal, written

STUDY = {"region": "R1", "measure": "gali"}
HEADER = "person,year,sex,age,state\n"
FIRST_WAVE = "secret-7,2018,F,70,healthy\nsecret-8,2018,M,75,limited\n"
IMPOSSIBLE = [
    ("secret-7,2019,F,71,dead\nsecret-7,2020,F,72,healthy", 2, "state", "interview after death"),
    ("secret-7,2020,F,68,healthy", 1, "age", "goes backwards"),
    ("secret-7,2020,M,72,healthy", 1, "sex", "sex changes"),
    ("secret-7,2020,F,82,healthy", 1, "age", "does not follow the years"),
    ("secret-7,2020,F,,dead\nsecret-7,2020,F,,dead", 2, "state", "dies twice"),
    ("secret-9,2020,F,,dead", 1, "person", "never interviewed"),
]


@pytest.mark.parametrize(("rows", "line", "column", "problem"), IMPOSSIBLE)
@pytest.mark.parametrize("together", [True, False])
def test_an_impossible_life_is_refused_and_nobody_is_named(
    lite, together, rows, line, column, problem
):
    if not together:
        lite.load("panel", written(HEADER + FIRST_WAVE), set=STUDY, compute=False)
    before = lite.sql("select * from panel")
    with pytest.raises(InputError, match=problem) as raised:
        lite.load("panel", written(HEADER + FIRST_WAVE * together + rows), set=STUDY)
    assert located(raised.value) == [(1 + 2 * together + line, column)]
    assert "secret" not in str(raised.value)
    assert lite.sql("select * from panel").equals(before)


def test_a_later_wave_extends_the_same_people(registry):
    registry.load("panel", written(HEADER + FIRST_WAVE), set=STUDY, compute=False)
    later = "secret-7,2020,F,72,limited\nsecret-8,2018,M,,dead"
    registry.load("panel", written(HEADER + later), set=STUDY, compute=False)
    stored = registry.sql("select wave, state from panel order by person, wave")
    assert stored.to_numpy().tolist() == [
        *(["2018", "healthy"], ["2020", "limited"]),
        *(["2018", "limited"], ["2020", "dead"]),
    ]


def test_a_death_may_have_an_age_a_year_or_no_date():
    deaths = "1,2019,F,71.25,dead\n2,2019,F,,dead\n3,,F,,dead\n4,2020,F,72,lost"
    first = "".join(f"{person},2018,F,70,healthy\n" for person in "1234")
    rows = read("panel", HEADER + first + deaths, set=STUDY).rows
    dead = rows[rows.state == "dead"].fillna({"event_age": 0, "event_year": 0})
    assert (list(dead.event_age), list(dead.event_year)) == ([71.25, 0, 0], [2019, 2019, 0])
    assert len(rows) == 7


@pytest.mark.parametrize(
    ("rows", "place", "problem"),
    [
        ("F,40,healthy,1,a\nF,50,limited,,a", (3, "weight"), "missing"),
        ("F,40,healthy,-1,a\nF,50,limited,1,a", (2, "weight"), "negative"),
        ("F,40,healthy,1,a\nF,50,limited,1,", (3, "stratum"), "empty"),
        ("F,40,healthy,1,a\nF,50,dead,1,a", (3, "state"), "panel"),
        ("F,40,yes,1,a\nF,50,fine,1,a", (2, "state"), "--recode state:"),
        ("F,40,healthy,1,a\nF,999,limited,1,a", (3, "age"), "beyond any human age"),
        ("F,40,healthy,1,a\nF,41,limited,1,a\nF,50,limited.,1,a", (4, "state"), "damaged"),
    ],
)
def test_faulty_surveys(rows, place, problem):
    error = refusal("survey", f"sex,age,state,weight,stratum\n{rows}", set=STUDY | {"year": 2020})
    assert place in located(error)
    assert problem in str(error)


def test_no_answer_is_no_disability_and_the_summary_lists_those_that_are():
    text = "sex,age,state\nF,40,healthy\nF,41,Limité\nF,42,NSP\nF,43,Refus\nF,44,\n"
    table = read("survey", text, set=STUDY | {"year": 2020})
    assert list(table.rows.state) == ["healthy", "Limité", "unknown", "unknown", "unknown"]
    assert "States taken as disability: Limité." in table.notes


ONE_PLACE = {"region": "R1", "year": 2020, "sex": "F", "measure": "gali"}


@pytest.mark.parametrize("blank", ["-", ":", "NULL", "NaN", "#N/A", "nd", "?"])
def test_a_sign_for_no_answer_is_no_disability(blank):
    table = read("survey", f"age,state\n50,healthy\n51,{blank}", set=ONE_PLACE)
    assert list(table.rows.state) == ["healthy", "unknown"]


def test_a_negative_code_is_no_disability():
    error = refusal("survey", "age,state\n50,healthy\n51,-9", set=ONE_PLACE)
    assert located(error) == [(3, "state")]


@pytest.mark.parametrize("header", ["wgt", "POIDS_IND", "count"])
def test_an_unused_column_that_may_be_the_weight_is_warned_of(header):
    table = read("survey", f"age,state,{header}\n50,healthy,7", set=ONE_PLACE)
    assert f'--rename "{header}=weight"' in " ".join(table.notes)


SAMPLE = "region,year,sex,subgroup,age,measure,state,person\n" + "".join(
    f"A,2020,female,low,70,gali,healthy,{person}\n" for person in range(3)
)
IN_A_PARENT = Classifications(regions={"A": Entry(parent="P"), "P": Entry()})


@pytest.mark.parametrize(("kind", "kept"), [("survey", {"low"}), ("panel", {"low", "unknown"})])
def test_respondents_with_no_subgroup_do_not_stand_for_everyone(kind, kept):
    rows = pd.read_csv(written(SAMPLE + "A,2020,female,,70,gali,limited,3"))
    rows = rows.drop(columns=["person"] * (kind == "survey"))
    assert set(read(kind, rows).rows.subgroup) == kept
    assert set(read(kind, rows.assign(subgroup="")).rows.subgroup) == {"all"}


@pytest.mark.parametrize("kind", ["survey", "panel"])
@pytest.mark.parametrize(
    ("column", "whole"), [("region", "P"), ("sex", "all"), ("subgroup", "all")]
)
def test_a_few_respondents_coded_to_a_whole_are_not_its_sample(kind, column, whole):
    parts = pd.read_csv(written(SAMPLE))
    sample = pd.concat([parts, parts.assign(person=parts.person + 3, **{column: whole})])
    sample = sample.drop(columns=["person"] * (kind == "survey"))
    assert len(read(kind, sample, IN_A_PARENT).rows) == 6
    assert located(refusal(kind, sample[:4], IN_A_PARENT)) == [(5, column)]
