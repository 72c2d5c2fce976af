"""Unrelated regions, one for each case, that are computed together. All data here are invented."""

import pandas as pd

from tests import made_up

WOMEN, MEN = "female", "male"
FIVE_YEARS = dict(zip(range(2016, 2021), (1, 0.9, 0.85, 0.75, 0.8), strict=True))
# For each sex, the level of deaths and that of disability, by year.
HISTORIES = {
    "one-year": {WOMEN: ({2020: 1}, {})},
    "life-alone": {WOMEN: ({2010: 1, 2020: 0.8}, {})},
    "improving": {WOMEN: ({2010: 1, 2020: 0.8}, {2010: 1, 2020: 0.5})},
    "pandemic": {WOMEN: ({2010: 1, 2020: 0.8}, {2010: 1, 2020: 1.4})},
    "five-years": {WOMEN: (FIVE_YEARS, dict.fromkeys(FIVE_YEARS, 1))},
    "lives-apart": {WOMEN: ({2010: 1, 2020: 0.8}, {}), MEN: ({2010: 1, 2020: 1.2}, {})},
    "health-apart": {
        WOMEN: ({2010: 1, 2020: 0.8}, {2010: 1, 2020: 0.5}),
        MEN: ({2010: 1, 2020: 0.8}, {2010: 1, 2020: 1.4}),
    },
    "small-survey": {WOMEN: ({2010: 1, 2020: 0.9}, {})},
    "no-sample-size": {WOMEN: ({2020: 1}, {})},
    "flagged-year": {WOMEN: ({2019: 1, 2020: 1}, {})},
    "flagged-men": {WOMEN: ({2020: 1}, {}), MEN: ({2020: 1.5}, {})},
    "subgroups": {WOMEN: ({2020: 1}, {})},
}
FLAGS = {
    ("no-sample-size", WOMEN, 2020): "p",
    ("flagged-year", WOMEN, 2020): "pe",
    ("flagged-men", MEN, 2020): "e",
}
# Each subgroup's size and level of deaths.
SUBGROUPS = {
    "subgroups": {"poor": (1, 1.3), "middling": (1, 1), "rich": (1, 0.7)},
    "tiny-subgroup": {"poor": (1, 1.01), "fair": (1, 1), "few": (0.001, 0.5)},
}


def load_cases(registry):
    people, deaths, surveys = [], [], [made_up.prevalence("small-survey", [2010, 2020], n=200)]
    for region, by_sex in HISTORIES.items():
        for sex, (mortality, disability) in by_sex.items():
            people.append(made_up.population(region, list(mortality), sex, subgroup="all"))
            for year, level in mortality.items():
                more = {"subgroup": "all", "flags": FLAGS.get((region, sex, year), "")}
                deaths.append(made_up.deaths(region, year, sex, scale=level, **more))
            surveys += [made_up.prevalence(region, y, sex, scale=x) for y, x in disability.items()]
    for region, groups in SUBGROUPS.items():
        for group, (size, level) in groups.items():
            people.append(made_up.population(region, people=50_000 * size, subgroup=group))
            deaths.append(made_up.deaths(region, scale=size * level, subgroup=group, flags=""))
    registry.configure({"life_table.a0": 0.1})
    for kind, tables in {"population": people, "deaths": deaths, "prevalence": surveys}.items():
        registry.load(kind, pd.concat(tables), compute=False)
    registry.load("prevalence", made_up.prevalence("no-sample-size").drop(columns="n"))
