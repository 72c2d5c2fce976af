"""Gaps between the sexes, between subgroups (Robine's table II), and to a containing region."""

from itertools import combinations, product

import numpy as np
import pandas as pd

from registry.analysis import selection
from registry.analysis.selection import NoFigures, checked, joined_flags, of_length, select
from registry.analysis.snapshot import Allowed, Snapshot
from registry.disclosure import rounding
from registry.domain import frames
from registry.domain.errors import EvsiError
from registry.domain.kinds import ALL, CELL, RESULT, SEXES
from registry.indicators.catalogue import INDICATORS, family_of
from registry.methods import gaps as method
from registry.methods.arrays import Z95, Floats, ratio
from registry.methods.rates import Estimate

BETWEEN = ("sex", "subgroup", "region")
_SIDES = ("first", "second")
_RESULTS = [
    *("first", "second", "value_first", "value_second"),
    *("gap", "se", "ci_low", "ci_high", "p_value", "p_holm", "flags"),
]
_RATIOS = ["ratio", "ratio_low", "ratio_high"]  # for rates
_COMPARE_INSTEAD = {
    "smr": "standardised_death_rate",
    "years_of_life_lost": "years_of_life_lost_rate",
}


def gaps(
    snap: Snapshot,
    indicator: str,
    between: str = "sex",
    *,
    pooled: int | None = None,
    public: bool = True,
    **given: Allowed,
) -> pd.DataFrame:
    """`first` less `second`; by default at the first age and in the latest year that have a gap.

    `between` may also name a grouping, whose regions are set against the region that it divides.
    """
    _check(snap, indicator, between)
    snap.require_fresh()
    chosen, column = checked(snap, given), between if between in BETWEEN else "region"
    region, *others = map(str, chosen.get("region") or [_usual_region(snap, between)])
    if others:
        raise EvsiError("Gaps are those of one region. Name only one.")
    filters: dict[str, Allowed] = {"subgroup": ALL, **chosen, "region": region}
    filters[column] = _members(snap, between, region, chosen.get("subgroup"))
    rows = select(snap, indicator=indicator, public=public, rounded=False, **filters)
    rows = of_length(rows, pooled)

    same = [name for name in RESULT if name != column]
    first, second = (rows.rename(columns={column: side}) for side in _SIDES)
    compared = pd.DataFrame(_compared(snap, column, rows), columns=["year", *_SIDES])
    pairs = first.merge(compared).merge(
        second, on=[*same, "second"], suffixes=("_first", "_second")
    )
    if pairs.empty:
        raise NoFigures(
            f"{indicator} has no two figures for {region} that differ only by {between}."
        )
    pairs = pairs.assign(gap=pairs.value_first - pairs.value_second)
    series = [name for name in same if name not in ("year", "year_from", "age")]
    for name, end in (("year", "max"), ("age", "min")):
        if name not in chosen:
            pairs = _at_end(pairs, series, name, end)

    is_rate = INDICATORS[indicator].is_rate
    pairs = _tested(snap, pairs, is_rate=is_rate, nested=column == "region")
    pairs["p_holm"] = pairs.groupby(same).p_value.transform(_holm)
    if public:
        _round(snap, pairs, indicator)
    pairs = pairs.sort_values([*same, *_SIDES], ignore_index=True)
    return pairs[[*same, *_RESULTS, *(_RATIOS if is_rate else [])]]


def _check(snap: Snapshot, indicator: str, between: str) -> None:
    if between not in (choices := [*BETWEEN, *snap.geography.groupings]):
        raise EvsiError(f'There are no gaps between "{between}". Use one of: {", ".join(choices)}.')
    family_of(indicator)
    if INDICATORS[indicator].modelled:
        raise EvsiError(
            f"{indicator} is modelled: it borrows from the figures that it would be tested "
            "against. Use the observed indicator."
        )
    if indicator in _COMPARE_INSTEAD:
        raise EvsiError(
            f"{indicator} depends on the ages of each population, so two cannot be compared. "
            f"Use {_COMPARE_INSTEAD[indicator]}."
        )


def _usual_region(snap: Snapshot, between: str) -> str:
    if between in BETWEEN:
        return selection.top_region(snap)
    return snap.geography.above(snap.geography.groupings[between][0])


def _members(snap: Snapshot, between: str, region: str, subgroups: Allowed) -> Allowed:
    """The codes to compare. A region with no parts meets its parent; a scale means its groups."""
    if between == "sex":
        return SEXES
    if between == "subgroup":
        if not isinstance(subgroups, list) or subgroups == [ALL]:
            return None
        scales = snap.classifications.scales
        return [code for given in subgroups for code in scales.get(given, [given])]
    parent = [snap.geography.above(region)]
    if between == "region":
        return [region, *snap.classifications.region_tree.children.get(region, parent)]
    groups = snap.geography.groupings[between]
    return [region, *(parent if region in groups else groups)]


