"""Every answer that a question can offer is followed, and leads to the right figures."""

# One case a line, however long.
# ruff: noqa: E501

from pathlib import Path

import pandas as pd
import pytest

import evsi
from evsi import InputError
from registry.intake.answers.catalogue import catalogue
from registry.intake.answers.options import as_options
from tests.intake import answers
from tests.intake.answers import MEANING, PLACE, STATUS
from tests.intake.following import options
from tests.intake.reading import written
from tests.intake.records import answers as of_records

PEOPLE = pd.DataFrame({"age": ["0-19", "20-64", "65+"], "population": [2e5, 6e5, 2e5]})
NESTED = (MEANING / "nested-causes.csv").read_text("utf-8")
OUTER = {"Autres causes": 180, "Cancers": 195, "Maladies du coeur": 225, "all": 600}
TWO_YEARS = (
    "year,cause,age,deaths\n2020,all,0+,4000\n2020,a,0+,400\n2021,all,0+,4000\n2021,a,0+,5000"
)
FEW = "age,deaths\n0-19,1\n20-64,3\n65+,6"
LATE = "age,cause,deaths\n20-64,a,1\n65+,a,9"
# Questions that need a registry: the code, the answer, the file, its options, the blanks, the totals.
BESIDE_A_POPULATION = [
    ("nested_causes", "The lines", NESTED, "--confirm mortality:2020", {}, OUTER),
    ("nested_causes", "Only the causes", NESTED, "", {}, OUTER),
    (
        "nested_causes",
        "Only some",
        NESTED,
        "",
        {"CAUSES": ["dont sein"]},
        {"dont sein": 35, "all": 600},
    ),
    ("nested_causes", "Some lines", NESTED, "", {"CAUSES": ["dont sein", "dont poumon"]}, OUTER),
    ("nested_causes", "2021", TWO_YEARS, "", {}, {"a": 400, "all": 4000}),
    ("nested_causes", "Only all", NESTED, "", {}, {"all": 600}),
    ("mortality", "The deaths", FEW, "", {"NAME": "gout"}, {"gout": 10}),
    ("mortality", "This file", FEW, "", {}, {"all": 10_000}),
    ("mortality", "The file", FEW, "", {}, {"all": 10}),
    ("first_age", "There were", LATE, "--complete", {}, {"a": 10}),
    ("first_age", "The file", LATE, "--complete", {}, {"a": 10}),
]
SEXES = "age,deaths,x\n0-64,5,F\n65+,7,F"
# The answers that fit any question: the answer, the file, its options, the blanks, the deaths.
CORRECTIONS = [
    ("A column was", "age,deaths,x\n0+,5,6", PLACE, {"COLUMN": "x", "ROLE": "deaths"}, 6),
    ("Only some", STATUS, PLACE, {"COLUMN": "status", "VALUES": ["b"]}, 6),
    ("Some rows", STATUS, PLACE, {"COLUMN": "status", "VALUES": ["b"]}, 5),
    ("A column's", STATUS, PLACE, {"COLUMN": "status"}, 11),
    ("Some of", "age,deaths\n0+,-", PLACE, {"COLUMN": "deaths", "VALUES": ["-"], "NEW": "3"}, 3),
    ("One thing", "age,deaths\n0+,5", answers.NO_SEX, {"ROLE": "sex", "NEW": "male"}, 5),
    ("Other sheets", answers.book, answers.NO_YEAR, {"SHEETS": ["South"]}, 6),
    ("The figures are in", "age,deaths\n0+,5", PLACE, {}, 5000),
    ("The table", STATUS, PLACE, {"ROW": "2"}, 5),
    ("You can point at the cells of the", SEXES, PLACE, answers.RANGES, 12),
    ("You can point at the cells of some", SEXES, f"{answers.NO_SEX} {answers.POINTED}", {"ROLE": "sex", "RANGE": "C"}, 12),
    ("Each row", "age\n80\n81", PLACE, {}, 2),
]  # fmt: skip


def starting(text, offered):
    (answer,) = (each for each in offered if each.text.startswith(text))
    return answer


