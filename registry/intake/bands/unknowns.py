"""Counts of unknown age, sex or place, shared out among the known ones."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, CELL, UNKNOWN
from registry.intake.answers.catalogue import advice
from registry.intake.bands.totals import SHARE, row_key
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.parsing.terms import is_total
from registry.intake.table import Table
from registry.intake.values.cells import describe_place
from registry.methods.arrays import Bools, Floats, ratio

_UNKNOWN = {"region": UNKNOWN, "sex": UNKNOWN, "age": UNKNOWN_AGE}
_TRACE = 1e-12  # a weight that counts only where all others are 0


def is_vague(table: Table) -> Bools:
    """For each row, whether its region, sex or age is unknown."""
    unplaced = table.has("region", UNKNOWN) | table.has("sex", UNKNOWN)
    return unplaced | np.equal(table.values("age"), UNKNOWN_AGE)


def leave_out_unplaced(table: Table) -> None:
    """For rows that cannot be shared out, nor stand for all ages."""
    table.leave_out(is_vague(table) | (table.values("age") < 0), "age, sex or region unknown")


def share_out(table: Table) -> None:
    """Adds each count of unknowns, pro rata, to the rows that match it on all that it states.

    Leaves a column SHARE: what a row received, or NaN if the unknowns cannot belong to its slice.
    """
    vague, value, key = is_vague(table), table.kind.value, table.kind.slice_key
    if not vague.any():
        return
    loose, regions = table.rows[vague].fillna({value: 0}), table.classifications.region_tree
    table.rows = placed = table.rows[~vague].reset_index(drop=True)
    weights = _weights(table)
    parents = {above for code in table.distinct("region") for above in regions.ancestors(code)}
    totals = {  # a total holds its unknowns already
        "region": table.where("region", lambda code: code in parents or is_total(code)),
        "sex": table.has("sex", ALL),
        "age": np.zeros(len(placed), bool),
    }
    extra, may_own = np.zeros(len(placed)), np.zeros(len(placed), bool)
    for pattern, rows in loose.groupby([loose[name] == code for name, code in _UNKNOWN.items()]):
        lacking = [name for name, is_lacking in zip(_UNKNOWN, pattern, strict=True) if is_lacking]
        is_part = ~np.any([totals[name] for name in lacking], axis=0)
        extra += _shares(table, rows, lacking, weights * is_part)
        match = [name for name in key if name not in lacking]
        may_own |= is_part & (frames.find(placed, rows[rows[value] > 0], match) >= 0)
    placed[value] += extra
    placed[SHARE] = np.where(may_own, extra, np.nan)


def flag(table: Table) -> None:
    """Flags every row of the slices that unknowns may belong to, even where its share is 0."""
    if SHARE in table.rows:
        table.flag(table.rows.pop(SHARE).notna().to_numpy(), Flag.UNKNOWN_SHARED)


def _weights(table: Table) -> Floats:
    """The known counts. Where a cause has none, all causes decide, or else the file's ages."""
    values = table.rows[table.kind.value].to_numpy()
    counts = np.nan_to_num(values)
    cell, _ = frames.groups(table.rows, [name for name in row_key(table) if name != "cause"])
    band, _ = frames.groups(table.rows, ["age", "age_to"])
    place, _ = frames.groups(table.rows, CELL)
    in_file = (np.bincount(band, counts)[band] + _TRACE) / (counts.sum() + 1)
    fallback = np.bincount(cell, counts)[cell] + np.where(
        np.bincount(place, counts)[place], 1, in_file
    )
    return np.where(np.isnan(values), 0, counts + _TRACE * fallback)


def _warn_of_no_age(table: Table, unknown: pd.DataFrame) -> None:
    value = table.kind.value
    ageless = unknown[~frames.isin(unknown, table.rows[table.values(value) > 0], CELL)]
    if len(ageless) and not (table.values(value) > 0).any():
        raise table.refusal(f"none of its {value} has a known age", "Check the column of ages")
    if len(ageless):
        places = listed([describe_place(row) for _, row in ageless[:3].iterrows()])
        table.warn(f"none of the {value} of {places} has an age. They get the ages of the others.")


def _shares(table: Table, rows: pd.DataFrame, lacking: list[str], weights: Floats) -> Floats:
    """What each known row receives from `rows`, which all lack the same dimensions."""
    value, what = table.kind.value, " and ".join(lacking)
    match = [name for name in row_key(table) if name.removesuffix("_to") not in lacking]
    group, first = frames.groups(frames.concat([table.rows[match], rows[match]]), match)
    takers, givers = np.split(group, [len(weights)])
    has_count = table.rows[value].to_numpy() > 0  # beside these, a zero takes not even a trace
    weights = weights * (has_count | (np.bincount(takers, weights * has_count) == 0)[takers])
    pool = np.bincount(takers, weights, len(first)).astype(float)
    stranded = (pool[givers] == 0) & (rows[value] > 0)
    # Where every taker is suppressed, there is no figure for the unknowns to distort.
    table.reject(
        rows[stranded & ~np.isin(givers, takers[table.rows[value].isna()])],
        lacking[0],
        f"no row of known {what} matches this one, so it cannot be shared out",
        advice("unknown_alone", name=lacking[0]),
    )
    if lacking == ["age"]:
        _warn_of_no_age(table, rows[~stranded & (rows[value] > 0)])
    if "cause" in rows:  # a cause within another counts once
        causes, tree = set(frames.distinct(rows.cause)), table.classifications.cause_tree
        inner = [cause for cause in causes - {ALL} if causes & {ALL, *tree.ancestors(cause)}]
        stranded |= rows.cause.isin(inner)
    if amount := rows[value][~stranded].sum():
        table.note(f"Shared out pro rata: {amount:,.10g} {value} of unknown {what}.")
    given = np.bincount(givers, rows[value], len(first)).astype(float)
    return np.multiply(weights, ratio(given, pool, 0)[takers])
