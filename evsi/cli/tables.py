"""Rows as a table to read, as CSV or as JSON. It needs no pandas, so `evsi sql` starts quickly."""

import csv
import io
import json
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

Rows = Sequence[Sequence[object]]  # a missing cell is None


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


def rendered(names: Sequence[str], rows: Rows, form: Format) -> str:
    """CSV and JSON keep every digit; a table is for reading."""
    return {Format.table: _table, Format.csv: _csv, Format.json: _json}[form](names, rows)


def _csv(names: Sequence[str], rows: Rows) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([names, *rows])
    return text.getvalue()


def _json(names: Sequence[str], rows: Rows) -> str:
    def plain(cell: object) -> object:
        return float(cell) if isinstance(cell, Decimal) else str(cell)

    records = (dict(zip(names, row, strict=True)) for row in rows)
    return (
        "[" + ",\n ".join(json.dumps(r, ensure_ascii=False, default=plain) for r in records) + "]\n"
    )


def _table(names: Sequence[str], rows: Rows) -> str:
    columns = []
    for at, name in enumerate(names):
        cells = [row[at] for row in rows]
        texts = [_readable(cell) for cell in cells]
        width = max(map(len, [name, *texts]))
        numeric = all(type(cell) in (int, float) for cell in cells if cell is not None)
        align = str.rjust if numeric else str.ljust
        columns.append([align(text, width) for text in (name, "-" * width, *texts)])
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def _readable(cell: object) -> str:
    if not isinstance(cell, float):
        return "" if cell is None else "".join(c if c.isprintable() else " " for c in str(cell))
    if cell.is_integer():
        return f"{cell:.0f}"
    return f"{cell:.4g}" if abs(cell) < 0.1 else f"{cell:.3f}"
