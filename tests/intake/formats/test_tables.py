"""Parquet, R, dBase, SQLite, Stata and fixed-width files."""

import bz2
import gzip
import lzma
import struct
import sys
import zipfile
from pathlib import Path

import duckdb
import pandas as pd
import pyreadstat
import pytest

from registry.intake.reading import statistical
from tests.intake.formats.writing import (
    CASES,
    DEATHS,
    SAVED_BY_R,
    X_2020,
    cells,
    dbase,
    document,
    saved,
)
from tests.intake.reading import PLACE, figures, read, refusal

TABLES = ["table.rds", "table.dbf", "table.parquet", "table.sqlite"]


@pytest.mark.parametrize("name", TABLES)
def test_the_same_deaths_in_each_format(name):
    assert figures(read("deaths", CASES / name), "sex", "age") == DEATHS


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("name", TABLES)
def test_a_format_is_known_by_its_content_under_any_name_and_packing(name, pack):
    file = saved("export [1].csv", pack((CASES / name).read_bytes()))
    assert cells(file) == cells(CASES / name)


def test_the_types_of_r():
    (sheet,) = document(SAVED_BY_R / "types.rds").sheets
    columns = {column[0]: column[1:] for column in sheet.cells.T.to_numpy().tolist()}
    assert columns == {
        "sequence": ["1", "2", "3"],
        "count": ["4", "", "6"],
        "share": ["0.125e0", "", "2"],
        "factor": ["b", "", "a"],
        "text": ["Île", "", "Côte"],
        "date": ["1935-03-10 00:00:00", "", "2022-01-05 00:00:00"],
        "time": ["2022-01-01 00:30:00", "", "2022-07-01 00:00:00"],  # in Paris, as R shows them
        "deferred": ["1", "2", "3"],
        "logical": ["TRUE", "", "FALSE"],
        "sex": ["1", "2", "1"],
    }
    assert sheet.labels == {"sex": {"1": "Femme", "2": "Homme"}}
    assert sheet.descriptions == {"sex": "Sexe"}


def test_a_workspace_with_several_tables_asks_which():
    file = SAVED_BY_R / "workspace.RData"
    assert "(women, tables$men). If some of them are wanted" in str(refusal("deaths", file))
    men = read("deaths", file, sheets="tables$men", set=PLACE)
    assert figures(men, "age") == {"0-64": 6, "65+": 28}
    assert cells(file, sheets="women") == [["row names", "deaths"], ["0-64", "4"], ["65+", "30"]]
    assert "no data frame" in str(refusal("deaths", SAVED_BY_R / "matrix.rds"))


def test_the_types_of_parquet():
    duckdb.sql(
        "COPY (SELECT '01' AS region, 0.1::FLOAT AS single, 1.234::DECIMAL(6, 3) AS exact, "
        "DATE '1935-03-10' AS born, 9007199254740993 AS big, [1, 2] AS list "
        "UNION ALL SELECT NULL, NULL, NULL, NULL, NULL, NULL) TO 'types.parquet'"
    )
    assert cells(Path("types.parquet"))[1:] == [
        ["01", "0.1", "1.234e0", "1935-03-10 00:00:00", "9007199254740993", "[1, 2]"],
        [],
    ]


def test_dbase_leaves_out_deleted_records_and_follows_its_code_page():
    fields = [("NAME", "C", 6), ("RATE", "N", 6), ("BORN", "D", 8), ("N", "I", 4)]
    records = [
        b" Plze\xf2  1.23419350310" + struct.pack("<i", 256),
        b"*Brno       219400101" + struct.pack("<i", 1),
        b" 01    ******        " + struct.pack("<i", 0),
    ]
    file = saved("a.dbf", dbase(fields, records, code_page=0xC8))
    assert cells(file)[1:] == [["Plzeň", "1.234e0", "19350310", "256"], ["01", "", "", "0"]]
    assert list(document(file).sheets[0].cells.index) == [1, 2, 3]
    short = saved("a.dbf", dbase(fields, records, count=4))
    assert "ends before the last of its 4 records" in str(refusal("deaths", short))


