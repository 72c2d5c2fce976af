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
from registry.intake.reading.sheet import Sheet, as_text, check_size, refusal, sheet_of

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
    columns = {}
    for position, (name, column) in enumerate(frame.items()):
        codes, values = pd.factorize(column, use_na_sentinel=False)
        texts = pd.Categorical([str(name), *map(as_text, values.tolist())])
        columns[position] = texts[np.append(0, codes + 1)]
    return sheet_of("", pd.DataFrame(columns))


def from_workbook(file: str, data: bytes) -> list[Sheet]:
    try:
        _check_extent(file, data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            check_size(file, len(rows), len(rows[0]) if rows else 0)
            cells = pd.DataFrame([list(map(as_text, row)) for row in rows], dtype="category")
            sheets.append(sheet_of(name, cells))
    except CalamineError as error:
        problem = f"the workbook cannot be read ({error})"
        raise refusal(file, problem, "Save it again as xlsx, with no password") from None
    return [sheet for sheet in sheets if len(sheet.cells)]


def _check_extent(file: str, data: bytes) -> None:
    """One stray cell far away would make the reader fill a vast grid."""
    if not data.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            cells = (
                re.findall(rb' r="([A-Z]+)(\d+)"', archive.read(name)) if "sheets/" in name else []
            )
            if cells:
                letters = max({column for column, _ in cells}, key=lambda c: (len(c), c))
                columns = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters)))
                if columns * int(cells[-1][1]) > limits.MAX_WORKBOOK_CELLS:
                    problem = f"a sheet spans over {limits.MAX_WORKBOOK_CELLS:,} cells, the limit"
                    raise refusal(file, problem, "Delete stray cells, or save it as CSV")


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
