"""Keeping users' text from being evaluated when a CSV file is opened in a spreadsheet."""

import re
from functools import lru_cache

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")  # where a spreadsheet would start to evaluate a cell


@lru_cache(maxsize=100_000)
def as_text(cell: str) -> str:
    return "'" + cell if _FORMULA.match(cell) else cell