def _compared(snap: Snapshot, column: str, rows: pd.DataFrame) -> list[tuple[int, str, str | None]]:
    """The year and the two codes of each gap: the part, or the more deprived, comes first.

    Subgroups meet only within a scale, since one person is on several.
    """
    if column == "region":
        places = frames.distinct_rows(rows, ["year", "region"])
        return [(year, part, snap.geography.parent(part, year)) for year, part in places]
    ranked = snap.classifications.subgroups if column == "subgroup" else {}
    scales: dict[str, list[tuple[int, str]]] = {}
    for code in set(rows[column]) - {ALL}:
        scale, rank = (ranked[code].scale, ranked[code].rank) if code in ranked else ("", 0)
        scales.setdefault(scale, []).append((rank, code))
    pairs = (pair for members in scales.values() for pair in combinations(sorted(members), 2))
    return [(year, a, b) for ((_, a), (_, b)), year in product(pairs, set(rows.year))]


def _at_end(pairs: pd.DataFrame, series: list[str], name: str, end: str) -> pd.DataFrame:
    """Each series' first or last `name` that has a gap or, failing one, that has a row."""
    by_series = [pairs[column] for column in series]
    best = pairs[name].where(pairs.gap.notna()).groupby(by_series).transform(end)
    return pairs[pairs[name] == best.fillna(pairs[name].groupby(by_series).transform(end))]


def _tested(snap: Snapshot, pairs: pd.DataFrame, *, is_rate: bool, nested: bool) -> pd.DataFrame:
    """The pairs with their tests. A region is `nested` in its parent: errors partly cancel."""
    first, second = (_estimate(pairs, side, skewed=is_rate) for side in _SIDES)
    weight: Floats | float = 0.0
    if nested:
        weight = _share_of_people(first, second) if is_rate else _share_of_deaths(snap, pairs)
    correlation = np.minimum(weight * np.sqrt(ratio(first.variance, second.variance, 0)), 1)
    gap = method.difference(first, second, correlation)
    ratios = method.rate_ratio(first, second, correlation) if is_rate else ()
    return pairs.assign(
        se=np.sqrt(gap.variance),
        ci_low=gap.low,
        ci_high=gap.high,
        p_value=method.p_value(gap),
        flags=list(map(joined_flags, pairs.flags_first, pairs.flags_second)),
        **dict(zip(_RATIOS, ratios, strict=False)),
    )


def _estimate(pairs: pd.DataFrame, side: str, *, skewed: bool) -> Estimate:
    value, se, low, high = (
        pairs[f"{name}_{side}"].to_numpy(float) for name in ("value", "se", "ci_low", "ci_high")
    )
    if not skewed:  # few clusters or few cases widen the stored limits beyond the normal ones
        low, high = np.fmin(low, value - Z95 * se), np.fmax(high, value + Z95 * se)
    return Estimate(value, se**2, low, high)


def _share_of_people(part: Estimate, whole: Estimate) -> Floats:
    """A region's weight in its parent's rate. A rate over its variance is its population."""
    people = (ratio(each.value, each.variance, 0) for each in (part, whole))
    return np.clip(ratio(next(people), next(people), 0), 0, 1)


def _share_of_deaths(snap: Snapshot, pairs: pd.DataFrame) -> Floats:
    """A region's weight in its parent's expectancy; 0, which is cautious, where it is unknown.

    It is the region's share of the parent's deaths from that age on, as an expectancy's variance
    comes from the ages at which people die.
    """
    regions = {*pairs["first"], *pairs.second}
    tables = snap.life_tables(region=regions, year=set(pairs.year), sex=set(pairs.sex))
    tables["ahead"] = tables[::-1].groupby(CELL).deaths.cumsum()
    part, whole = (
        pairs.assign(region=pairs[side])[[*CELL, "age"]].merge(tables, how="left").ahead
        for side in _SIDES
    )
    return np.asarray((part / whole).fillna(0).clip(0, 1))


def _holm(p_values: pd.Series) -> pd.Series:
    """The p-values with Holm's (1979) allowance for making several comparisons at once."""
    ranked = p_values.dropna().sort_values()
    adjusted = (ranked * np.arange(len(ranked), 0, -1)).cummax().clip(upper=1)
    return adjusted.reindex(p_values.index)


def _round(snap: Snapshot, pairs: pd.DataFrame, indicator: str) -> None:
    for name in ("value_first", "value_second", "se", "gap", "ci_low", "ci_high"):
        of_gap = name in ("gap", "ci_low", "ci_high")
        pairs[name] = snap.rounded(pairs[name], indicator, difference=of_gap)
    for name in (name for name in _RATIOS if name in pairs):
        pairs[name] = snap.precision.of_annual_changes(pairs[name])
    pairs[["p_value", "p_holm"]] = rounding.p_values(pairs[["p_value", "p_holm"]])
