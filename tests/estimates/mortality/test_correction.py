"""Ledermann's correction, against regressions written out longhand. All data here are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests import made_up

AGES, REGIONS = [0, 15, 45, 65, 75], [f"R{n:02}" for n in range(10)]
_RANDOM = np.random.default_rng(8)
PEOPLE = np.outer(np.linspace(1, 9, 10), [9e4, 2e5, 1.3e5, 5e4, 3e4]) * _RANDOM.uniform(
    1, 2, (10, 5)
)
_TRUE = PEOPLE * [0.0005, 0.001, 0.006, 0.02, 0.1] * _RANDOM.uniform(0.8, 1.2, (10, 1))
_VAGUE = _RANDOM.uniform(0.05, 0.4, (10, 1))
# A cardiac arrest is an unspecified cause that lies inside a specified one.
DEATHS = {
    cause: _RANDOM.poisson(_TRUE * share)
    for cause, share in {
        "heart": 0.3 - 0.4 * _VAGUE,
        "stroke": 0.2 - 0.2 * _VAGUE,
        "cancer": 0.45 - 0.5 * _VAGUE,
        "accident": 0.05 + 0.1 * _VAGUE,
        "arrest": 0.3 * _VAGUE,
        "unknown": 0.7 * _VAGUE,
    }.items()
}
TOTAL, VAGUE = sum(DEATHS.values()), DEATHS["arrest"] + DEATHS["unknown"]
OBSERVED = DEATHS | {"circulatory": DEATHS["heart"] + DEATHS["stroke"]}


def parts_among(*causes):
    """By age group: the fall in each cause's share as the vague share rises, scaled to add to 1."""
    falls = np.array(
        [
            [-np.polyfit(x, y, 1)[0] for x, y in zip((VAGUE / TOTAL).T, shares.T, strict=True)]
            for shares in (OBSERVED[cause] / TOTAL for cause in causes)
        ]
    ).clip(0)
    return dict(zip(causes, falls / falls.sum(axis=0) * (np.array(AGES) > 0), strict=True))


PARTS = parts_among("circulatory", "cancer", "accident")
PARTS |= {c: part * PARTS["circulatory"] for c, part in parts_among("heart", "stroke").items()}


def load_regions(registry):
    rows = made_up.table(REGIONS, ages=AGES)
    tree = dict.fromkeys(["heart", "stroke", "arrest"], "circulatory")
    registry.load("regions", made_up.regions(**dict.fromkeys(REGIONS, "P")), compute=False)
    registry.load("causes", made_up.causes(["arrest", "unknown"], **tree), compute=False)
    registry.load("population", rows.assign(population=PEOPLE.ravel()), compute=False)
    listed = pd.concat(rows.assign(cause=c, deaths=own.ravel()) for c, own in DEATHS.items())
    registry.load("deaths", listed, complete=True, compute=False)
    registry.configure({"cause_deletion.deaths": "corrected", "life_table.a0": 0.1})


@pytest.mark.parametrize("cause", PARTS)
def test_corrected_deaths_and_their_counts(filled, cause):
    registry, corrected = filled(load_regions), (OBSERVED[cause] + PARTS[cause] * VAGUE)[:, 1:]
    found = registry.series("corrected_deaths", cause=cause).set_index(["region", "age"])
    assert found.value.unstack().to_numpy() == approx(np.vstack([corrected.sum(axis=0), corrected]))
    assert (found["flags"].str.contains("negative_part") == (cause == "accident")).all()
    counts = registry.sql(
        "SELECT people FROM results WHERE indicator = 'corrected_deaths' "
        f"AND cause = '{cause}' AND region = 'R07' ORDER BY age"
    )
    assert list(counts.people) == list(OBSERVED[cause][7, 1:])


def test_a_regions_working_is_its_parents_regression(filled):
    table = (
        filled(load_regions).explain("corrected_deaths", region="R02", cause="heart", age=65).table
    )
    assert list(table.region) == REGIONS
    for name, counts in {
        "exposure": PEOPLE,
        "deaths": TOTAL,
        "unspecified": VAGUE,
        "cause_deaths": DEATHS["heart"],
        "corrected": DEATHS["heart"] + PARTS["heart"] * VAGUE,
    }.items():
        assert table[name].to_numpy() == approx(counts[:, 3]), name


@pytest.mark.parametrize(("region", "rows"), [("R04", [4]), ("P", slice(None))])
def test_a_deletion_takes_the_corrected_deaths_of_adults(filled, region, rows):
    children = np.array(AGES) == 0
    for cause, removed in {
        "heart": DEATHS["heart"] + PARTS["heart"] * VAGUE,
        "circulatory": OBSERVED["circulatory"]
        + PARTS["circulatory"] * VAGUE
        + DEATHS["arrest"] * children,
        "unknown": DEATHS["unknown"] * children,
    }.items():
        table = (
            filled(load_regions).explain("life_expectancy_gain", region=region, cause=cause).table
        )
        assert table.cause_deaths.to_numpy() == approx(removed[rows].sum(axis=0), abs=1e-6), cause
