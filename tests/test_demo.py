"""The demo. `.ci/installed` runs the whole command, from a wheel."""

import re
import shutil
from pathlib import Path

import pytest

import evsi
from evsi.demo.country import COUNTRY, REGIONS, write_files
from tests.commands import refusal
from tests.made_up import population


def test_it_gives_every_indicator_at_realistic_levels(demo_db):
    registry = evsi.open(demo_db)
    given = registry.sql("SELECT DISTINCT indicator FROM series WHERE value IS NOT NULL")
    assert set(given.indicator) == set(registry.indicators().indicator)
    life = registry.series("life_expectancy", age=0, region=[COUNTRY, *REGIONS])
    assert life.value.between(70, 90).all()
    assert life.year.nunique() == 15
    assert registry.status().missing == ()


def test_it_has_a_merger_a_second_hierarchy_and_small_areas(demo):
    deaths = demo.series("years_of_life_lost", year=2022, sex="all", cause="", subgroup="all")
    lost = deaths.set_index("region").value
    assert lost["C09"] == pytest.approx(lost["C07"] + lost["C08"])
    assert lost[["Z1", "Z2", "Z3"]].sum() == pytest.approx(lost["DEMO"])
    alder = {"region": "C02", "year": 2023, "sex": "female", "age": 0}
    assert demo.series("life_expectancy", **alder).value.isna().all()
    assert 75 < demo.series("life_expectancy_modelled", **alder).value.item() < 90


@pytest.mark.slow
def test_its_files_are_always_the_same(demo_db, tmp_path):
    first, later = write_files(tmp_path)
    for each in first + later:
        assert each.file.read_bytes() == (demo_db.parent / "data" / each.file.name).read_bytes()


def test_it_never_replaces_someones_own_registry(demo_db, lite):
    assert "Choose another folder" in refusal("demo", ".")
    shutil.copytree(demo_db.parent, "adopted")
    evsi.open("adopted/evsi.db").load("population", population(), compute=False)
    assert "Choose another folder" in refusal("demo", "adopted")


@pytest.mark.slow
def test_its_country_and_subgroups_have_french_names(demo_db):
    evsi.open(demo_db).report("DEMO", "fr.html", language="fr", theme=demo_db.parent / "theme")
    page = Path("fr.html").read_text("utf-8")
    assert "Revenus élevés" in page
    assert "igh income" not in page
    assert re.search("<title>[^<]*Pays fictif", page)
