"""Corners of each format's specification. The files are invented."""

import base64
import json
import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest

from tests.intake.formats.writing import CASES, cells, dbase, document, saved
from tests.intake.reading import figures, read, refusal

FOLDER = CASES.parent / "formats"


@pytest.mark.slow
def test_the_times_of_parquet_do_not_follow_the_machines_zone():
    script = (
        "import sys, pathlib; from tests.intake.reading import read;"
        "rows = read('deaths', pathlib.Path(sys.argv[1]), records=True).rows;"
        "print(rows[rows.deaths > 0].sort_values('age')[['year', 'age']].to_numpy().tolist())"
    )
    command = [sys.executable, "-c", script, str(FOLDER / "utc-midnight.parquet")]
    environment = os.environ | {"TZ": "America/New_York", "PYTHONPATH": str(CASES.parents[2])}
    said = subprocess.check_output(command, env=environment, text=True)
    assert json.loads(said) == [[2022, 62], [2022, 72], [2022, 82]]


def test_the_times_of_parquet_follow_the_zone_that_arrow_declares():
    schema = base64.b64encode(b"\x04\0\0\0died\0\0\0\0\x0c\0\0\0Europe/Paris\0").decode()
    duckdb.sql(
        "COPY (SELECT TIMESTAMPTZ '2021-12-31 23:00:00+00' AS died) TO 'a.parquet' "
        f"(KV_METADATA {{'ARROW:schema': '{schema}'}})"
    )
    assert cells(Path("a.parquet"))[1] == ["2022-01-01 00:00:00"]
    assert document(Path("a.parquet")).notes == ["Read died in the time zone Europe/Paris."]


def test_dbase_with_a_czech_code_page():
    assert read("deaths", FOLDER / "code-page-1f.dbf").distinct("region") == ["Plzeň"]


@pytest.mark.parametrize(
    ("byte", "encoding", "name"),
    [
        (0x01, "cp437", "Västerås"),
        (0x0E, "cp850", "Isère"),
        (0x14, "cp850", "Ávila"),
        (0x13, "cp932", "東京都"),
        (0x57, "cp1252", "Isère"),
        (0x6B, "cp857", "Muğla"),
        (0x96, "mac-cyrillic", "Тверь"),
    ],
)
def test_dbase_follows_the_code_page_that_it_declares(byte, encoding, name):
    data = dbase([("NAME", "C", 9)], [b" " + name.encode(encoding).ljust(9)], code_page=byte)
    assert cells(saved("a.dbf", data))[1] == [name]


def test_dbase_with_a_text_of_300_characters():
    assert len(read("deaths", FOLDER / "wide-field.dbf").rows) == 4


def test_dbase_with_idle_decimals_on_a_text():
    data = bytearray(dbase([("NAME", "C", 4)], [b" Brno"]))
    data[32 + 17] = 2
    assert cells(saved("a.dbf", data))[1] == ["Brno"]


@pytest.mark.parametrize(
    ("variable", "options"),
    [
        ("district", {}),
        ("district", {"rename": {"district": "region"}}),
        ("parish", {"rename": {"Parish": "region"}}),
    ],
)
@pytest.mark.parametrize("codes", [("01", "02"), ("1", "2")])
def test_two_places_of_one_name_are_known_by_their_codes(variable, options, codes):
    text = (FOLDER / "district-codes.px").read_text().replace("district", variable)
    text = text.replace('"01","02"', '"{}","{}"'.format(*codes))
    found = figures(read("deaths", saved("a.px", text), **options), "region", "sex", "age", "year")
    assert [found[code, "female", "65+", 2022] for code in codes] == [104, 204]


def test_an_r_data_frame_with_no_columns():
    assert "the data frame is empty" in str(refusal("deaths", FOLDER / "no-columns.rds"))


def test_a_pc_axis_note_in_paragraphs():
    assert len(read("deaths", FOLDER / "note-paragraphs.px").rows) == 16


def test_a_json_stat_collection():
    table = read("deaths", FOLDER / "collection.json")
    assert figures(table, "region", "sex", "age")["02", "female", "65+"] == 203
    collection = json.loads((FOLDER / "collection.json").read_text())
    collection["link"]["item"] *= 2
    twice = saved("a.json", json.dumps(collection))
    assert "(1 Deaths, 2 Deaths). If some of them are wanted" in str(refusal("deaths", twice))
    collection["link"]["item"] = [{"class": "dataset", "href": "deaths.json"}]
    assert "collection of links" in str(refusal("deaths", saved("a.json", json.dumps(collection))))


@pytest.mark.parametrize("multiplier", ["3", "3.0", "6", '"Thousands"'])
def test_a_json_stat_multiplier_with_no_label(multiplier):
    text = (FOLDER / "multiplier-no-label.json").read_text()
    file = saved("a.json", text.replace('"multiplier": 3', f'"multiplier": {multiplier}'))
    assert "--multiply" in str(refusal("deaths", file))
    assert read("deaths", file, multiply=1000).rows.deaths.min() == 11_000


def test_any_other_multiplier_is_pointed_out():
    text = (FOLDER / "multiplier-no-label.json").read_text()
    file = saved("a.json", text.replace('"multiplier": 3', '"multiplier": 2'))
    assert any("multiplier 2" in note for note in read("deaths", file).notes)
