"""The commands."""

import io
import json

import pandas as pd
import pytest

from tests.commands import invoke, query, refusal, run


def test_series_gives_the_rows_of_the_view(demo_db):
    filters = ["--region", "D01", "--region", "D02", "--age", 65, "--year", 2022, "--sex", "male"]
    found = pd.read_csv(io.StringIO(run("series", "evsi", *filters, "--format", "csv", db=demo_db)))
    expected = query(
        "SELECT * FROM series WHERE indicator = 'evsi' AND region IN ('D01', 'D02') "
        "AND age = 65 AND year = 2022 AND sex = 'male' ORDER BY region",
        demo_db,
    )
    assert list(found) == list(expected) and list(found.value) == list(expected.value)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("series evis", "not an indicator"),
        ("series evsi --region D01 --region D1", '"D1" is not a known region. Regions: C01, C02'),
        ("series evsi --measure gali", "Measures: dependency, limitation, mobility"),
        ("series evsi --sex f", "female, male, all"),
        ("series evsi --as-of second", "Releases: first"),
        ("trend --measure dependency", "There are figures for measure limitation, mobility"),
        ("trend --region D01 --subgroup rich", "No figure has subgroup rich"),
        ("trend --pooled 3", "life_table.periods"),
        ("decompose --from 1990", "There are figures for 2009 to 2023"),
        ("decompose --from 2020 --to 2010", "the start before the end"),
        ("gaps evsi --between cause", "sex, subgroup, region"),
        ("explain evsi --year 2023 --region D01 --as-of first", 'in the release "first"'),
        ("export out.csv --cause cancre", "not a known cause"),
    ],
)
def test_a_wrong_question_is_told_what_it_could_ask(demo_db, arguments, reason):
    assert reason in refusal(*arguments.split(), db=demo_db)


def test_a_series_with_no_rows_is_empty_and_says_why(demo_db):
    words = ["--db", str(demo_db), "series", "evsi", "--year", "1990", "--format", "json"]
    result = invoke(*words)
    assert (result.exit_code, json.loads(result.stdout)) == (0, [])
    assert "There are figures for year 2009 to 2023" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "column", "values"),
    [
        ("trend --measure mobility --from 2018", "sex", {"female", "male", "all"}),
        ("decompose --by effect --sex all", "effect", {"mortality", "disability"}),
        ("gaps evsi --between subgroup", "second", {"high income", "middle income"}),
        ("diff first --indicator evsi --region D01", "change", {"new", "revised"}),
    ],
)
def test_answers_are_tables(demo_db, arguments, column, values):
    rows = json.loads(run(*arguments.split(), "--format", "json", db=demo_db))
    assert {row[column] for row in rows} == values
    assert min(values) in run(*arguments.split(), db=demo_db)
