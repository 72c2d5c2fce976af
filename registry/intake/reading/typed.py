"""Sources whose cells have types: workbooks, statistical packages' files and DataFrames."""

import io
import re
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from registry.intake.reading import sheet as limits
from registry.intake.reading.sheet import Sheet, as_text, check_size, column_of, refusal, sheet_of

STATISTICAL = {
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".por": "read_por",
    ".dta": "read_dta",
    ".sas7bdat": "read_sas7bdat",
    ".xpt": "read_xport",
}


def from_frame(file: str, frame: pd.DataFrame) -> Sheet:
    """The header is row 1, as it would be in a CSV file."""
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    check_size(file, *frame.shape)
    columns = []
    for name, column in frame.items():
        try:
            codes, values = pd.factorize(column, use_na_sentinel=False)
        except TypeError:
            raise refusal(file, f"column {name} holds lists", "Give one value a cell") from None
        columns.append(column_of([str(name), *values.tolist()], np.append(0, codes + 1)))
    return sheet_of("", columns)


def from_workbook(file: str, data: bytes) -> list[Sheet]:
    try:
        _check_extent(file, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            check_size(file, len(rows), len(rows[0]) if rows else 0)
            sheets.append(sheet_of(name, map(column_of, zip(*rows, strict=True))))
    except CalamineError as error:
        problem = f"the workbook cannot be read ({error})"
        raise refusal(file, problem, "Save it again as xlsx, with no password") from None
    return [sheet for sheet in sheets if len(sheet.cells)]


def _check_extent(file: str, data: bytes) -> None:
    """One stray cell far away would make the reader fill a vast grid."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [name for name in archive.namelist() if "sheets/" in name]
        if any(_extent(archive.read(name)) > limits.MAX_WORKBOOK_CELLS for name in parts):
            problem = f"a sheet spans over {limits.MAX_WORKBOOK_CELLS:,} cells, the limit"
            raise refusal(file, problem, "Delete stray cells, or save it as CSV")


def _extent(xml: bytes) -> int:
    """Cells from A1 to the last row and column in use, whatever the sheet declares."""
    cells = re.findall(rb' r="([A-Z]+)(\d+)"', xml)
    if not cells:
        return 0
    letters = max({column for column, _ in cells}, key=lambda column: (len(column), column))
    columns = sum((letter - ord("@")) * 26**i for i, letter in enumerate(reversed(letters)))
    return columns * int(cells[-1][1])


def from_statistical(file: str, data: bytes, suffix: str) -> Sheet:
    try:
        import pyreadstat
    except ImportError:
        problem = "SPSS, Stata and SAS files need an extra"
        raise refusal(file, problem, "Install evsi-registry[surveys]") from None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"data{suffix}")
        path.write_bytes(data)
        try:
            frame, about = getattr(pyreadstat, STATISTICAL[suffix])(str(path))
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
            raise refusal(file, f"it cannot be read ({error})", "Export it again") from None
    labels = {
        column: {as_text(code): str(label) for code, label in by_code.items()}
        for column, by_code in about.variable_value_labels.items()
    }
    return replace(from_frame(file, frame), labels=labels)
