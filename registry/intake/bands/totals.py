"""Sums in a file of counts: those asked for, and those found beside their parts."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.areas import Area
from registry.domain.counts import Counts, rounding_allowance
from registry.domain.flags import Flag
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, CELL
from registry.domain.rows import Rows
from registry.domain.shortfalls import of_regions, side_by_side
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.terms import is_total
from registry.intake.table import Table
from registry.intake.values.cells import describe_place, in_place
from registry.methods.arrays import Bools, Floats, Ints

# A publisher may put these on a total alone. They outlive it, on its parts.
INHERITED = int(Flag.BREAK | Flag.PROVISIONAL | Flag.DEFINITION_DIFFERS)
SHARE = "_share"  # what a row has received of the counts of unknown age, sex or region
_BANDS = 100  # at most, in one slice


def series_key(table: Table) -> list[str]:
    """The columns that the rows of one set of age bands share."""
    return [*table.kind.slice_key, *(["state"] if "state" in table.kind.columns else [])]


def row_key(table: Table) -> list[str]:
    return [*series_key(table), "age", "age_to"]


def allowance(table: Table, total: Floats, terms: Ints | int) -> Floats:
    """How far a total may lie from the sum of its terms, when all of them are rounded."""
    return rounding_allowance(terms + 1) * table.mapping.multiply + 1e-5 * total


def add_up(table: Table, key: list[str]) -> None:
    """One row for each key. A sum with a missing term is missing."""
    group, first = frames.groups(table.rows, key)
    if len(first) < len(group):
        flags = np.zeros(len(first), np.int16)
        np.bitwise_or.at(flags, group, table.rows["flags"].to_numpy())
        summed = [name for name in (table.kind.value, "previous_territory") if name in table.rows]
        sums = {name: np.bincount(group, table.rows[name]) for name in summed}
        if "se" in table.rows:  # that of a sum of states is not known
            sums["se"] = np.where(np.bincount(group) > 1, np.nan, table.values("se")[first])
        table.rows = table.rows.take(first).assign(flags=flags, **sums).reset_index(drop=True)


def drop_totals(table: Table, column: str, terms: int = 1) -> pd.DataFrame | None:
    """Leaves out each `all` slice that equals the sum of its parts. Returns their keys, if any.

    It will be derived, and so follow a later revision of one part. A total above its parts may
    hold people that they lack, and is kept; one below them is a fault.
    """
    rows, value, key = table.rows, table.kind.value, table.kind.slice_key
    totals = table.has(column, ALL)
    if totals.all() or not totals.any():
        return None
    group, _ = frames.groups(rows, [name for name in row_key(table) if name != column])
    count = np.bincount(group, ~totals)[group]
    parts = np.bincount(group, np.where(totals, 0, rows[value]))[group]
    comparable = totals & (count >= terms)
    total = rows[value].to_numpy()
    slack = allowance(table, total, count)
    received = (table.values("flags") & int(Flag.UNKNOWN_SHARED) > 0) | (rows.get(SHARE, 0) > 1e-9)
    shared = np.bincount(group, received)[group] > 0
    table.reject(
        comparable & (total < parts - slack) & ~shared,
        value,
        in_place(f"this total over {column} is below the sum of its parts"),
        advice("total_below", "Otherwise, correct the figures", name=column),
    )
    if above := int((comparable & (total > parts + slack)).sum()):
        table.note(f"Kept as given: {above:,} totals over {column} that exceed their parts.")

    slice_of, first = frames.groups(rows, key)
    redundant: Bools = np.bincount(slice_of, ~(comparable & (np.abs(total - parts) <= slack))) == 0
    if table.mapping.complete and column != "cause":  # or the causes left out would pass for zeros
        place, _ = frames.groups(rows.take(first), CELL)
        redundant = (np.bincount(place, ~redundant) == 0)[place]
    inherited = np.zeros(len(rows), np.int16)
    np.bitwise_or.at(inherited, group[totals], rows["flags"].to_numpy()[totals] & INHERITED)
    rows["flags"] |= inherited[group]
    dropped = rows[key].take(first[redundant])
    table.leave_out(
        redundant[slice_of], f"totals over {column}, which equal the sum of their parts"
    )
    return dropped


def compare_regions(table: Table) -> None:
    """Note a total that differs from its regions in the same file. It is stored as given."""
    rows, key, value = table.rows, table.kind.slice_key, table.kind.value
    present = table.distinct("region")
    geography = _with_unnamed_total(table.classifications.declared.geography, present)
    if set(present).isdisjoint(geography.totals):
        return
    slices, first = frames.groups(rows, key)
    loaded = Counts.single_band(Rows(rows[key])[first], np.bincount(slices, rows[value]) * 1.0)
    sums = (each for sums in of_regions(loaded, geography) for each in side_by_side(loaded, sums))
    apart = (_apart(table, each.frame()) for each in sums)
    for _, row in islice((row for each in apart for row in each.iterrows()), 3):
        table.warn(
            f"{describe_place(row)} has {row.total:,.0f} {value} but its regions add up "
            f"to {row.parts:,.0f}. Its own figure is used."
        )


def _with_unnamed_total(geography: Geography, present: list[str]) -> Geography:
    """The map on which a region called "Total", if undeclared, holds the file's largest others."""
    totals = [code for code in present if is_total(code) and code not in geography.totals]
    if not totals:
        return geography
    others = {*present} - {*totals}
    tops = (code for code in others if geography.containing(code) & others == {code})
    moved = {code: replace(geography.areas.get(code, Area()), parent=totals[0]) for code in tops}
    return Geography({**geography.areas, **moved}, geography.memberships)


def _apart(table: Table, compared: pd.DataFrame) -> pd.DataFrame:
    """The totals that are further from their parts than rounding allows."""
    terms = np.array([1 + cover.additions for cover in compared.cover])
    slack = allowance(table, compared.total, _BANDS * terms)
    return compared[(compared.total - compared.parts).abs() > slack]
