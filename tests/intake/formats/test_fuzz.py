"""Whatever is done to a file, it is loaded or refused. EVSI_FUZZ_ROUNDS makes the run longer."""

import io
import os
import random
import re
import zipfile

import pytest

from registry.domain.errors import EvsiError
from tests.intake.formats import oversized
from tests.intake.formats.test_cubes import PX
from tests.intake.formats.writing import CASES, X_2020, dbase, json_stat, saved
from tests.intake.reading import INVENTED, read

ROUNDS = int(os.environ.get("EVSI_FUZZ_ROUNDS", "25"))
PIECES = [
    *(bytes([byte]) for byte in b"\"';,=()[]{}<>/:.-\t\r\n \0\xff\xe90"),
    *(b"-1", b"99", b"9999", b"1e999", b"99999999999999999999", b"null", b"true", b"NaN", b'""'),
    *(b"[]", b"{}", b"\\ud800", b"\xef\xbb\xbf", b"\xff\xfe", "²".encode(), "٣".encode()),
]
DEATHS = """id,region,sex,birth_date,death_date,age,age_unit,cause,subgroup
1,A,F,10/03/1935,25/01/2022,86,years,I21,low
2,B,M,19280000,2022-11-30T10:00:00Z,,,C34,high
3,A,M,5 janvier 2022,20220125,20,days,,
"""
STAYS = """region;sex;birth_year;age;admission_date;discharge_date;days
A;F;1935;;28.12.2021;03.01.2022;6
A;M;;80-84;2022-02-01;;3
"""
RECORDS = {"records": True}
SEEDS = {
    "csv": ("deaths", (INVENTED / "deaths.csv").read_bytes()[:400], {}),
    "footnotes": ("population", (CASES / "footnote_quotes.csv").read_bytes(), {}),
    "px": ("deaths", (CASES / "table.px").read_bytes(), {"set": X_2020}),
    "px with keys": ("deaths", f'{PX}KEYS("region")=CODES;DATA="02",5 7;'.encode("cp1250"), {}),
    "json-stat": ("deaths", json_stat(status={"1": "p"}).encode(), {"set": X_2020}),
    "dbf": ("deaths", (CASES / "table.dbf").read_bytes(), {}),
    "foxpro": ("deaths", dbase([(n, n, 8) for n in "TYBN"], [b" " + b"12345678" * 4]), {}),
    "fixed": (
        "deaths",
        b"F0-64   4\nF65+   30\n",
        {"set": X_2020, "positions": {"sex": [1, 1], "age": [2, 5], "deaths": [6, 9]}},
    ),
    "deaths": ("deaths", DEATHS.encode(), RECORDS),
    "lenient deaths": ("deaths", DEATHS.encode(), RECORDS | {"lenient": True}),
    "stays": ("hospital-days", STAYS.encode(), RECORDS),
    "lenient stays": ("hospital-days", STAYS.encode(), RECORDS | {"lenient": True}),
}


def damaged(data, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 3, 20, 10_000])
        tokens = [found.span() for found in re.finditer(rb'\w+|"[^"]*"', data)]
        if tokens and chance.random() < 0.5:
            start, end = chance.choice(tokens)
        copied = data[slice(*chance.choice(tokens))] if tokens else b""
        new = chance.choice([b"", copied, chance.randbytes(1), *chance.choices(PIECES, k=3)])
        data = data[:start] + new + data[end:]
    return data


def load_or_refuse(kind, data, options):
    try:
        assert len(read(kind, saved("fuzzed", data), **options).rows)
    except EvsiError as error:
        assert str(error).startswith("fuzzed")
    except Exception as error:
        error.add_note(f"The file was {data!r}")
        raise


@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file(name):
    (kind, data, options), chance = SEEDS[name], random.Random(name)
    for _ in range(ROUNDS):
        load_or_refuse(kind, damaged(data, chance), options)


@pytest.mark.parametrize("make", [lambda: oversized.stray_cell("C9"), oversized.far_ods_cell])
def test_a_workbook_with_a_damaged_part(make):
    chance = random.Random(1)
    with zipfile.ZipFile(make()) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    targets = [name for name in parts if re.search("sheet1|workbook|styles|content", name)]
    for _ in range(ROUNDS):
        target = chance.choice(targets)
        with zipfile.ZipFile(held := io.BytesIO(), "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, damaged(part, chance) if name == target else part)
        load_or_refuse("deaths", held.getvalue(), {})