def test_fixed_width_text_counts_characters():
    lines = ["A title", "Île F0-64   4", "Île F65+   30", "RhôneM0-64   6", "RhôneM65+   28"]
    text = "\r\n".join(line.replace("Île ", "Île  ") for line in lines)
    positions = {"town": [1, 5], "sex": [6, 6], "age": [7, 10], "deaths": [11, 14]}
    for encoding in ("utf-8", "cp1252"):
        file = saved("a.txt", text.encode(encoding))
        table = read("deaths", file, positions=positions, header_rows=[1], set=X_2020)
        assert figures(table, "sex", "age") == DEATHS
    assert "counted from 1" in str(refusal("deaths", file, positions={"age": [0, 3]}))


def test_a_fault_in_fixed_width_text_is_placed_on_its_line():
    file = saved("a.txt", "0-64  4\n65+  -1\n")
    error = refusal("deaths", file, positions={"age": [1, 4], "deaths": [5, 7]}, set=PLACE)
    assert str(error).startswith("a.txt, row 2, column deaths")


@pytest.mark.parametrize("encoding", [None, "cp1252", "latin1"])
@pytest.mark.parametrize("name", ["bad_byte.dta", "bad_label.dta"])
def test_a_stray_byte_does_not_block_a_stata_file(name, encoding):
    table = read("survey", CASES / name, set=X_2020 | {"measure": "m"}, encoding=encoding)
    assert len(table.rows) == 6


def test_encoding_applies_to_the_cells_and_labels_of_a_statistical_file(monkeypatch):
    rows = pd.DataFrame({"town": ["Plze#", "Brno", "Plze#"], "sex": [1, 1, 1]})
    labels = {"variable_value_labels": {"sex": {1: "mu~"}}, "column_labels": {"town": "Plze#"}}
    pyreadstat.write_dta(rows, "a.dta", version=12, **labels)
    data = Path("a.dta").read_bytes().replace(b"Plze#", b"Plze\xf2").replace(b"mu~", b"mu\x9e")
    monkeypatch.setattr(statistical, "_BATCH_CELLS", 16)  # two rows at a time
    (sheet,) = document(saved("a.dta", data), encoding="cp1250").sheets
    assert sheet.cells[0].tolist() == ["town", "Plzeň", "Brno", "Plzeň"]
    assert (sheet.labels, sheet.descriptions) == ({"sex": {"1": "muž"}}, {"town": "Plzeň"})
    assert "is not an encoding" in str(refusal("survey", Path("a.dta"), encoding="czech"))


@pytest.mark.parametrize(
    ("name", "module", "extra"),
    [("table.rds", "rdata", "[r]"), ("table.parquet", "duckdb", "[parquet]")],
)
def test_a_missing_extra_is_named(monkeypatch, name, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    assert extra in str(refusal("deaths", CASES / name))


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.csv", b"%PDF-1.7\n", "a PDF document"),
        ("a.xls", b"\xef\xbb\xbf <HTML><table>", "a web page"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c\0", "a 7z archive"),
        ("a.feather", b"ARROW1\0\0", "Feather"),
        ("a.mdb", b"\0\1\0\0Standard Jet DB\0", "an Access database"),
        ("a.json", b'[{"age": 0, "deaths": 4}]', "JSON, but not JSON-stat"),
        ("a.json", b'{"type": "FeatureCollection"}', "GeoJSON"),
        ("a.csv", b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        ("DOAC2020.dbc", dbase([("A", "C", 1)], [b" a"]), "DATASUS"),
    ],
)
def test_a_format_that_is_not_read_is_named(name, data, said):
    assert said in str(refusal("deaths", saved(name, data)))


def test_a_word_document_is_not_taken_for_a_workbook():
    with zipfile.ZipFile("a.docx", "w") as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.writestr("word/document.xml", "")
    assert "Word" in str(refusal("deaths", Path("a.docx")))
