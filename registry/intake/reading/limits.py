"""The limits on the size of a file, and its refusal before there is a table."""

from importlib import import_module
from typing import Any

from registry.domain.errors import Fault, InputError

MAX_FILE_BYTES = 2 * 2**30
MAX_UNPACKED_BYTES = 4 * 2**30
MAX_ROWS = 50_000_000
MAX_COLUMNS = 5_000
MAX_CELLS = 1_000_000_000
MAX_LINE_BYTES = 2**23
# The libraries that read the next ones hold each cell as an object, and need lower limits.
MAX_WORKBOOK_CELLS = 25_000_000
MAX_WORKBOOK_BYTES = 2**30
MAX_CUBE_CELLS = 20_000_000
MAX_PARSED_BYTES = 2**28  # of an R, PC-Axis or JSON file, unpacked
SPLIT = "Split it by year"


def refusal(file: str, problem: str, remedy: str, row: int | None = None) -> InputError:
    return InputError([Fault(file, problem, remedy, row)])


def optional_library(file: str, module: str, files: str, extra: str) -> Any:
    """The module that reads such `files`, or a refusal that names the extra to install."""
    try:
        return import_module(module)
    except ImportError:
        raise refusal(file, f"{files} need an extra", f"Install evsi-registry[{extra}]") from None


def check_limit(file: str, found: float, limit: int, what: str, remedy: str = SPLIT) -> None:
    if found > limit:
        raise refusal(file, f"it has over {limit:,} {what}, the limit", remedy)


def check_size(file: str, rows: int, columns: int = 0) -> None:
    check_limit(file, rows, MAX_ROWS, "rows")
    check_limit(file, columns, MAX_COLUMNS, "columns", "Keep only those that are needed")
    check_limit(file, rows * columns, MAX_CELLS, "cells")


def check_unpacked(file: str, size: int, limit: int) -> None:
    if size > limit:
        raise refusal(file, f"it unpacks to over {limit:,} bytes, the limit", SPLIT)
