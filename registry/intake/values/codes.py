"""Codes: repeated keys, and new codes that look like damaged known ones."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from registry.domain import frames, icd
from registry.domain.errors import counted, listed
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.layout.grid import Cell, type_of
from registry.intake.layout.subject import lacks_causes, names_a_disease
from registry.intake.parsing.terms import is_total
from registry.intake.parsing.text import fold
from registry.intake.parsing.times import is_part_of_year
from registry.intake.table import ROW, Table
from registry.intake.texts import texts_of
from registry.methods.arrays import Bools

_PARTS = ("cause", "state", "region", "subgroup")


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
            remedy = advice("lookalike", name=column, text=code, original=original)
            problem = f'"{code}" looks like a damaged "{original}"'
            table.reject(table.rows[column] == code, column, problem, remedy, once_per=[column])


def adopt_declared(table: Table, column: str) -> None:
    """A label that is one declared code, or a cause's name, but for its case, is that code."""
    entries, meant = table.classifications.entries(column), defaultdict(set)
    if set(table.texts(column)) <= {ALL, *entries}:
        return
    for code, entry in entries.items():
        names = (entry.name, entry.name_fr) if column == "cause" else ()
        for text in (code, *names) if entry.declared else ():
            meant[text.casefold()].add(code)
    single = {text: codes.pop() for text, codes in meant.items() if len(codes) == 1}
    table.recode(
        column, lambda text: text if text in entries else single.get(text.casefold(), text)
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
        column = min(apart, key=partial(_unlikeliness, table, key))
        values = table.distinct(column) if _holds_labels(table, column) else []
        named = listed([text or "empty" for text in values], 5)
        shown = (
            f" ({named})" if named and not table.mapping.sum else ""
        )  # summed rows may be people
        problem = f"several figures have the same region, year, sex and age, and differ here{shown}"
        table.reject(rows[:1], column, problem, _choices(table, column, values))
        table.stop_if_faulty()
    elif table.mapping.add_repeats and table.kind.additive:
        table.note(f"Added {counted(len(rows), 'row')} to others with the same key.")
    else:
        shown = ", ".join(name for name in key if name in table.headers) or key[0]
        hint = "Otherwise, remove one of the two, or correct its key"
        events = table.kind.additive and "cause" in table.kind.parts
        table.reject(
            rows,
            "age" if "age" in key else key[0],
            lambda row: f"a duplicate: row {row['_first']} has the same {shown}",
            advice(
                "duplicate",
                hint,
                pointed=bool(table.mapping.cells),
                ROLE=[name for name in (*_PARTS, "sex", "year") if name in key],
                adds=table.kind.additive and not personal,
                events=events and personal,
            ),
        )
        table.rows = table.rows.drop(rows.index).reset_index(drop=True)


def _holds_labels(table: Table, column: str) -> bool:
    """Whether its values repeat, as identifiers and figures do not."""
    return table.rows[column].nunique() <= max(len(table.rows) // 2, 3)


def _unlikeliness(table: Table, key: list[str], column: str) -> tuple[bool, bool, int, int]:
    """Sorts first the labels that tell the most rows apart, with the fewest values."""
    texts = table.texts(column)[:50]
    figures = any(type_of(text) == Cell.NUMBER and not text.isdigit() for text in texts)
    apart = len(frames.groups(table.rows, [*key, column])[1])
    return not _holds_labels(table, column), figures, -apart, table.rows[column].nunique()


def _choices(table: Table, column: str, values: list[str]) -> str:
    """One cause or one quarter, taken alone, would be stored as the whole."""
    kind, has = table.kind, {*table.mapping.rename.values(), *table.mapping.set}
    if kind.additive and "cause" in kind.parts and any(map(is_part_of_year, [column, *values[:1]])):
        return advice("rows_apart", header=column, adds=True, VALUE=list(filter(is_total, values)))
    if lacks_causes(table) and sum(map(names_a_disease, values)) > 1:
        values = list(filter(is_total, values))
    free = {name: name in kind.columns and name not in has for name in _PARTS}
    free["sex"] = 1 < len(values) < 5 and table.distinct("sex") == [ALL]
    return advice("rows_apart", header=column, adds=kind.additive, VALUE=values, **free)
