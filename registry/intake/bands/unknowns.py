"""Counts of unknown age, sex or place, shared out among the known ones."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Tree
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, UNKNOWN
from registry.intake.bands.totals import row_key
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.parsing.terms import is_total
from registry.intake.table import Table
from registry.methods.arrays import Bools, Floats, ratio

_UNKNOWN = {"region": UNKNOWN, "sex": UNKNOWN, "age": UNKNOWN_AGE}
_TRACE = 1e-12  # a weight that counts only where all others are 0


def is_vague(rows: pd.DataFrame) -> Bools:
    return np.any([rows[name] == code for name, code in _UNKNOWN.items()], axis=0)


def share_out(table: Table, regions: Tree) -> pd.DataFrame:
    """Pro rata, among the rows that match on everything that is known.

    Returns the keys of the slices that the unknowns may belong to, even those whose share is 0.
    """
    vague, value, key = is_vague(table.rows), table.kind.value, table.kind.slice_key
    if not vague.any():
        return table.rows[key].iloc[:0]
    loose = table.rows[vague].fillna({value: 0})
    table.rows = known = table.rows[~vague].reset_index(drop=True)
    weights = _weights(table)
    parents = {above for code in frames.distinct(known.region) for above in regions.ancestors(code)}
    totals = {  # a total holds its unknowns already
        "region": table.where("region", lambda code: code in parents or is_total(code)),
        "sex": (known.sex == ALL).to_numpy(),
        "age": np.zeros(len(known), bool),
    }
    extra, may_own = np.zeros(len(known)), np.zeros(len(known), bool)
    for pattern, rows in loose.groupby([loose[name] == code for name, code in _UNKNOWN.items()]):
        lacking = [name for name, is_lacking in zip(_UNKNOWN, pattern, strict=True) if is_lacking]
        is_part = ~np.any([totals[name] for name in lacking], axis=0)
        extra += _shares(table, rows, lacking, weights * is_part)
        match = [name for name in key if name not in lacking]
        may_own |= is_part & (frames.find(known, rows[rows[value] > 0], match) >= 0)
    known[value] += extra
    known["flags"] |= np.where(extra > 1e-9, Flag.UNKNOWN_SHARED, 0).astype(np.int16)
    return known.loc[may_own, key]


def flag(table: Table, slices: pd.DataFrame) -> None:
    if len(slices):
        within = frames.find(table.rows, slices, list(slices.columns)) >= 0
        table.rows["flags"] |= np.where(within, Flag.UNKNOWN_SHARED, 0).astype(np.int16)


def _weights(table: Table) -> Floats:
    """The known counts. Where a cause has none to go by, all causes together decide."""
    values = table.rows[table.kind.value].to_numpy()
    counts = np.nan_to_num(values)
    cell, _ = frames.groups(table.rows, [name for name in row_key(table) if name != "cause"])
    return np.where(np.isnan(values), 0, counts + _TRACE * (np.bincount(cell, counts)[cell] + 1))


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
        "Leave it out under [exclude] in a mapping",
    )
    if amount := rows[value][~stranded].sum():
        table.notes.append(f"Shared out pro rata: {amount:,.10g} {value} of unknown {what}.")
    given = np.bincount(givers, rows[value], len(first)).astype(float)
    return np.multiply(weights, ratio(given, pool, 0)[takers])
