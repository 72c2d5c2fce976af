"""The respondents that a figure discloses are counted, whatever they weigh. All are invented."""

import numpy as np
import pandas as pd

from tests.made_up import AGES, prevalence, table
from tests.pyramid import deaths, population


def counts(registry, indicator):
    rows = registry.sql(f"select age, people, flags from results where indicator = '{indicator}'")
    return rows.set_index("age")


def test_the_smaller_side_is_counted_and_not_weighed(lite):
    bands = {"60-69": (40, 1, 30), "70-79": (1, 40, 0.01), "80-89": (3, 0, 1), "90+": (0, 50, 1)}
    parts = [
        table(ages=[age] * count, measure="m", state=state, weight=weight)
        for age, (limited, healthy, heavy) in bands.items()
        for state, count, weight in (("limited", limited, 1), ("healthy", healthy, heavy))
        if count
    ]
    lite.load("survey", pd.concat(parts))
    assert counts(lite, "prevalence").people.to_dict() == {60: 1, 70: 1, 80: 3, 90: 0}
    public = lite.series("prevalence", public=True).set_index("age").value
    assert public[[60, 70, 80]].isna().all()


def test_a_positive_count_in_a_table_is_never_rounded_to_0(lite):
    p = [0.004, 0.996, 0.97, 0.3]
    lite.load("prevalence", table(ages=[0, 20, 50, 80], measure="m", prevalence=p, n=100))
    assert list(counts(lite, "prevalence").people.sort_index()) == [1, 1, 3, 30]


def test_a_gain_is_withheld_for_its_respondents(lite):
    lite.load("population", population(), compute=False)
    lite.load("deaths", deaths(), deaths(scale=0.3, cause="c"), compute=False)
    few_old = np.select([np.array(AGES) == 85, np.array(AGES) < 65], [2 / 400, 0.02], 0)
    lite.load("prevalence", prevalence(), prevalence(cause="c", prevalence=few_old))
    assert counts(lite, "evsi_gain").people[65] == 2
    public = lite.series(["evsi_gain", "life_expectancy_gain"], age=65, public=True)
    assert public.set_index("indicator").value.isna().to_dict() == {
        "evsi_gain": True,
        "life_expectancy_gain": False,
    }
