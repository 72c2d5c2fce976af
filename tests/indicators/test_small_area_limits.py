"""The small-area model at its limits. All data here are invented."""

import numpy as np
import pytest

from tests.made_up import AGES, RATES, deaths, one, population, prevalence, regions, table


@pytest.fixture
def county(lite):
    lite.configure({"small_areas.model": True})
    lite.load("regions", regions(A="P", B="P"), compute=False)
    return lite


@pytest.mark.slow
@pytest.mark.parametrize(("asked", "modelled"), [("A", {"A", "B"}), ("B", set())])
def test_respondents_stand_for_a_parent_if_their_areas_hold_half_its_people(
    county, asked, modelled
):
    people = population("A", people=3000), population("B", people=2000)
    county.load("population", *people, compute=False)
    county.load("deaths", deaths("A", scale=0.06), deaths("B", scale=0.04), compute=False)
    county.load("prevalence", prevalence(asked))
    assert set(county.series("evsi_modelled").dropna(subset="value").region) == modelled


def test_a_modelled_death_rate_is_at_most_1(county):
    """A's home for the old has 20 places and 60 deaths. From 85, the expectancy is 1 / rate."""
    old = np.array(AGES) == 85
    people = population("A", people=np.where(old, 20, 500)), population("B", people=100)
    county.load("population", *people, compute=False)
    dead = table("A", deaths=np.where(old, 60, 500 * RATES)), deaths("B", scale=0.002)
    county.configure({"ages": [0, 85]})
    county.load("deaths", *dead)
    assert one(county, "life_expectancy_modelled", region="A", age=85).value == pytest.approx(1)
