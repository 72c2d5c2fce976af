"""Counts that follow from loaded ones: both sexes, parent regions, parent causes, pooled years.

What was loaded always comes first, and a total is made only of parts that make it up.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.area_map import AreaMap
from registry.domain.classifications import Classifications, Tree
from registry.domain.counts import Counts, stacked
from registry.domain.flags import Flag, when
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, CELL, EVERY_CAUSE, PLACE
from registry.methods.arrays import Bools, Ints

_LOADED = 1 << 62  # marks, while deriving, the sums that hold at least one loaded count


def sums_of_sexes(counts: Counts) -> Counts:
    apart = counts.take(counts.keys.sex != ALL)
    return apart.keyed(sex=frames.constant(ALL, len(apart))).summed(2)


def both_sexes(
    counts: Counts, short: Collection[str] = (), checked: pd.DataFrame | None = None
) -> Counts:
    return counts.filled_from(_trusted(sums_of_sexes(counts), short, checked))


def _trusted(sums: Counts, short: Collection[str], checked: pd.DataFrame | None) -> Counts:
    """Where parts are known to fall `short`, only the sums that were `checked` against a total."""
    if not short:
        return sums
    kept = ~sums.keys.region.isin(short).to_numpy()
    if checked is not None:
        kept = kept | (frames.find(sums.keys, checked, list(sums.keys.columns)) >= 0)
    return sums.take(kept)


def sums_of_regions(counts: Counts, links: pd.DataFrame) -> Counts:
    """The totals of one of an `AreaMap`'s `links` whose parts are all present."""
    link, rows = frames.pairs(links.rename(columns={"part": "region"}), counts.keys, ["region"])
    totals = pd.Categorical(links.total).take(link)
    return counts.take(rows).keyed(region=totals).summed(links.terms.to_numpy()[link])


def places(
    counts: Counts,
    geography: Geography,
    checked: pd.DataFrame | None = None,
    barred: Collection[str] = (),
) -> Counts:
    """Add both sexes together, and each region whose parts of that year are all present.

    `checked` are the keys of totals that a file gave, and that were equal to their parts. No sum
    is made for the regions that are `barred`.
    """
    counts = both_sexes(counts, geography.sexes_short, checked)
    short = geography.containing(*geography.sexes_short)
    eras = geography.eras(counts.keys.year.unique())
    each_era = [
        _regions(
            counts.take(counts.keys.year.isin(years)) if len(eras) > 1 else counts,
            area_map,
            short,
            barred,
        )
        for area_map, years in eras
    ]
    counts = stacked(each_era) if each_era else counts
    return _flagged(counts, at_breaks(counts.keys, geography), Flag.BREAK)


def _regions(
    counts: Counts, area_map: AreaMap, sexes_short: Collection[str], barred: Collection[str]
) -> Counts:
    for level in area_map.links:
        links = level[~level.total.isin(barred)] if barred else level
        if len(sums := sums_of_regions(counts, links)):
            inferred = sums.keys.region.isin(area_map.resting_on_inference).to_numpy()
            sums = _flagged(sums, inferred, Flag.BOUNDARIES_INFERRED)
            loaded = counts.take(counts.keys.region.isin(links.total))
            by_sex = loaded.filled_from(sums.take(sums.keys.sex != ALL))
            sums = both_sexes(by_sex, sexes_short).filled_from(sums)
            sums = sums.take(loaded.find(sums.keys) < 0)
            counts = stacked([counts, sums])
    return counts


def at_breaks(keys: pd.DataFrame, geography: Geography) -> Bools:
    """The rows whose year, or period, holds a region's first year on new ground."""
    found = np.zeros(len(keys), bool)
    if geography.breaks and len(keys):
        breaks = pd.DataFrame(geography.breaks, columns=["region", "year"])
        span = (keys.year - keys.get("year_from", keys.year)).to_numpy()
        for back in range(span.max() + 1):
            at = frames.find(keys.assign(year=keys.year - back), breaks, ["region", "year"])
            found |= (at >= 0) & (back <= span)
    return found


