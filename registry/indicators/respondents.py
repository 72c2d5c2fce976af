"""Pooling the respondents of several regions, each in proportion to its population."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from registry.domain.classifications import Tree
from registry.domain.counts import Counts
from registry.domain.kinds import ALL, SEXES


def members(
    region: str, sex: str, loaded: Collection[tuple[str, str]], tree: Tree
) -> list[tuple[str, str]]:
    """The loaded (region, sex) pairs that make up a cell; none if any part is lacking."""
    if (region, sex) in loaded:
        return [(region, sex)]
    by_sex = [(region, each) for each in SEXES] if sex == ALL else []
    for parts in (by_sex, [(child, sex) for child in tree.children.get(region, [])]):
        found = [members(*part, loaded, tree) for part in parts]
        if found and all(found):
            return [pair for each in found for pair in each]
    return []


def to_population(rows: pd.DataFrame, age: pd.Series, exposure: Counts) -> pd.Series:
    """Weights that add up, in each region and year, to its population of the surveyed ages.

    Regions sampled at different rates would otherwise skew their parent. With one region, or
    without all their populations, the weights stay as they are.
    """
    if rows.region.nunique() == 1:
        return rows.weight
    place = [rows.region, rows.year, rows.sex, rows.subgroup]
    at = exposure.find(rows)
    if (at < 0).any():
        return rows.weight
    people = exposure.values[:, exposure.ages >= age.min()].sum(axis=1)[at]
    scaled = rows.weight * people / rows.weight.groupby(place).transform("sum")
    return scaled if np.isfinite(scaled).all() and (people > 0).all() else rows.weight
