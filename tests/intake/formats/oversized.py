"""Small files that stand for too much. The tests and `benchmarks.limits` share them."""

import gzip
import io
import re
import zipfile

import xlsxwriter

from tests.intake.formats.writing import SAVED_BY_R, dbase, json_stat, saved

_ODS = (
    '<office:document-content xmlns:office="o" xmlns:table="t"><table:table table:name="A">'
    '<table:table-row table:number-rows-repeated="{}"/><table:table-row>'
    '<table:table-cell table:number-columns-repeated="{}"/>'
    '<table:table-cell office:value-type="float" office:value="1"/>'
    "</table:table-row></table:table></office:document-content>"
)


def stray_cell(cell="CP1048576"):
    """The cell is written near the table and then moved: xlsxwriter visits every row above it."""
    with xlsxwriter.Workbook(held := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["age", "deaths"])
        sheet.write_row(1, 0, ["0+", 7])
        sheet.write("C9", "x")
    return saved("stray.xlsx", moved(held, "C9", cell))


def moved(workbook, cell, to):
    """A workbook's bytes, with a cell that is alone in its row put elsewhere in every sheet."""
    old_row, new_row = (re.sub(r"\D", "", each) for each in (cell, to))
    with zipfile.ZipFile(workbook) as old, zipfile.ZipFile(held := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name).decode().replace(f'{cell}"', f'{to}"')
            part = re.sub(f'<row r="{old_row}"[^>]*>', f'<row r="{new_row}">', part)
            new.writestr(name, part, zipfile.ZIP_DEFLATED)
    return held.getvalue()


def far_ods_cell():
    with zipfile.ZipFile(held := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", _ODS.format(1_048_575, 1000))
    return saved("far.ods", held.getvalue())


def repeated(name, start, piece, millions):
    """gzip members follow one another, so that this is quick to make."""
    return saved(name, gzip.compress(start) + gzip.compress(piece * 1_000_000, 1) * millions)


def vast_pc_axis():
    values = ",".join(f'"{i}"' for i in range(1000))
    lists = "".join(f'VALUES("{name}")={values};' for name in "abc")
    return saved("vast.px", f'CHARSET="ANSI";STUB="a","b";HEADING="c";{lists}DATA=1;')


def vast_json_stat():
    dimension = {name: {"category": {"index": list(map(str, range(1000)))}} for name in "abc"}
    text = json_stat(id=list("abc"), size=[1000] * 3, dimension=dimension, value={})
    return saved("vast.json", text)


# Each file's maker, and what its refusal says.
QUICK = {
    "a stray cell at CP1048576": (stray_cell, "row 1,048,576 and column 94"),
    "a stray cell at T1048576": (lambda: stray_cell("T1048576"), "nearly all of it is empty"),
    "a far cell in an ods file": (far_ods_cell, "Delete stray cells"),
    "a gzip of 234 million rows": (
        lambda: repeated("rows.csv.gz", b"age,deaths\n", b"0,1\n", 234),
        "50,000,000 rows",
    ),
    "55 million rows ended by CR": (
        lambda: repeated("cr.csv.gz", b"age,deaths\r", b"0,1\r", 55),
        "50,000,000 rows",
    ),
    "a line of 200 MB": (lambda: repeated("line.csv.gz", b"age", b",a", 100), "bytes in a line"),
    "a PC-Axis cube of a billion cells": (vast_pc_axis, "20,000,000 cells"),
    "a JSON-stat cube of a billion cells": (vast_json_stat, "20,000,000 cells"),
    "4 billion dBase records": (
        lambda: saved("a.dbf", dbase([("A", "C", 1)], [b" a"], count=4 * 10**9)),
        "50,000,000 rows",
    ),
    "an R sequence of 2 billion": (lambda: SAVED_BY_R / "long.rds", "50,000,000 rows"),
}
