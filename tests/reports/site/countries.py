"""Registries to publish. Every count in them is invented."""

import numpy as np
import pandas as pd

from tests import made_up, shared
from tests.reports.reading import SEXES
from tests.shapes import feature, square, write


def load_france(registry):
    """Its 96 real departments and their boundaries, under 13 regions, with invented deaths."""
    table = pd.read_csv(shared.path("data/geography/france_departments.csv"), dtype=str)
    table = table[table.department.str.len() == 2].assign(parent=lambda t: "R" + t.region_2016)
    regions = table.drop_duplicates("parent")
    declared = {
        "region": ["FR", *regions.parent, *table.department],
        "name": ["France", *regions.region_2016_name, *table.name],
        "parent": ["", *["FR"] * len(regions), *table.parent],
    }
    rng = np.random.default_rng(96)
    people = made_up.population(list(table.department), (2021, 2022, 2023), SEXES)
    cells = len(people) // len(table)
    people["population"] = np.repeat(rng.lognormal(9.3, 0.6, len(table)).round(), cells)
    frailty = np.repeat(rng.lognormal(0, 0.1, len(table)), cells)
    rates = np.resize(made_up.RATES, len(people)) * np.where(people.sex == "male", 1, 0.6)
    deaths = people.assign(deaths=rng.poisson(people.population * rates * frailty))
    registry.load("regions", pd.DataFrame(declared), compute=False)
    registry.load("boundaries", shared.path("data/maps/france_departments.geojson"), compute=False)
    registry.load("population", people, compute=False)
    registry.load("deaths", deaths.drop(columns="population"), source="Invented")
    return registry


def load_row(
    registry, names, codes=None, scales=None, years=(2019, 2020), whole="Whole", *, compute=True
):
    """Squares in a row under `P`, each with deaths at its own multiple of the same rates."""
    codes = codes or [f"R{number}" for number in range(len(names))]
    scales = scales or [0.8 + number / 10 for number in range(len(codes))]
    parents = ["", *["P"] * len(codes)]
    regions = pd.DataFrame({"region": ["P", *codes], "name": [whole, *names], "parent": parents})
    squares = [feature(code, square(x, 45)) for x, code in enumerate(codes)]
    deaths = [
        made_up.deaths(code, years, SEXES, scale=scale)
        for code, scale in zip(codes, scales, strict=True)
    ]
    registry.load("regions", regions, compute=False)
    registry.load("boundaries", write(*squares), compute=False)
    registry.load("population", made_up.population(codes, years, SEXES), compute=False)
    registry.load("deaths", pd.concat(deaths), compute=compute)
    return codes
