"""Stored sums of areas spare a revision the reading of other parents' areas, and change nothing."""

import pandas as pd
import pytest

from registry.engine import subtotals
from registry.store import facts
from tests import made_up
from tests.made_up import assert_same_series, prevalence
from tests.pyramid import deaths, population

AREAS, YEARS, BOTH = list("ABCDEF"), [2019, 2020], ["female", "male"]


def listed(regions, years=YEARS, causes="xy", scale=0.4):
    return pd.concat(deaths(regions, years, BOTH, cause=c, scale=scale) for c in causes)


def load_country(registry):
    """Q lists no cause z, and starts at 5. Populations are stocks."""
    registry.configure({"life_table.periods": [1, 2]})
    parents = dict(zip(AREAS, "PPQQRR", strict=True)) | dict.fromkeys("PQR", "N")
    registry.load("regions", made_up.regions(**parents), compute=False)
    stocks = [population(AREAS, year, BOTH, people=25 * year) for year in [*YEARS, 2021]]
    registry.load("population", pd.concat(stocks).assign(basis="jan1"), compute=False)
    lists = listed(list("ABEF"), causes="xyz", scale=0.3), listed(["C", "D"]).query("age >= 5")
    registry.load("deaths", *lists, complete=True)


@pytest.fixture
def country(registry, refilled, monkeypatch):
    monkeypatch.setattr(subtotals, "LEAST_PARTS", 2)
    return refilled(registry, load_country)


@pytest.fixture
def regions_read(monkeypatch):
    found, counts = {}, facts.counts

    def watched(connection, kind, slices):
        found.setdefault(kind.name, set()).update(slices.region)
        return counts(connection, kind, slices)

    monkeypatch.setattr(facts, "counts", watched)
    return found


def assert_as_if_computed_anew(registry):
    found = registry.series()
    registry.compute(all=True)
    assert_same_series(found, registry.series())


def test_a_revision_reads_only_the_areas_of_its_parent(country, regions_read):
    country.load("deaths", listed("A", 2020, "xw", 0.45), complete=True)
    assert regions_read == {"deaths": {"A", "B"}, "population": {"A", "B"}}
    assert country.series("crude_death_rate", region="N", cause="w").age.tolist() == [5] * 6
    assert_as_if_computed_anew(country)


@pytest.mark.slow
def test_a_subtotal_follows_its_areas_and_the_map(country):
    revision = country.load("deaths", listed("E", 2019, scale=0.5), complete=True).loads[0]
    country.load("population", population("C", 2021, BOTH, people=60_000, basis="jan1"))
    country.revert(revision.load_id)
    country.load("regions", made_up.regions(D="R", R="N"))
    country.load("deaths", listed("A", 2020), complete=True)
    assert_as_if_computed_anew(country)


def test_areas_are_read_for_a_group_or_a_prevalence(country, regions_read):
    country.load("groupings", pd.DataFrame({"grouping": "z", "region": "Z", "member": ["A", "C"]}))
    country.load("prevalence", prevalence(list("ABCD"), 2020), prevalence(["E", "F"], scale=1.2))
    regions_read.clear()
    country.load("deaths", listed("A", 2020), complete=True)
    assert regions_read == {"deaths": set("ABC"), "population": set(AREAS)}
    assert_as_if_computed_anew(country)
