"""Codes: repeated keys, and new codes that look like damaged known ones."""

import re
from collections.abc import Callable, Collection

import numpy as np

from registry.domain import frames, icd
from registry.domain.errors import counted, listed
from registry.intake.parsing.text import fold
from registry.intake.table import ROW, Table
from registry.intake.texts import texts_of
from registry.methods.arrays import Bools


def _undamaged(code: str) -> str:
    """What is left of a code after the harm that spreadsheets and typists do."""
    return re.sub(r"^0+(?=.)|(?<=\d)[.,]0+$|\.$", "", fold(code))


def reject_lookalikes(
    table: Table, column: str, registered: Collection[str], distinct: Collection[str] = ()
) -> None:
    """Rejects a new code that is like a registered or commoner one, unless that is `distinct`."""
    cells = table.rows[column].array
    texts, uses = texts_of(cells), np.bincount(cells.codes)
    commonest_first = np.argsort(-uses, kind="stable")[: np.count_nonzero(uses)]
    new = [texts[at] for at in commonest_first if texts[at] not in registered]
    originals = {_undamaged(code): code for code in registered} if new else {}
    for code in new:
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


def reject_repeats(
    table: Table, key: list[str], exempt: Callable[[Table], Bools] | None = None
) -> None:
    """Takes out each second row with the same key. If an unused column tells them apart, stops."""
    ordered = np.sort(frames.identities(table.rows, key))
    if (ordered[1:] != ordered[:-1]).all():
        return
    group, first = frames.groups(table.rows, key)
    repeated = first[group] != np.arange(len(group))
    again = np.flatnonzero(repeated & ~exempt(table) if exempt else repeated)
    rows, originals = table.rows.take(again), table.rows.take(first[group[again]])
    unused = [name for name in table.spare_columns if name != "age_to"]
    apart = [name for name in unused if (rows[name].to_numpy() != originals[name].to_numpy()).any()]
    rows = rows.assign(_first=originals[ROW].to_numpy())
    personal = table.kind.value in table.mapping.set  # each row is then one event
    if apart and not personal:
        column = min(apart, key=lambda name: table.rows[name].nunique())
        values = table.distinct(column)
        labels = 2 * len(values) <= len(table.rows) or len(values) < 4  # and not identifiers
        shown = f" ({listed(values, 5)})" if labels and not table.mapping.sum else ""
        table.reject(
            rows[:1],
            column,
            lambda row: f"only this column{shown} tells the row from row {row['_first']}",
            _choices(table, column),
        )
        table.stop_if_faulty()
    elif table.mapping.add_repeats and table.kind.additive:
        table.note(f"Added {counted(len(rows), 'row')} to others with the same key.")
    else:
        shown = ", ".join(name for name in key if name in table.headers) or key[0]
        adding = "; if both count, give --add-repeats" if table.kind.additive else ""
        table.reject(
            rows,
            "age" if "age" in key else key[0],
            lambda row: f"a duplicate: row {row['_first']} has the same {shown}",
            "Give --records" if personal else f"Remove one of the two, or correct its key{adding}",
        )
        table.rows = table.rows.drop(rows.index).reset_index(drop=True)


def _choices(table: Table, column: str) -> str:
    choices = f'Take one value with --keep "{column}=VALUE"'
    choices += f', add up its parts with --sum "{column}"' if table.kind.additive else ""
    return f'{choices}, or store them all with --rename "{column}=subgroup" (or =region, =cause)'