@pytest.mark.parametrize("case", answers.CASES, ids=str)
def test_an_answer_leads_to_the_right_figures(case):
    assert case.figures() == pytest.approx(case.right)


@pytest.mark.parametrize(("code", "text", "file", "first", "blanks", "right"), BESIDE_A_POPULATION)
def test_an_answer_about_the_registry_s_data(lite, code, text, file, first, blanks, right):
    lite.load("population", PEOPLE, compute=False, **options(PLACE))
    first += f" {answers.NO_YEAR if file.startswith('year') else PLACE}"
    with pytest.raises(InputError) as refused:
        lite.load("deaths", written(file), compute=False, **options(first))
    question = refused.value.faults[0]
    assert question.code == code
    typed = as_options(starting(text, question.answers).edit(**blanks))
    lite.load("deaths", Path("table.csv"), compute=False, **options(f"{first} {typed}"))
    assert dict(lite.sql("select cause, sum(deaths) from deaths group by cause").values) == right


@pytest.mark.parametrize(("text", "file", "first", "blanks", "right"), CORRECTIONS)
def test_a_correction_that_fits_any_question(text, file, first, blanks, right):
    file = file() if callable(file) else written(file)
    offered = evsi.inspect(file, kind="deaths", **options(first)).corrections
    typed = as_options(starting(text, offered).edit(**blanks))
    assert (
        evsi.inspect(file, kind="deaths", **options(f"{first} {typed}")).totals.deaths.sum()
        == right
    )


def test_shares_may_always_be_called_numbers_of_people():
    file, line = written("age,prevalence,n\n0+,1,4"), answers.SURVEYED
    offered = evsi.inspect(file, kind="prevalence", **options(line)).corrections
    typed = as_options(starting("The figures are numbers", offered).edit())
    assert (
        evsi.inspect(file, kind="prevalence", **options(f"{line} {typed}")).rows.prevalence[0]
        == 0.25
    )


def test_no_answer_of_the_catalogue_goes_unfollowed():
    followed = [(case.code, case.answer) for case in (*answers.CASES, *of_records.CASES)]
    followed += [(case[0], case[1].replace("2021", "{year}")) for case in BESIDE_A_POPULATION]
    followed += [("anything", case[0]) for case in (*CORRECTIONS, ["The figures are numbers"])]
    lacking = [
        (code, text)
        for code, offered in catalogue().items()
        for text in offered
        if not any(code == of and text.startswith(start) for of, start in followed)
    ]
    assert not lacking


def test_an_answer_that_would_change_nothing_is_not_offered():
    gap = evsi.inspect(written("age,deaths\n0-4,5\n10+,3"), kind="deaths", **options(PLACE))
    assert "--complete" in str(gap.questions[0])
    file = written("age,deaths\n0-64,5\n65-84,3")
    (end,) = evsi.inspect(file, kind="deaths", **options(PLACE)).questions
    assert "--complete" not in str(end)  # no row of the file says where an open band would start
    assert "--recode age:65-84=65+" in str(end)


@pytest.mark.parametrize(
    ("column", "values"), [("quarter", "1234"), ("what", ["Cancer", "Stroke", "Suicide"])]
)
def test_one_part_is_not_offered_as_the_whole(column, values):
    text = f"{column},age,deaths\n" + "\n".join(
        f"{v},{a},9" for v in values for a in ("0-64", "65+")
    )
    (question,) = evsi.inspect(written(text), kind="deaths", **options(PLACE)).questions
    assert f"--sum {column}" in str(question)
    assert "--keep" not in str(question)


@pytest.mark.parametrize("text", ['a "b" $c', "it's", "x=y", "{name}", "*", "é, [1]", "a\nb\x1b"])
def test_a_user_s_text_stays_text_in_an_option(text):
    frame = pd.DataFrame({"age": ["0-64", text], "deaths": [5, 7]})
    (question,) = evsi.inspect(frame, kind="deaths", **options(PLACE)).questions
    typed = as_options(starting("It stands", question.answers).edit(NEW="65+"))
    assert options(typed) == {"recode": {"age": {text: "65+"}}}