def _flagged(counts: Counts, rows: Bools, flag: Flag) -> Counts:
    return replace(counts, flags=counts.flags | when(rows, flag))


def nearest_ancestors(keys: pd.DataFrame, among: pd.DataFrame, causes: Tree) -> Ints:
    """For each key, the row of `among` with its place and its nearest ancestor cause, or -1."""
    found = np.full(len(keys), -1)
    for _ in causes.levels():
        keys = keys.assign(cause=frames.recode(keys.cause, lambda c: causes.parents.get(c, "")))
        found = np.where(found >= 0, found, frames.find(keys, among, list(among.columns)))
    return found


def is_complete(counts: Counts, keys: pd.DataFrame) -> Bools:
    return counts.find(keys.assign(cause=frames.constant(EVERY_CAUSE, len(keys)))) >= 0


def of_causes(counts: Counts, keys: pd.DataFrame, causes: Tree) -> tuple[Counts, Bools]:
    """A row for each key, and which are known: present, or absent from a complete list.

    An absent cause is not zero if it can lie inside a listed ancestor.
    """
    matched, known = counts.matching(keys)
    absent = matched.keys[~known]
    is_zero, above = is_complete(counts, absent), nearest_ancestors(absent, counts.keys, causes)
    if (inside := is_zero & (above >= 0)).any():
        is_zero[inside] = _used_up(counts, above[inside], causes)
    known[~known] = is_zero
    return matched, known


def _used_up(counts: Counts, rows: Ints, causes: Tree) -> Bools:
    """Whether each of those rows is the sum of its listed descendants, leaving none for others."""
    parents, position = np.unique(rows, return_inverse=True)
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    children, sums = np.isin(above, parents), np.zeros_like(counts.values[parents])
    np.add.at(sums, np.searchsorted(parents, above[children]), counts.values[children])
    same = np.isclose(sums, counts.values[parents], rtol=1e-9, equal_nan=True)
    return np.asarray(same.all(axis=-1))[position]


def is_cause(keys: pd.DataFrame) -> Bools:
    return ~keys.cause.isin([ALL, EVERY_CAUSE]).to_numpy()


def without_empty_parents(counts: Counts, causes: Tree) -> Counts:
    """A complete list gave 0 to a parent that it omits, if the tree was declared only later."""
    if not causes.parents:
        return counts
    above = nearest_ancestors(counts.keys, counts.keys, causes)
    is_parent = np.isin(np.arange(len(counts)), above)
    return counts.take(
        ~(is_parent & ~counts.values.any(axis=-1) & is_complete(counts, counts.keys))
    )


def sums_of_causes(counts: Counts, level: dict[str, str], known: Classifications) -> Counts:
    """The parents of one level whose children are all there, or are in a complete list."""
    tree, children = known.cause_tree, counts.take(counts.keys.cause.isin(level))
    parents = frames.recode(children.keys.cause, tree.parent_or_self)
    needed = [
        len(tree.children.get(c, ())) + (c in known.partly_divided) for c in parents.categories
    ]
    children, terms = children.keyed(cause=parents), np.array(needed, int)[parents.codes]
    return children.summed(np.where(is_complete(counts, children.keys), 1, terms))


def sums_of_lists(counts: Counts, tree: Tree) -> Counts:
    """All causes together, where their list is complete."""
    keys = counts.keys
    tops = counts.take(is_complete(counts, keys) & is_cause(keys) & ~keys.cause.isin(tree.parents))
    return tops.keyed(cause=frames.constant(ALL, len(tops))).summed()


def parent_causes(
    counts: Counts,
    known: Classifications,
    short: Collection[str] = (),
    checked: pd.DataFrame | None = None,
) -> Counts:
    """Add parent causes and all-cause totals."""
    counts = without_empty_parents(counts, known.cause_tree)
    for level in known.cause_tree.levels():
        counts = counts.filled_from(sums_of_causes(counts, level, known))
    if not (counts.keys.cause == EVERY_CAUSE).any():
        return counts
    return counts.filled_from(_trusted(sums_of_lists(counts, known.cause_tree), short, checked))


