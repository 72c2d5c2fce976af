"""From the sheets of a file to one long table of text."""

from dataclasses import replace

from registry.intake.layout.ordinary import is_ordinary, read_ordinary
from registry.intake.layout.sheets import read_by_content
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.table import Table


def up_to_last_row(table: Table, document: Document) -> Document:
    if not (last := table.mapping.last_row):
        return document
    sheets = [replace(sheet, cells=sheet.cells.loc[:last]) for sheet in document.sheets]
    return replace(document, sheets=sheets)


def find_table(table: Table, sheets: list[Sheet]) -> None:
    (read_ordinary if is_ordinary(table, sheets) else read_by_content)(table, sheets)
