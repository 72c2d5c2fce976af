"""Masks are a function of the registry and its releases. All data here are invented."""

import shutil

import numpy as np
import pandas as pd
import pytest

import evsi
from registry.engine import years
from tests import made_up

AREAS, YEARS, BANDS = (
    {"A": "P", "B": "P", "C": "P", "D": "Q", "E": "Q"},
    range(2017, 2021),
    [0, 45, 65, 75, 85],
)
SETTINGS = {
    "life_table.periods": [[1], [2], [3], [1, 3], [2, 3]],
    "disclosure.min_count": [3, 5, 8],
    "ages": [[0, 45, 65], [0, 85]],
}
ACTIONS = ["periods", "periods", "setting", "load", "load", "revert", "release"]


def deaths(rng, regions, years):
    """Two causes, each with a handful of deaths or with hundreds."""
    return pd.concat(
        made_up.table(
            region, year, ages=BANDS, cause=cause, deaths=1 + rng.poisson(mean, len(BANDS))
        )
        if mean
        else made_up.table(
            region, year, ages=BANDS, cause=cause, deaths=rng.poisson(0.7, len(BANDS))
        )
        for region in regions
        for year in years
        for cause, mean in zip(
            "xy", (rng.choice([0, 6, 90, 400]), rng.choice([3, 400])), strict=True
        )
    )


def declare(registry):
    registry.load("regions", made_up.regions(**AREAS, P="T", Q="T"), compute=False)
    registry.load("population", made_up.population([*AREAS], YEARS, ages=BANDS), compute=False)


def assert_as_if_computed_at_once(registry):
    registry.compute()
    found = registry.series()
    registry.compute(all=True)
    made_up.assert_same_series(found, registry.series())


def live_through(registry, rng, releasing):
    """Makes random changes. Returns the deaths of the loads that stand, the oldest first."""
    standing = {}

    def load(rows, compute=True):
        made = registry.load("deaths", rows, complete=True, compute=compute)
        standing[made.loads[0].load_id] = rows

    declare(registry)
    load(deaths(rng, AREAS, YEARS))
    for step, action in enumerate(rng.permutation(ACTIONS)):
        if action in ("periods", "setting"):
            key = "life_table.periods" if action == "periods" else str(rng.choice([*SETTINGS]))
            registry.configure({key: SETTINGS[key][rng.integers(len(SETTINGS[key]))]})
        elif action == "revert" and len(standing) > 1:
            registry.revert(load_id := int(rng.choice([*standing][1:])))
            del standing[load_id]
        elif action == "release" and releasing:
            registry.compute()
            registry.release(f"step {step}")
        else:
            load(deaths(rng, rng.choice([*AREAS], 1), rng.choice(YEARS, 1)), rng.random() < 0.7)
            continue
        assert_as_if_computed_at_once(registry)
    assert_as_if_computed_at_once(registry)
    return [*standing.values()]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_any_history_gives_the_masks_of_computing_at_once(lite, empty_file, monkeypatch, seed):
    releasing, in_batches = divmod(seed % 4, 2)
    with monkeypatch.context() as patch:
        if in_batches:
            patch.setattr(years, "SLICES_AT_ONCE", 1)
        loads = live_through(lite, np.random.default_rng(seed), releasing)
    if not releasing:
        with evsi.open(shutil.copy(empty_file, "fresh.db")) as fresh:
            fresh.configure(lite.settings())
            declare(fresh)
            for rows in loads:
                fresh.load("deaths", rows, complete=True, compute=False)
            fresh.compute()
            made_up.assert_same_series(lite.series(), fresh.series())