def causes_and_places(
    counts: Counts, known: Classifications, kind: str, checked: pd.DataFrame | None = None
) -> Counts:
    counts = parent_causes(counts, known, known.incomplete_lists(kind), checked)
    add_up = partial(places, geography=known.geography_of(kind), checked=checked)
    complete = counts.keys.loc[counts.keys.cause == EVERY_CAUSE, CELL]
    if complete.empty:
        return add_up(counts)

    # Files loaded apart may list different causes: where one is complete, the others' are zeros.
    # A complete place that lists none, such as both sexes together, is left to be derived.
    named = counts.keys[is_cause(counts.keys)]
    listing = complete[frames.find(complete, named, CELL) >= 0]
    wanted = listing.merge(named[["year", "year_from", "cause"]].drop_duplicates())
    return _with_zeros(counts, wanted, known.cause_tree, add_up)


def _with_zeros(
    counts: Counts, wanted: pd.DataFrame, causes: Tree, add_up: Callable[[Counts], Counts]
) -> Counts:
    """Sums in which the `wanted` keys that a complete list omits are zeros. None is only those."""
    zeros, is_zero = of_causes(counts, wanted[counts.find(wanted) < 0], causes)
    sums = add_up(stacked([replace(counts, flags=counts.flags | _LOADED), zeros.take(is_zero)]))
    return replace(sums, flags=sums.flags & ~_LOADED).take(sums.flags & _LOADED > 0)


def pooled_causes(counts: Counts, periods: pd.DataFrame, causes: Tree, *, lacking: str) -> Counts:
    """As `pooled`. A cause that one year's complete list omits is zero in that year."""
    if (periods.year == periods.year_from).all() or not (counts.keys.cause == EVERY_CAUSE).any():
        return pooled(counts, periods, lacking=lacking)
    complete = counts.keys.loc[counts.keys.cause == EVERY_CAUSE, PLACE]
    named = counts.keys[is_cause(counts.keys)].drop(columns="year").drop_duplicates()
    pool = partial(pooled, periods=periods, lacking=lacking)
    return _with_zeros(counts, complete.merge(named), causes, pool)


def pooled(counts: Counts, periods: pd.DataFrame, *, lacking: str) -> Counts:
    """Sums over each period (`year_from`, `year`).

    A period that lacks a year is dropped (`lacking="drop"`), stood for by its central year
    ("centre"), or summed over the years that it has ("sum"); the last two are flagged.
    """
    parts, held = [], set(frames.distinct(counts.keys.year))
    ends: dict[int, list[int]] = {}
    for first, last in frames.tuples(periods, ["year_from", "year"]):
        ends.setdefault(last - first, []).append(last)
    for span, every in sorted(ends.items()):
        summed = [y for y in every if lacking == "sum" or held >= {*range(y - span, y + 1)}]
        together = stacked([_ending(counts, later, span, summed) for later in range(span + 1)])
        whole = together.summed(span + 1) if span else together
        if span and lacking == "sum":
            whole = whole.filled_from(_scaled_up(together.summed(), 1))
        elif span and lacking == "centre" and span % 2 == 0:
            whole = whole.filled_from(_scaled_up(_ending(counts, span // 2, span, every), span + 1))
        parts.append(whole)
    return stacked(parts)


def _ending(counts: Counts, later: int, span: int, ends: list[int]) -> Counts:
    """Each row, keyed by the period that ends `later` years after it."""
    last = counts.keys.year.to_numpy() + later
    wanted = np.isin(last, ends)
    return counts.take(wanted).keyed(year=last[wanted], year_from=last[wanted] - span)


def _scaled_up(counts: Counts, times: int) -> Counts:
    return replace(counts, values=counts.values * times, flags=counts.flags | Flag.PARTIAL_PERIOD)
