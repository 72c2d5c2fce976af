"""Official data, loaded through the command line, against what their publishers found."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests import shared
from tests.commands import query, run


def load(db, country, *files):
    run("init", db=db)
    for kind, name, *options in files:
        run("load", kind, shared.path(f"data/{country}/{name}.csv"), *options, db=db)


def beside(expected, db, where):
    """Each expected row, with our figure as `ours`."""
    ours = query(f"SELECT * FROM series WHERE {where}", db).rename(columns={"value": "ours"})
    on = [
        name for name in ("indicator", "measure", "cause", "year", "sex", "age") if name in expected
    ]
    return expected.merge(ours, "left", on, validate="one_to_one")


@pytest.mark.slow
def test_france_against_insee_drees_and_eurostat(location):
    load(
        location,
        "france",
        *((kind, kind) for kind in ("prevalence", "deaths", "regions", "population")),
    )
    published = pd.read_csv(shared.path("data/france/published.csv"), keep_default_na=False)

    def largest_gap(publisher, count):
        rows = beside(
            published[published.publisher == publisher], location, "age IN (0, 65) AND state = ''"
        )
        assert rows.ours.count() == count
        return (rows.ours - rows.value).abs().max()

    assert largest_gap("INSEE", 80) < 0.05
    assert largest_gap("DREES", 96) < 0.25
    run("settings", "--preset", "eurostat", db=location)
    assert largest_gap("Eurostat", 24) < 0.10

    run("report", "--region", "FX", "--out", "france.html", db=location)
    run("report", "--region", "FX", "--out", "france.pdf", "--lang", "fr", db=location)
    assert "France métropolitaine" in Path("france.html").read_text("utf-8")
    assert Path("france.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_french_gains_beside_single_age_totals(location):
    files = [("causes", "causes"), ("deaths", "deaths"), ("deaths", "deaths_by_cause")]
    load(location, "france", *files, ("population", "population"))
    expected = pd.read_csv(shared.path("data/france/expected_gain_2015.csv"))
    rows = beside(expected, location, "indicator = 'life_expectancy_gain'")
    assert_allclose(rows.ours, rows.gain, rtol=0, atol=0.001)


@pytest.mark.slow
def test_argentine_provinces(location):
    files = [("regions", "regions"), ("causes", "causes"), ("population", "population_corrected")]
    load(location, "argentina", *files, ("deaths", "deaths_by_cause", "--complete"))
    expected = pd.read_csv(shared.path("data/argentina/expected_morbidity_corrected.csv"))
    for indicator, column in [
        ("corrected_deaths", "corrected_deaths"),
        ("linked_incidence", "incidence"),
        ("linked_lethality", "lethality"),
        ("linked_prevalence", "prevalence"),
    ]:
        rows = beside(expected, location, f"indicator = '{indicator}' AND region = 'AR'")
        assert_allclose(rows.ours, rows[column], rtol=1e-6)
    assert_allclose(rows.se, rows.prevalence_se, rtol=1e-6)
    assert (rows["flags"].str.contains("negative_slope") == (rows.prevalence < 0)).all()
    assert (rows["flags"].str.contains("negative_part") == (rows.ledermann_raw < 0)).all()

    at_birth = query("SELECT * FROM series WHERE age = 0 AND year = 2023 AND sex = 'all'", location)
    life = at_birth[at_birth.indicator == "life_expectancy"].set_index("region").value
    assert life.count() == 25
    assert life.drop("AR").min() < life["AR"] < life.drop("AR").max()
    assert life["AR"] == pytest.approx(77.4, abs=1.5)  # United Nations, World Population Prospects
    gains = at_birth[(at_birth.indicator == "life_expectancy_gain") & (at_birth.cause == "C00-D48")]
    assert (gains.value > 1).sum() == 25
    run("report", "--region", "AR", "--out", "argentina.html", db=location)
    assert "Neoplasms" in Path("argentina.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("file", "swapped"),
    [
        ("argentina/population", True),
        ("argentina/population_corrected", False),
        ("france/population", False),
    ],
)
def test_swapped_sexes_are_suspected(lite, file, swapped):
    summary = lite.load("population", shared.path(f"data/{file}.csv"))
    assert ("sexes are not swapped" in str(summary)) == swapped
