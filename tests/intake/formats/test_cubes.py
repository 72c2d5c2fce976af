"""PC-Axis and JSON-stat."""

import json

import pytest

from registry.domain.flags import Flag
from tests import shared
from tests.intake.formats.writing import CASES, DEATHS, X_2020, cells, document, json_stat, saved
from tests.intake.reading import figures, read, refusal

PX = """CHARSET="ANSI";
CODEPAGE="windows-1250";
LANGUAGE="de";
TITLE="Tote; nach "
"Region";
UNITS="Personen";
LAST.UPDATED="20200101";
STUB="region";
STUB[en]="area";
HEADING="Alter";
VALUES("region")="Plzeň","Brno, město";
CODES("region")="01","02";
VALUES[en]("area")="Pilsen","Brno";
VALUES("Alter")="0-64","65+";
"""


def px(rest, top=PX):
    return saved("a.px", (top + rest).encode("cp1250"))


def test_the_simplest_cubes():
    assert figures(read("deaths", CASES / "jsonstat.json", set=X_2020), "sex", "age") == DEATHS
    assert figures(read("population", CASES / "table.px", set=X_2020), "sex", "age") == {
        ("male", "0-64"): 800,
        ("male", "65+"): 150,
        ("female", "0-64"): 790,
        ("female", "65+"): 190,
    }


def test_pc_axis_texts_codes_and_symbols():
    assert cells(px('DATA=\n1.234,"-"\n"...."\t7;')) == [
        ["Tote; nach Region"],
        ["Units: Personen"],
        ["region code", "region", "Alter", "value"],
        ["01", "Plzeň", "0-64", "1.234e0"],
        ["01", "Plzeň", "65+", "0"],
        ["02", "Brno, město", "0-64", ".."],
        ["02", "Brno, město", "65+", "7"],
    ]


def test_rows_that_keys_leave_out_are_zeros():
    rows = cells(px('KEYS("region")=CODES;\nDATA=\n"02",5 7\n;'))
    assert [row[-1] for row in rows[3:]] == ["0", "0", "5", "7"]


def test_english_is_read_where_the_files_language_is_not_understood():
    top = PX.replace('"de"', '"cs"') + 'HEADING[en]="age";VALUES[en]("age")="0-64","65+";'
    assert cells(px("DATA=1 2 3 4;", top))[:3] == [
        ["Units: Personen"],
        ["area code", "area", "age", "value"],
        ["01", "Pilsen", "0-64", "1"],
    ]


@pytest.mark.parametrize(
    ("rest", "said"),
    [
        ("DATA=1 2 3", "has 3 values, and its variables call for 4"),
        ("DATA=1 2 3 4 5;", "has 5 values"),
        ('NOTE="never closed;\nDATA=1 2 3 4;', "stop before DATA"),
        ('KEYS("region")=CODES;DATA="03",5 7;', "do not fit its KEYS"),
        ('KEYS("region")=CODES;DATA="02",5 7 "02",1 1;', "do not fit its KEYS"),
    ],
)
def test_damaged_pc_axis(rest, said):
    assert said in str(refusal("deaths", px(rest)))


def test_a_real_pc_axis_file_adds_up_to_its_own_totals():
    rows = cells(shared.path("data/downloads/ine_population.px"))
    body = rows[rows.index(["sexo", "municipios code", "municipios", "edad", "value"]) + 1 :]
    values = {(sex, town, age): int(value) for sex, _, town, age, value in body}
    parts = [
        n for (sex, *rest), n in values.items() if sex != "Ambos sexos" and "Total" not in rest
    ]
    assert sum(parts) == values["Ambos sexos", "Total", "Total"] > 0


def test_json_stat_by_position_with_statuses():
    text = json_stat(value={"0": 4, "1": 30, "3": 28}, status={"1": "p", "2": "..", "3": "zz"})
    table = read("deaths", saved("a.json", text), set=X_2020)
    assert figures(table, "sex", "age") == DEATHS | {("male", "0-64"): None}
    assert figures(table, "sex", "age", column="flags")["female", "65+"] == Flag.PROVISIONAL
    assert any("status that is not read: zz." in note for note in table.notes)


def test_a_bundle_of_version_1_with_its_index_out_of_order():
    place = {"index": {"02": 1, "01": 0}, "label": {"02": "Aval", "01": "Amont"}}
    dimension = {"id": ["k"], "size": [2], "role": {"geo": ["k"]}, "k": {"category": place}}
    dataset = {"label": "Deaths", "dimension": dimension, "value": [1.234, None]}
    file = saved("a.json", json.dumps({"first": dataset, "second": dataset}))
    assert "(first, second). If some of them are wanted" in str(refusal("deaths", file))
    assert cells(file, sheets="first") == [
        ["Deaths"],
        ["k code", "k", "value"],
        ["01", "Amont", "1.234e0"],
        ["02", "Aval"],
    ]


@pytest.mark.parametrize(("multiplier", "said"), [("Units", ""), (1, ""), (3, ", in thousands")])
def test_the_unit_and_reference_day_of_json_stat_become_titles(multiplier, said):
    dimension = json.loads(json_stat())["dimension"]
    dimension["sex"]["extension"] = {"refperiod": {"F": "31 December"}}
    dimension["sex"]["category"]["unit"] = {"F": {"base": "persons", "multiplier": multiplier}}
    rows = cells(saved("a.json", json_stat(dimension=dimension)))
    assert rows[:2] == [["31 December"], [f"Units: persons{said}"]]


@pytest.mark.parametrize(
    "change", [{"value": [4, 30, 6]}, {"size": [4, 1]}, {"value": {"-1": 4}}, {"id": ["sex", "x"]}]
)
def test_damaged_json_stat(change):
    assert "not in order" in str(refusal("deaths", saved("a.json", json_stat(**change))))


def test_eurostats_json_is_read_as_its_other_downloads_are():
    dataset = json.loads(json_stat(source="ESTAT", extension={"id": "DEMO_MAGEC"}))
    for name, code, label in (("geo", "FR", "France"), ("time", "2020", "2020")):
        dataset["dimension"][name] = {"category": {"label": {code: label}}}
    dataset |= {"id": ["sex", "age", "geo", "time"], "size": [2, 2, 1, 1]}
    dataset |= {"value": {"0": 4, "1": 30, "3": 28}, "status": {"2": "|C"}}
    table = read("deaths", saved("a.json", json.dumps(dataset)))
    assert figures(table, "region", "sex", "age")["FR", "male", "65+"] == 28
    assert figures(table, "sex", "age", column="flags")["male", "0-64"] & Flag.SUPPRESSED


def test_a_real_json_stat_file_keeps_each_value_in_its_place():
    file = shared.path("data/downloads/eurostat_demo_r_mwk_ts.json")
    given, rows = json.loads(file.read_text("utf-8")), document(file).sheets[0].cells
    place, week = (given["dimension"][name]["category"]["index"] for name in ("geo", "time"))
    (found,) = rows[6][(rows[4] == "FR:France") & (rows[5] == "2020-W14")]
    assert int(found) == given["value"][str(place["FR"] * len(week) + week["2020-W14"])]
