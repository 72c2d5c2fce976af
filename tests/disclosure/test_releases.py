"""A reader who has two releases, and what a release keeps for ever. All data here are invented."""

import sqlite3
from contextlib import closing

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import evsi
from registry.domain.settings import Settings
from registry.indicators.catalogue import family_of
from registry.store import copies
from registry.store.database import Database
from tests.commands import run
from tests.disclosure.old_ages import hidden, load_old_deaths, public_deaths
from tests.made_up import KEY, regions
from tests.shared import PROJECT


@pytest.fixture
def areas(lite):
    lite.load("regions", regions(A="P", B="P", C="P", D="P"), compute=False)
    return lite


def subtracted(*editions):
    """A's deaths, if each other region is in some edition. The latest edition counts."""
    known = {region: count for edition in editions for region, count in edition.items()}
    if known.keys() >= set("PBCD"):
        return known["P"] - known["B"] - known["C"] - known["D"]
    return None


@pytest.mark.slow
@pytest.mark.parametrize(("released", "found"), [(True, None), (False, 3)])
def test_a_revision_does_not_move_a_released_mask(areas, released, found):
    """B is revised past C. Where no release holds the mask on B, it moves, and A is lost."""
    load_old_deaths(areas, A=3, B=8, C=9, D=25)
    first = public_deaths(areas)
    if released:
        assert areas.release("one") == []
    load_old_deaths(areas, B=12)
    assert areas.release("two") == []
    assert subtracted(first, public_deaths(areas, as_of="two")) == found


@pytest.mark.slow
def test_a_count_that_has_grown_keeps_the_masks_that_hid_it(areas):
    """Shown, B would give A's first count from the first release's total."""
    load_old_deaths(areas, A=3, B=8, C=9, D=25)
    areas.release("one")
    load_old_deaths(areas, A=10)
    assert hidden(areas) == {"A", "B"}
    areas.configure({"disclosure.min_count": 0})
    assert hidden(areas) == set()
    assert "what earlier releases withheld is shown" in areas.release("two")[0]


def test_a_new_mask_goes_to_a_figure_that_no_release_has_shown(areas):
    load_old_deaths(areas, A=6, B=8, C=9, D=25)
    areas.release("one")
    load_old_deaths(areas, A=3, D=27)
    assert hidden(areas) == {"A", "D"} and areas.release("two") == []
    editions = [public_deaths(areas, as_of=name) for name in ("one", "two")]
    assert subtracted(*editions) != 3


def test_a_release_warns_of_a_count_that_an_earlier_one_gives_away(areas):
    load_old_deaths(areas, A=6, B=8, C=9, D=25)
    areas.release("one")
    load_old_deaths(areas, A=3)
    said = run("release", "two", db=areas.database.path)
    assert subtracted(*(public_deaths(areas, as_of=name) for name in ("one", "two"))) == 3
    assert said.startswith("Released two.\nWarning: ")
    assert "life_expectancy at 85 (A, 2020, female)" in said and "(B, " not in said


def test_a_longer_period_does_not_give_a_released_mask_away(areas):
    """The single years are withdrawn, but the reader still has two of them."""
    load_old_deaths(areas, years=[2018, 2019, 2020], A=6, B=8, C=9, D=25)
    load_old_deaths(areas, years=[2019], A=3)
    areas.release("one")
    areas.configure({"life_table.periods": [3]})
    assert hidden(areas, year=2020) == {"A", "B"}


@pytest.mark.slow
@pytest.mark.parametrize(("few", "warned"), [([2018], True), ([2018, 2019], False)])
def test_a_release_warns_of_a_year_that_a_released_period_gives_away(areas, few, warned):
    """The period less its public years is the withheld one, unless two are withheld."""
    areas.configure({"life_table.periods": [3]})
    load_old_deaths(areas, years=[2018, 2019, 2020], compute=False, A=6, B=8, C=9, D=25)
    load_old_deaths(areas, years=few, A=3)
    assert areas.release("pooled") == [] and hidden(areas) == set()
    areas.configure({"life_table.periods": [1]})
    assert hidden(areas, year=2018) == {"A", "B"}
    said = "".join(areas.release("single"))
    assert ("life_expectancy at 85 (A, 2018, female)" in said) == bool(said) == warned


def test_a_release_keeps_the_defaults_of_its_day(registry, monkeypatch):
    load_old_deaths(registry, A=13)
    registry.configure({"ages": [0, 85]})
    registry.release("one")
    settings, figures = registry.settings(), registry.series(public=True)
    stored = registry.sql("SELECT setting FROM release_settings WHERE release = 'one'")
    assert set(stored.setting) == set(settings)

    class Later(Settings):
        def __init__(self):
            super().__init__(**{"disclosure.decimals": 0, "life_table.method": "greville"})

    monkeypatch.setattr("registry.store.journal.Settings", Later)
    assert registry.settings()["life_table.method"] == "greville"
    assert registry.settings(as_of="one") == settings
    assert_frame_equal(registry.series(public=True, as_of="one"), figures)


AT_FIRST = """
SELECT h.* FROM series_history AS h JOIN releases AS r
ON h.from_revision <= r.revision AND (h.to_revision IS NULL OR h.to_revision > r.revision)
"""


@pytest.mark.slow
def test_an_upgrade_keeps_a_release_and_diff_names_the_corrected_method(new_location):
    with closing(sqlite3.connect("stored.db")) as stored:
        stored.executescript((PROJECT / "tests/store/released/0001.sql").read_text("utf-8"))
        then = pd.read_sql(AT_FIRST, stored).sort_values(KEY, ignore_index=True)
        (last,) = stored.execute("SELECT max(made_at) FROM revisions").fetchone()
    copies.copy(Database("stored.db"), Database(location := new_location()))
    run("upgrade", db=location)
    registry = evsi.open(location)

    kept = registry.series(as_of="first").sort_values(KEY, ignore_index=True)
    assert_frame_equal(kept, then[list(kept)], check_exact=True)
    stored = dict(registry.sql("SELECT setting, chosen FROM release_settings").to_numpy())
    assert (stored["ages"], stored["life_table.min_person_years"]) == ("[0, 45, 65]", "5000")
    assert registry.settings()["ages"] == [0, 65]

    changes = registry.diff(last.replace(" ", "T"))
    reasons = changes.groupby(["indicator", "change"]).reason.agg(set)
    version = family_of("prevalence").version
    assert {each.split("; ")[-1] for each in reasons["prevalence", "revised"]} == {
        f"a new version of the method (health 1 to {version})"
    }
    assert reasons["crude_death_rate", "new"] == {"a new method (rates)"}
    assert ("life_expectancy", "revised") not in reasons
