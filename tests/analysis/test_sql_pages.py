"""The data dictionary is current, and the recipes run."""

import re

import pandas as pd
import pytest

import evsi
from registry.analysis import dictionary
from tests.shared import PROJECT

PAGE = (PROJECT / "docs/recipes.md").read_text("utf-8")
RECIPES = dict(re.findall(r"^## (.+?)\n.*?```sql\n(.*?)```", PAGE, re.S | re.M))


def test_the_dictionary_is_current():
    page = (PROJECT / "docs/sql.md").read_text("utf-8")
    assert page == dictionary.renewed(page), dictionary.MARK


def test_every_recipe_gives_rows(demo):
    assert len(RECIPES) == PAGE.count("```sql")
    assert [title for title, query in RECIPES.items() if demo.sql(query).empty] == []


def test_recipes_give_what_they_say(demo):
    life = demo.series("life_expectancy", region="DEMO", subgroup="all").set_index(
        ["sex", "age", "year"]
    )
    states = demo.sql(RECIPES["Years of life in each state"])
    cell = {"region": "DEMO", "year": 2023, "sex": "female", "subgroup": "all", "age": 65}
    exact = demo.series(["evsi", "years_in_state"], measure="limitation", **cell).value
    assert exact.sum() == pytest.approx(life.value["female", 65, 2023])
    assert sorted(states.years) == sorted(exact.round(1))

    then = demo.series(
        "life_expectancy", as_of="first", region="DEMO", sex="all", subgroup="all", age=0
    )
    assert list(demo.sql(RECIPES["Figures as they stood at a release"]).value) == list(then.value)
    history = demo.sql(RECIPES["Every value that a figure has had"])
    assert list(history.value) == [then.value.iloc[-1], life.value["all", 0, 2022]]


def test_recipes_give_the_same_rows_on_postgresql(demo, new_postgres):
    demo.copy(url := new_postgres())
    with evsi.open(url) as server:
        for title, query in RECIPES.items():
            # SQLite has no type for times, and gives them as text.
            rows = [r.sql(query).filter(regex="^(?!valid_)") for r in (demo, server)]
            pd.testing.assert_frame_equal(*rows, obj=title)
