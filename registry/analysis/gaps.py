"""Gaps between the sexes, between subgroups (Robine's table II), and to a parent region."""

import numpy as np
import pandas as pd

from registry.analysis.selection import (
    NoFigures,
    checked,
    joined_flags,
    of_length,
    select,
    top_region,
)
from registry.analysis.snapshot import Allowed, Snapshot
from registry.disclosure import rounding
from registry.domain.errors import EvsiError
from registry.domain.kinds import ALL, CELL, RESULT, SEXES
from registry.methods import trends
from registry.methods.arrays import Z95, Floats

BETWEEN = ("sex", "subgroup", "region")
_RESULTS = [
    *("first", "second", "value_first", "value_second"),
    *("gap", "se", "ci_low", "ci_high", "p_value", "p_holm", "flags"),
]


def gaps(
    snap: Snapshot,
    indicator: str,
    between: str = "sex",
    *,
    pooled: int | None = None,
    public: bool = True,
    **given: Allowed,
) -> pd.DataFrame:
    """`first` less `second`; by default at the first age and in the latest year that have a gap."""
    if between not in BETWEEN:
        raise EvsiError(f'There are no gaps between "{between}". Use one of: {", ".join(BETWEEN)}.')
    snap.require_fresh()
    chosen = checked(snap, given)
    region, *others = map(str, chosen.get("region") or [top_region(snap)])
    if others:
        raise EvsiError("Gaps are those of one region. Name only one.")
    filters: dict[str, Allowed] = {"subgroup": ALL, **chosen, "region": region}
    filters[between] = _members(snap, between, region, chosen.get("subgroup"))
    rows = of_length(
        select(snap, indicator=indicator, public=public, rounded=False, **filters), pooled
    )

    same = [name for name in RESULT if name != between]
    pairs = rows.merge(rows, on=same, suffixes=("_first", "_second"))
    pairs = pairs.rename(columns={f"{between}_{side}": side for side in ("first", "second")})
    if between == "region":
        pairs = pairs[pairs["first"].map(snap.known.region_tree.parents) == pairs.second]
    else:
        pairs = pairs[
            (pairs["first"] < pairs.second) & (pairs[["first", "second"]] != ALL).all(axis=1)
        ]
    if pairs.empty:
        raise NoFigures(
            f"{indicator} has no two figures for {region} that differ only by {between}."
        )
    pairs = pairs.assign(gap=pairs.value_first - pairs.value_second)
    series = [name for name in same if name not in ("year", "year_from", "age")]
    for name, end in (("year", "max"), ("age", "min")):
        if name not in chosen:
            pairs = _at_end(pairs, series, name, end)

    # A region is part of its parent, so their errors partly cancel.
    overlap = _weights(snap, pairs) if between == "region" else 0.0
    shared = np.minimum(overlap * pairs.se_first**2, pairs.se_first * pairs.se_second)
    se = np.sqrt((pairs.se_first**2 + pairs.se_second**2 - 2 * shared).clip(lower=0))
    pairs = pairs.assign(
        se=se,
        ci_low=pairs.gap - Z95 * se,
        ci_high=pairs.gap + Z95 * se,
        p_value=trends.p_value(pairs.gap.to_numpy(), se.to_numpy()),
        flags=list(map(joined_flags, pairs.flags_first, pairs.flags_second)),
    )
    pairs["p_holm"] = pairs.groupby(same).p_value.transform(_holm)
    if public:
        for name in ("value_first", "value_second", "se", "gap", "ci_low", "ci_high"):
            of_gap = name in ("gap", "ci_low", "ci_high")
            pairs[name] = snap.rounded(pairs[name], indicator, difference=of_gap)
        pairs[["p_value", "p_holm"]] = rounding.p_values(pairs[["p_value", "p_holm"]])
    return pairs.sort_values([*same, "first", "second"], ignore_index=True)[[*same, *_RESULTS]]


def _members(snap: Snapshot, between: str, region: str, subgroup: Allowed) -> Allowed:
    """A region with no children is set against its own parent."""
    if between == "sex":
        return SEXES
    if between == "subgroup":
        return None if subgroup == [ALL] else subgroup
    tree = snap.known.region_tree
    return [region, *tree.children.get(region, tree.ancestors(region)[:1])]


def _at_end(pairs: pd.DataFrame, series: list[str], name: str, end: str) -> pd.DataFrame:
    """Each series' first or last `name` that has a gap or, failing one, that has a row."""
    by_series = [pairs[column] for column in series]
    best = pairs[name].where(pairs.gap.notna()).groupby(by_series).transform(end)
    return pairs[pairs[name] == best.fillna(pairs[name].groupby(by_series).transform(end))]


def _weights(snap: Snapshot, pairs: pd.DataFrame) -> Floats:
    """Each region's weight in its parent's figure; 0, which is cautious, where it is unknown.

    It is the region's share of the parent's deaths from that age on, as an expectancy's variance
    comes from the ages at which people die.
    """
    regions = {*pairs["first"], *pairs.second}
    tables = snap.life_tables(region=regions, year=set(pairs.year), sex=set(pairs.sex))
    tables["ahead"] = tables[::-1].groupby(CELL).deaths.cumsum()
    part, whole = (
        pairs.assign(region=pairs[side])[[*CELL, "age"]].merge(tables, how="left").ahead
        for side in ("first", "second")
    )
    return np.asarray((part / whole).fillna(0).clip(0, 1))


def _holm(p_values: pd.Series) -> pd.Series:
    """Holm's (1979) allowance for making several comparisons at once."""
    ranked = p_values.dropna().sort_values()
    adjusted = (ranked * np.arange(len(ranked), 0, -1)).cummax().clip(upper=1)
    return adjusted.reindex(p_values.index)
