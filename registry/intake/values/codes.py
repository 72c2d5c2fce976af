"""Codes: repeated keys, and new codes that look like damaged known ones."""

import re
from collections.abc import Collection

import numpy as np

from registry.domain import frames, icd
from registry.domain.errors import listed
from registry.intake.parsing.text import fold
from registry.intake.table import ROW, Table
from registry.methods.arrays import Bools


def _undamaged(code: str) -> str:
    """What is left of a code after the harm that spreadsheets and typists do."""
    return re.sub(r"^0+(?=.)|(?<=\d)[.,]0+$|\.$", "", fold(code))


def reject_lookalikes(
    table: Table, column: str, known: Collection[str], distinct: Collection[str] = ()
) -> None:
    """A new code may not pass for a known or a more used one, unless that is `distinct` from it."""
    uses = table.rows[column].value_counts()
    originals = {_undamaged(code): code for code in known}
    for code in (code for code in uses.index[uses > 0] if code not in known):
        if column == "cause" and any(icd.parse(code, system) for system in icd.SYSTEMS):
            continue  # C18.0 is no damaged C18
        original = originals.setdefault(_undamaged(code), code)
        if original != code and original not in distinct:
            table.reject(
                table.rows[column] == code,
                column,
                f'"{code}" looks like a damaged "{original}"',
                f"Correct it, or give --recode {column}:{code}={original}",
            )


def reject_repeats(table: Table, key: list[str], among: Bools | bool = True) -> None:
    """Takes out each second row with the same key. If an unused column tells them apart, stops."""
    ids = frames.identities(table.rows, key)
    ordered = np.sort(ids)
    if (ordered[1:] != ordered[:-1]).all():
        return
    group, first = frames.groups(table.rows, key)
    again = np.flatnonzero((first[group] != np.arange(len(group))) & among)
    rows, originals = table.rows.take(again), table.rows.take(first[group[again]])
    unused = [name for name in table.columns if name not in (*table.kind.columns, "age_to")]
    apart = [name for name in unused if (rows[name].to_numpy() != originals[name].to_numpy()).any()]
    rows = rows.assign(_first=originals[ROW].to_numpy())
    if apart:
        column = min(apart, key=lambda name: table.rows[name].nunique())
        values = listed(frames.distinct(table.rows[column]), 5)
        summing = f', or add up the parts with sum = ["{column}"]' if table.kind.additive else ""
        table.reject(
            rows,
            column,
            lambda row: f"only this column ({values}) tells the row from row {row['_first']}",
            f"In a mapping, choose one value under [keep], rename the column to subgroup{summing}",
        )
        table.stop_if_faulty()
    else:
        shown = ", ".join(name for name in key if name in table.headers) or key[0]
        table.reject(
            rows,
            "age" if "age" in key else key[0],
            lambda row: f"a duplicate: row {row['_first']} has the same {shown}",
            "Remove one of the two, or correct its key",
        )
        table.rows = table.rows.drop(rows.index).reset_index(drop=True)
