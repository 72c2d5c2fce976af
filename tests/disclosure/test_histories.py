"""Masks do not depend on how the work is divided, or what came before. All data are invented."""

import pandas as pd
import pytest

from registry.engine import years
from tests import made_up
from tests.disclosure.old_ages import hidden, load_old_deaths
from tests.offices import withheld
from tests.shared import PROJECT


@pytest.fixture
def areas(lite):
    lite.load("regions", made_up.regions(A="P", B="P", C="P", D="P"), compute=False)
    return lite


@pytest.mark.slow
def test_a_released_mask_reaches_the_longer_periods_of_a_later_batch(areas, monkeypatch):
    """2019-2020 less the released 2020 would be A's 3 deaths of 2019."""
    load_old_deaths(areas, years=[2018, 2020], compute=False, A=6, B=8, C=9, D=25)
    load_old_deaths(areas, years=[2019], A=3, B=8, C=9, D=25)
    areas.release("one")
    monkeypatch.setattr(years, "SLICES_AT_ONCE", 1)
    areas.configure({"life_table.periods": [2]})
    assert hidden(areas, year=2019) == hidden(areas, year=2020) == {"A", "B"}


def test_an_index_over_areas_follows_their_stored_masks(areas):
    """The areas have no index of their own, and the setting changes none of their figures."""
    ranks = {"subgroup": list("ABCD"), "scale": "deprivation", "rank": range(1, 5)}
    areas.load("subgroups", pd.DataFrame(ranks), compute=False)
    load_old_deaths(areas, A=4, B=20, C=21, D=22)
    areas.configure({"ages": [0, 85]})
    assert list(withheld(areas.series("life_expectancy_sii")).age) == [85]


def test_a_mask_goes_with_the_sum_that_called_for_it(lite):
    """While Y is A and C, C is withheld for A's sake, and D for C's."""
    parents = {"A": "N", "B": "N", "C": "S", "D": "S"}
    lite.load("regions", made_up.regions(**parents, N="P", S="P"), compute=False)
    zone = pd.DataFrame({"grouping": "zones", "region": "Y", "member": ["A", "C"]})
    lite.load("groupings", zone, compute=False)
    load_old_deaths(lite, A=3, B=8, C=9, D=10)
    assert hidden(lite) == set("ABCD")
    lite.revert(2)
    assert hidden(lite) == set("AB")


def test_released_masks_that_hide_too_few_take_a_figure_that_no_release_has_shown(areas):
    """Were C withheld, the new P less the new D and the released C would be 3 deaths."""
    load_old_deaths(areas, A=3, B=8, C=9, D=25)
    areas.release("one")
    load_old_deaths(areas, A=1, B=2, D=27)
    assert hidden(areas) == {"A", "B", "D"}


def test_single_years_are_known_to_be_shown_whatever_other_lengths_there_are(areas):
    """B's years add up to its three. That D also has a period of two years changes nothing."""
    areas.configure({"life_table.periods": [1, 3]})
    load_old_deaths(areas, years=[2018, 2019, 2020], compute=False, B=6)
    load_old_deaths(areas, years="2018-2020", compute=False, A=3, C=25, D=30)
    load_old_deaths(areas, years="2019-2020", D=20)
    assert hidden(areas, year_from=2018, year=2020) == {"A", "C"}


def test_pooling_lifts_the_masks_of_single_years_that_were_never_released(lite):
    for kind in ("population", "deaths"):
        lite.load(kind, PROJECT / f"tests/cases/masks/old-masks-{kind}.csv")
    lite.configure({"life_table.periods": 3})
    rates = lite.series("crude_death_rate", public=True)
    assert dict(zip(rates.cause, rates.value, strict=True)) == {"": 1435.0, "rare": 4.0}
