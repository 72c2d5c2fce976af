"""A file past a limit is refused before it is held."""

import re
import tracemalloc
import zipfile
from importlib import import_module
from pathlib import Path

import pytest
import xlsxwriter

from registry.intake.reading import delimited, limits
from tests.intake.formats import oversized
from tests.intake.formats.writing import CASES, cells, saved
from tests.intake.reading import PLACE, figures, read, refusal


@pytest.mark.parametrize("name", oversized.QUICK)
def test_it_is_refused_in_little_memory(name):
    make, said = oversized.QUICK[name]
    file = make()
    import_module("rdata")  # whose own memory does not count
    tracemalloc.start()
    try:
        assert said in str(refusal("deaths", file))
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_a_far_cell_counts_without_its_reference_too():
    with zipfile.ZipFile(oversized.stray_cell()) as old, zipfile.ZipFile("a.xlsx", "w") as new:
        for name in old.namelist():
            part = re.sub(rb'<c r="CP[^>]*>.*?</c>', b"<c><v>1</v></c>" * 94, old.read(name))
            new.writestr(name, re.sub(rb'<c r="\w+"', b"<c", part))
    assert "row 1,048,576 and column 94" in str(refusal("deaths", Path("a.xlsx")))


def test_far_formatting_and_other_sheets_do_not_count():
    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet("Deaths")
        sheet.write_column(0, 0, ["age", "0+"])
        sheet.write_column(0, 1, ["deaths", 7])
        sheet.write_blank("C9", None, book.add_format({"bold": True}))
        book.add_worksheet().write("C9", "x")
    file = saved("far.xlsx", oversized.moved("a.xlsx", "C9", "CP1048576"))
    assert figures(read("deaths", file, sheets="Deaths", set=PLACE), "age") == {"0+": 7}


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        *((f"table.{suffix}", "MAX_ROWS") for suffix in ("parquet", "dbf", "rds", "sqlite")),
        *((f"table.{suffix}", "MAX_COLUMNS") for suffix in ("parquet", "dbf", "rds", "sqlite")),
        *((name, "MAX_PARSED_BYTES") for name in ("table.px", "jsonstat.json", "table.rds")),
        ("bad_byte.dta", "MAX_ROWS"),
        ("two_line_header.xlsx", "MAX_WORKBOOK_BYTES"),
    ],
)
def test_each_format_has_limits(monkeypatch, name, limit):
    assert cells(CASES / name)
    monkeypatch.setattr(limits, limit, 3)
    assert "over 3 " in str(refusal("deaths", CASES / name))


def test_a_lack_of_memory_is_a_refusal(monkeypatch):
    monkeypatch.setattr(delimited, "_lines", lambda data: bytearray(2**60))
    assert "not enough memory" in str(refusal("deaths", "age,deaths\n0+,1"))
