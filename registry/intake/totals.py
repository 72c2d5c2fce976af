"""Sums in a file of counts: asked for, found beside their parts, or of unknown age, sex or place."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Tree
from registry.domain.counts import rounding_allowance
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, UNKNOWN
from registry.intake.cells import describe_place
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.table import Table
from registry.methods.arrays import Bools, ratio


def row_key(table: Table) -> list[str]:
    state = ["state"] if "state" in table.kind.columns else []
    return [*table.kind.slice_key, *state, "age", "age_to"]


def add_up(table: Table) -> None:
    """One row for each key. A sum with a missing term is missing."""
    group, first = frames.groups(table.rows, row_key(table))
    if len(first) < len(group):
        flags = np.zeros(len(first), np.int16)
        np.bitwise_or.at(flags, group, table.rows["flags"].to_numpy())
        summed = [name for name in (table.kind.value, "previous_territory") if name in table.rows]
        sums = {name: np.bincount(group, table.rows[name]) for name in summed}
        table.rows = table.rows.take(first).assign(flags=flags, **sums).reset_index(drop=True)


def unknowns(rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "region": rows.region == UNKNOWN,
            "sex": rows.sex == UNKNOWN,
            "age": rows.age == UNKNOWN_AGE,
        }
    )


def share_out_unknowns(table: Table, regions: Tree) -> None:
    """Pro rata, among the rows that match on everything that is known."""
    which = unknowns(table.rows)
    vague = which.any(axis=1).to_numpy()
    if not vague.any():
        return
    value, loose = table.kind.value, table.rows[vague].fillna({table.kind.value: 0})
    table.rows = known = table.rows[~vague].reset_index(drop=True)
    counts = known[value].fillna(0).to_numpy()
    # Where a cause has no known count to go by, all causes together decide.
    place, _ = frames.groups(known, [name for name in row_key(table) if name != "cause"])
    weights = np.where(
        known[value].isna(), 0, counts + 1e-12 * (np.bincount(place, counts)[place] + 1)
    )
    totals = {above for code in frames.distinct(known.region) for above in regions.ancestors(code)}

    extra = np.zeros(len(known))
    for pattern, rows in loose.groupby([which[name][vague] for name in which.columns]):
        lacking = [
            name for name, is_lacking in zip(which.columns, pattern, strict=True) if is_lacking
        ]
        match = [name for name in row_key(table) if name.removesuffix("_to") not in lacking]
        eligible = weights * ~((known.sex == ALL) & ("sex" in lacking)).to_numpy()
        eligible *= ~(known.region.isin(totals) & ("region" in lacking)).to_numpy()
        group, first = frames.groups(frames.concat([known[match], rows[match]]), match)
        mine, theirs = group[: len(known)], group[len(known) :]
        pool = np.bincount(mine, eligible, len(first))
        extra += eligible * ratio(np.bincount(theirs, rows[value], len(first)), pool, 0)[mine]
        what = " and ".join(lacking)
        table.reject(
            rows[(pool[theirs] == 0) & (rows[value] > 0)],
            lacking[0],
            f"no row of known {what} matches this one, so it cannot be shared out",
            "Leave it out under [exclude] in a mapping",
        )
        if amount := rows[value].sum():
            table.notes.append(f"Shared out pro rata: {amount:,.10g} {value} of unknown {what}.")
    known[value] += extra
    known["flags"] |= np.where(extra > 1e-9, Flag.UNKNOWN_SHARED, 0).astype(np.int16)


def drop_totals(table: Table, column: str, terms: int = 1) -> pd.DataFrame:
    """Leave out each `all` slice that equals the sum of its parts, and return their keys.

    It will be derived, and so follow a later revision of one part. A total above its parts may
    hold people that they lack, and is kept; one below them is a fault.
    """
    rows, value, key = table.rows, table.kind.value, table.kind.slice_key
    is_total = (rows[column] == ALL).to_numpy()
    if is_total.all() or not is_total.any():
        return rows[key].iloc[:0]
    group, _ = frames.groups(rows, [name for name in row_key(table) if name != column])
    count = np.bincount(group, ~is_total)[group]
    parts = np.bincount(group, np.where(is_total, 0, rows[value]))[group]
    comparable = is_total & (count >= terms)
    total = rows[value].to_numpy()
    slack = rounding_allowance(count + 1) * table.mapping.multiply + 1e-5 * total
    shared = np.bincount(group, rows["flags"] & int(Flag.UNKNOWN_SHARED))[group] > 0
    table.reject(
        comparable & (total < parts - slack) & ~shared,
        value,
        lambda row: (
            f"this total over {column} is below the sum of its parts ({describe_place(row)})"
        ),
        f"Correct the figures, or leave the total out: [exclude] {column} in a mapping",
    )
    if above := int((comparable & (total > parts + slack)).sum()):
        table.notes.append(
            f"Kept as given: {above:,} totals over {column} that exceed their parts."
        )

    slice_of, first = frames.groups(rows, key)
    redundant: Bools = np.bincount(slice_of, ~(comparable & (np.abs(total - parts) <= slack))) == 0
    dropped = rows[key].take(first[redundant])
    table.leave_out(
        redundant[slice_of], f"totals over {column}, which equal the sum of their parts"
    )
    return dropped


def compare_regions(table: Table, regions: Tree) -> None:
    """Note a parent that differs from its children in the same file. It is stored as given."""
    rows, value = table.rows, table.kind.value
    if not set(frames.distinct(rows.region)) & set(regions.children):
        return
    slices = rows.groupby(table.kind.slice_key, as_index=False)[value].sum(skipna=False)
    upward = slices.assign(
        region=frames.recode(slices.region, lambda r: regions.parents.get(r, ""))
    )
    sums = upward.groupby(table.kind.slice_key, as_index=False)[value].agg(
        parts="sum", found="count"
    )
    both = slices.merge(sums)
    needed = both.region.astype(str).map(lambda code: len(regions.children[code]))
    slack = rounding_allowance(20 * both.found.to_numpy()) + 1e-4 * both[value]
    for _, row in both[(both.found == needed) & ((both[value] - both.parts).abs() > slack)][
        :3
    ].iterrows():
        table.notes.append(
            f"Warning: {describe_place(row)} has {row[value]:,.0f} {value} but its regions add up "
            f"to {row.parts:,.0f}. Its own figure is used."
        )
