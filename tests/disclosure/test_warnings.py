"""What a release says that it can no longer protect. All data here are invented."""

import pandas as pd

from tests.made_up import population, table


def load_deaths(registry, deaths):
    """By region and year, without ages: only the crude rate then has a value."""
    people = [population(*place, ages=["0+"]) for place in deaths]
    rows = [table(*place, ages=["0+"], deaths=count) for place, count in deaths.items()]
    registry.load("population", pd.concat(people), compute=False)
    registry.load("deaths", pd.concat(rows))


def named(warnings):
    return [each.split(": ")[1].split(". ")[0].split("; ") for each in warnings]


def test_a_released_period_gives_away_a_lone_withheld_year_unless_it_was_revised(lite):
    counts = {"A": (3, 50, 60), "B": (3, 2, 60), "C": (40, 50, 4), "D": (40, 2, 60)}
    lite.configure({"life_table.periods": [3]})
    load_deaths(lite, {(r, 2018 + i): n for r, own in counts.items() for i, n in enumerate(own)})
    assert lite.release("pooled") == []
    lite.load("deaths", table("D", 2020, ages=["0+"], deaths=61), compute=False)
    lite.configure({"life_table.periods": [1]})
    (figures,) = named(lite.release("single"))
    assert [each for each in figures if each.startswith("crude")] == [
        "crude_death_rate at 0 (A, 2018, female)",
        "crude_death_rate at 0 (C, 2020, female)",
    ]


def test_lifting_the_masks_names_five_figures_and_counts_the_rest(lite):
    load_deaths(lite, {(region, 2020): 3 for region in "ABCDEFG"})
    assert lite.release("masked") == []
    hidden = lite.series()["flags"].str.contains("confidential").sum()
    lite.configure({"disclosure.min_count": 0})
    (figures,) = named(lite.release("bare"))
    assert figures[0] == "crude_death_rate at 0 (A, 2020, female)"
    assert figures[5:] == [f"and {hidden - 5} more"]
