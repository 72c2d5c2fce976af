"""Writes `released/<format>.sql`, a small registry of invented data, when a format is released."""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd

import evsi
from registry.store import migrate
from tests import made_up
from tests.commands import run

AGES = [0, 45, 65, 85]
DEATHS = pd.Series([40, 250, 1200, 900])


def table(regions="A", **columns):
    return made_up.table(regions, ages=AGES, **columns)


def of_the_second_format(folder):
    """A merger, a grouping, a pooled period, ICD codes, replicates, and a total that is short."""
    merged = made_up.regions(A="P", B="P", C="Q", D="Q", CD="Q").assign(
        first_year=["", "", "", "2021", "", "", ""],
        last_year=["", "", "2020", "", "2020", "", ""],
        merged_into=["", "", "CD", "", "CD", "", ""],
    )
    square = {"type": "Polygon", "coordinates": [[[2, 48], [3, 48], [3, 49], [2, 49], [2, 48]]]}
    area = {"type": "Feature", "properties": {"region": "A"}, "geometry": square}
    outlines = Path(folder, "areas.geojson")
    outlines.write_text(json.dumps({"type": "FeatureCollection", "features": [area]}))
    asked = made_up.table("C", ages=[66, 67, 68, 69, 69, 69], measure="adl", weight=1.0)
    replicates = {f"repwt{n + 1}": 1.2 * (np.arange(6) != n) for n in range(6)}
    people, pooled = np.array([50_000, 40_000, 30_000, 5_000]), {"years": "2017-2019"}
    return [
        ("regions", merged),
        ("groupings", pd.DataFrame({"grouping": "zones", "region": "Z", "member": ["A", "C"]})),
        ("boundaries", outlines),
        ("standards", pd.DataFrame({"standard": "census", "age": AGES, "weight": people})),
        ("subgroups", pd.DataFrame({"subgroup": ["low", "high"], "scale": "pay", "rank": [1, 2]})),
        (
            "population",
            pd.concat([table(["C", "D"], population=people), table("Q", population=3 * people)]),
        ),
        ("population", table(population=3 * people, basis="exposure", **pooled)),
        ("deaths", table(deaths=3 * DEATHS, **pooled)),
        ("deaths", table("C", deaths=DEATHS, cause="I21")),
        ("health-ratios", made_up.table(ages=["90+"], measure="adl", ratio=0.8)),
        ("survey", asked.assign(state=["healthy", "ill"] * 3, **replicates)),
    ]


def populate(registry, folder):
    people = pd.DataFrame(
        {"person": list("abab"), "year": [2018, 2018, 2020, 2019], "age": [70, 80, 72, 81]}
    )
    place = {"region": "A", "sex": "female", "measure": "adl"}
    for kind, rows in [
        ("regions", made_up.regions(A="P", B="P")),
        ("causes", made_up.causes(x="").assign(icd10="I00-I99")),
        ("population", table(population=[50_000, 40_000, 30_000, 5_000])),
        (
            "deaths",
            pd.concat([table(deaths=DEATHS, cause="all"), table(deaths=DEATHS / 4, cause="x")]),
        ),
        (
            "life-table",
            table("B", survivors=[1000, 950, 800, 400], person_years=[44e3, 18e3, 13e3, 2400]),
        ),
        ("prevalence", table(measure="gali", prevalence=[0.1, 0.2, 0.4, 0.6], n=500)),
        ("hospital-days", table(days=60_000)),
        (
            "survey",
            people.drop(columns="person").assign(year=2020, state=["healthy", "ill"] * 2, **place),
        ),
        ("panel", people.assign(state=["healthy", "ill", "ill", "dead"], **place)),
        *of_the_second_format(folder),
    ]:
        registry.load(kind, rows, source="Invented data")
    registry.release("first")
    registry.revert(
        registry.load("prevalence", table(measure="gali", prevalence=0.3)).loads[0].load_id
    )
    registry.configure({"ages": [0, 65]})


if __name__ == "__main__":
    target = Path(__file__).with_name("released") / f"{migrate.known_versions()[-1]}.sql"
    with tempfile.TemporaryDirectory() as folder:
        populate(evsi.open(file := f"{folder}/evsi.db", create=True), folder)
        schedule = ("--cron", "0 8 1 6 *", "--to", "reader@example.org", "--region", "A")
        run("schedule", "add", "yearly", *schedule, db=file)
        with closing(sqlite3.connect(file)) as database, target.open("x", encoding="utf-8") as out:
            out.writelines(f"{statement}\n" for statement in database.iterdump())
