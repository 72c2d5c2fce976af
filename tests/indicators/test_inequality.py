"""Slopes of inequality on invented counts, against a weighted regression."""

import numpy as np
import pandas as pd
import pytest

from tests import made_up
from tests.made_up import AGES, RATES, SHARES, longhand, one
from tests.offices import withheld
from tests.pyramid import shape

GROUPS = ["poor", "modest", "middle", "comfortable", "rich"]  # not in the order of their codes
SIZES = np.array([30_000, 60_000, 50_000, 40_000, 20_000])
_SHAPES = shape() * np.exp(np.outer(np.linspace(-0.01, 0.01, 5), AGES))  # the rich are older
PEOPLE = len(AGES) * SIZES[:, None] * _SHAPES / _SHAPES.sum(axis=1, keepdims=True)
RISKS = [1.5, 1.2, 1.05, 0.95, 0.7]
INDICES = ["life_expectancy_sii", "life_expectancy_rii", "evsi_sii", "evsi_rii"]


def scale(codes, name="income"):
    return pd.DataFrame({"subgroup": codes, "scale": name, "rank": range(1, len(codes) + 1)})


def fill(registry, places, risks=RISKS, compute=True):
    """`places` are a region and a subgroup for each group."""
    groups = list(zip(places, PEOPLE, risks, strict=False))
    for kind, columns in {
        "population": lambda size, risk: {"population": size},
        "deaths": lambda size, risk: {"deaths": size * RATES * risk},
        "prevalence": lambda size, risk: {"measure": "m", "prevalence": SHARES * risk, "n": 400},
    }.items():
        tables = [made_up.table(r, subgroup=s, **columns(*rest)) for (r, s), *rest in groups]
        registry.load(kind, pd.concat(tables), compute=False)
    if compute:
        registry.compute()


def regression(values):
    middles = (np.cumsum(SIZES) - SIZES / 2) / SIZES.sum()
    slope, start = np.polyfit(middles, values, 1, w=np.sqrt(SIZES))
    return [slope, (start + slope) / start]


def expected(risks=RISKS):
    life = [longhand(RATES * risk) for risk in risks]
    healthy = [longhand(RATES * risk, 1 - SHARES * risk) for risk in risks]
    return [*regression(life), *regression(healthy)]


@pytest.mark.slow
def test_over_subgroups(plain):
    fill(plain, [("A", group) for group in GROUPS])
    assert plain.series(INDICES).empty
    plain.load("subgroups", scale(GROUPS))
    found = [one(plain, code, subgroup="income") for code in INDICES]
    assert [row.value for row in found] == pytest.approx(expected())
    assert all(row.ci_low < row.value < row.ci_high and row.flags == "" for row in found)
    assert list(plain.series("evsi_sii").age) == [0, 45, 65]

    told = plain.explain("evsi_sii")
    assert list(told.files.kind) == ["population", "deaths", "prevalence", "subgroups"]
    table = told.table
    assert list(table.group) == GROUPS
    assert np.hypot.reduce(table.contrast * table.se) == pytest.approx(found[2].se)

    plain.load("subgroups", scale(GROUPS[::-1]))
    assert one(plain, "life_expectancy_sii").value == pytest.approx(-found[0].value)


@pytest.mark.slow
def test_over_an_ordered_grouping_of_areas(lite):
    lite.configure({"life_table.a0": 0.1})
    areas, groups = list("ABCDE"), [f"Q{n}" for n in (3, 1, 5, 2, 4)]
    lite.load("regions", made_up.regions(**dict.fromkeys(areas, "P")))
    lite.load("groupings", pd.DataFrame({"grouping": "q", "region": groups, "member": areas}))
    assert "figures of P" in str(lite.load("subgroups", scale(groups, "deprivation")))
    fill(lite, [(area, "all") for area in areas])
    found = [one(lite, code, region="P", subgroup="deprivation").value for code in INDICES]
    assert found == pytest.approx(expected())

    lite.release("before")
    risks = [1.6, *RISKS[1:]]
    fill(lite, [("A", "all")], risks)
    assert [one(lite, code).value for code in INDICES] == pytest.approx(expected(risks))
    assert list(lite.explain("life_expectancy_sii").table.group) == groups
    assert lite.diff("before", indicator=INDICES).reason.str.startswith("load").all()


def test_a_missing_group_gives_no_value_and_few_groups_a_flag(lite):
    fill(lite, [("A", group) for group in GROUPS[:4]], compute=False)
    lite.load("subgroups", scale(GROUPS[:4]))
    assert set(lite.series(INDICES)["flags"]) == {"few_groups"}
    lite.load("subgroups", scale(GROUPS))
    rows = lite.series(INDICES)
    assert rows.value.isna().all() and set(rows["flags"]) == {"missing"}


def test_a_slope_is_a_regression_until_a_withheld_group_withholds_it(lite):
    lite.configure({"life_table.a0": 0.1})
    lite.load("subgroups", scale(GROUPS), compute=False)
    fill(lite, [("A", group) for group in GROUPS])
    assert withheld(lite.series(INDICES)).empty
    found = [one(lite, code, subgroup="income") for code in INDICES]
    assert [row.value for row in found] == pytest.approx(expected())
    table = lite.explain("evsi_sii").table
    assert list(table.population) == pytest.approx(list(len(AGES) * SIZES))
    healthy = [one(lite, "evsi", subgroup=group).se for group in GROUPS]
    assert list(table.se) == pytest.approx(healthy, rel=1e-3)
    slopes = np.array([regression(80 + each)[0] for each in np.eye(len(GROUPS))])
    assert found[2].se == pytest.approx(np.hypot.reduce(slopes * table.se))

    rare = np.where(np.array(AGES) == 70, 0.005, SHARES)  # 2 respondents in 400
    lite.load(
        "prevalence",
        made_up.prevalence(subgroup="rich", measure="m", prevalence=rare),
        compute=False,
    )
    lite.configure({"ages": AGES})
    ages = set(withheld(lite.series("evsi")).age)
    assert ages and set(withheld(lite.series("evsi_sii")).age) == ages
    assert withheld(lite.series("life_expectancy_sii")).empty


def test_a_group_surveyed_in_few_clusters_counts_for_its_wider_interval(lite):
    lite.load("subgroups", scale(GROUPS[:2]), compute=False)
    fill(lite, [("A", group) for group in GROUPS[:2]], compute=False)
    rng, ages = np.random.default_rng(1), np.tile(np.arange(15, 95), 12)
    rows = made_up.table(ages=ages, measure="asked", cluster=np.arange(len(ages)) // 240)
    states = (np.where(rng.random(len(ages)) < p, "limited", "healthy") for p in (0.4, 0.3))
    answers = [rows.assign(subgroup=g, state=s) for g, s in zip(GROUPS, states, strict=False)]
    lite.load("survey", pd.concat(answers))
    groups = lite.series("evsi", measure="asked", age=0).set_index("subgroup")
    errors = (groups.ci_high - groups.ci_low) / (2 * 1.959964)
    assert (errors > 1.2 * groups.se).all()
    # The ranks of two groups are always half the scale apart.
    found = one(lite, "evsi_sii", measure="asked")
    assert found.se == pytest.approx(2 * np.hypot(*errors))
