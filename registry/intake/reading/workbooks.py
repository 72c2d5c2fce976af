"""Excel and OpenDocument workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from registry.domain.errors import Caution, listed
from registry.intake.reading import limits
from registry.intake.reading.content import ZIP, Content
from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.sheet import Sheet, as_text, column_of, is_named, sheet_of
from registry.intake.reading.workbook_parts import Parts, Place

OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read(content: Content, patterns: list[str], notes: list[str]) -> list[Sheet]:
    """The sheets that have content. A hidden one is read if it is named, or if no other fits."""
    file, data = content.file, content.read(limits.MAX_WORKBOOK_BYTES)
    parts = Parts(file, data) if data.startswith(ZIP) else None
    with _reading(file):
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    shown = {each.name: each.visible == SheetVisibleEnum.Visible for each in book.sheets_metadata}
    fitting = [name for name in shown if is_named(name, patterns or ["*"])]
    hidden = [name for name in fitting if not shown[name] and name not in patterns]

    def sheets(names: list[str]) -> list[Sheet]:
        found = (_sheet(file, book, name, parts.survey(name) if parts else []) for name in names)
        return [sheet for sheet in found if len(sheet.cells)]

    if visible := sheets([name for name in fitting if name not in hidden]):
        if hidden:
            note = f"hidden sheets are not read ({listed(hidden)}); --sheet NAME reads one."
            notes.append(Caution(note) if patterns else f"H{note[1:]}")
        return visible
    if concealed := sheets(hidden):
        notes.append(Caution(f"only hidden sheets were found: {listed(hidden)}."))
        return concealed
    names = listed([name for name in shown if name not in fitting], 20) or "none with content"
    raise refusal(file, "it has no such sheet", f"Choose among its sheets: {names}")


def _sheet(file: str, book: CalamineWorkbook, name: str, percentages: list[Place]) -> Sheet:
    with _reading(file):
        rows: list[list[Any]] = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    width = len(rows[0]) if rows else 0
    check_size(file, len(rows), width)
    for row, column in percentages:
        if 0 <= row < len(rows) and column < width and type(rows[row][column]) in (int, float):
            rows[row][column] = f"{as_text(round(rows[row][column] * 100.0, 12))}%"
    return sheet_of(name, map(column_of, zip(*rows, strict=True)))


@contextmanager
def _reading(file: str) -> Iterator[None]:
    try:
        yield
    except BaseException as error:  # a panic in the library's Rust is not an Exception
        panic = type(error).__name__ == "PanicException"
        if not (panic or isinstance(error, CalamineError | OSError | ValueError | OverflowError)):
            raise
        problem = f"the workbook cannot be read ({error})"
        raise refusal(file, problem, "Save it again as xlsx, with no password") from None
