"""The model of a small area's death rates, in dense matrices. All data here are invented."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests import made_up
from tests.made_up import AGES, RATES, longhand, one
from tests.pyramid import shape

_RANDOM = np.random.default_rng(6)
# C is too small a county to borrow from, so its areas borrow from the nation.
PARENTS = {"A1": "A", "A2": "A", "A3": "A", "C1": "C", "C2": "C", "A": "N", "C": "N"}
SIZES = {"A1": 300, "A2": 2000, "A3": 30_000, "C1": 150, "C2": 500}
PEOPLE = {
    code: size * shape() * _RANDOM.uniform(0.7, 1.3, len(AGES)) for code, size in SIZES.items()
}
DEATHS = {c: _RANDOM.poisson(own * RATES * _RANDOM.uniform(0.8, 1.4)) for c, own in PEOPLE.items()}
MIDDLES = np.array(AGES) + np.append(np.diff(AGES) / 2, 5)
_SCALE = np.interp(MIDDLES, [50, 95], [1, 0.5])
KERNEL = np.outer(_SCALE, _SCALE) * np.exp(-np.abs(MIDDLES[:, None] - MIDDLES) / 60)


def load_areas(registry):
    registry.load("regions", made_up.regions(**PARENTS), compute=False)
    for kind, counts in (("population", PEOPLE), ("deaths", DEATHS)):
        rows = pd.concat(made_up.table(code, **{kind: own}) for code, own in counts.items())
        registry.load(kind, rows, compute=False)
    registry.configure({"small_areas.model": True, "life_table.a0": 0.1})


@pytest.mark.parametrize(("area", "parent"), [("A1", "A"), ("A3", "A"), ("C2", "N")])
def test_a_modelled_expectancy_its_error_and_its_own_share(filled, area, parent):
    registry, within = filled(load_areas), [c for c in SIZES if parent in ("N", PARENTS[c])]
    table = registry.explain("life_expectancy_modelled", region=area).table
    dead, people = (sum(counts[code] for code in within) for counts in (DEATHS, PEOPLE))
    dead, offset = dead.clip(0.5), table.offset.to_numpy()
    assert set(table.parent) == {parent} and table.parent_rate.to_numpy() == approx(dead / people)

    # At the most probable offsets, the pull of the area's deaths equals that of the prior.
    rates, prior = dead / people * np.exp(offset), table.sigma[0] ** 2 * KERNEL
    assert prior @ (DEATHS[area] - PEOPLE[area] * rates) == approx(offset, abs=1e-6)

    def life(rates):
        return longhand(rates[14:], ages=AGES[14:])

    slopes = np.array([life(rates * np.exp(h)) - life(rates) for h in 1e-6 * np.eye(19)]) / 1e-6
    posterior = np.linalg.inv(np.diag(PEOPLE[area] * rates) + np.linalg.inv(prior))
    own, borrowed = slopes @ posterior @ slopes, np.linalg.solve(prior, posterior @ slopes)
    found = one(registry, "life_expectancy_modelled", region=area, age=65)
    assert found.value == approx(life(rates))
    assert found.se == approx(np.sqrt(own + borrowed**2 @ (1 / dead)), rel=1e-4)
    share = 1 - own / (slopes @ prior @ slopes)
    assert one(registry, "model_own_share", region=area, age=65).value == approx(share, rel=1e-4)
    assert found.flags == ("modelled,mostly_parent" if share < 0.5 else "modelled")
    counts = registry.sql(
        f"SELECT people FROM results WHERE region = '{area}' AND indicator LIKE '%model%'"
    )
    assert set(counts.people) == {DEATHS[area].sum()}
