"""Files of each format, with invented data."""

import json
import struct
from pathlib import Path

from registry.intake.mapping import Mapping
from registry.intake.reading.files import open_source

CASES = Path(__file__).parents[2] / "cases" / "files"
SAVED_BY_R = Path(__file__).parent / "saved_by_r"
DEATHS = {("female", "0-64"): 4, ("female", "65+"): 30, ("male", "0-64"): 6, ("male", "65+"): 28}
X_2020 = {"region": "X", "year": "2020"}


def saved(name, data):
    Path(name).write_bytes(data.encode() if isinstance(data, str) else data)
    return Path(name)


def document(source, **options):
    return open_source(source, Mapping().overridden(options))


def cells(source, **options):
    """The rows of its only sheet, without the empty cells at their ends."""
    (sheet,) = document(source, **options).sheets
    rows = sheet.cells.astype(str).to_numpy().tolist()
    return [row[: max((i + 1 for i, cell in enumerate(row) if cell), default=0)] for row in rows]


def dbase(fields, records, code_page=0, count=None):
    """`fields` are a name, a type and a width. A record starts with a space, or * if deleted."""
    size = 1 + sum(width for _, _, width in fields)
    count = len(records) if count is None else count
    head = struct.pack("<4BIHH17xB2x", 3, 120, 1, 1, count, 33 + 32 * len(fields), size, code_page)
    described = (struct.pack("<11sc4xB15x", n.encode(), t.encode(), w) for n, t, w in fields)
    return b"".join([head, *described, b"\r", *records, b"\x1a"])


def json_stat(**changes):
    return json.dumps(json.loads((CASES / "jsonstat.json").read_text()) | changes)
