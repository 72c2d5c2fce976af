"""A faulty file is refused with its place and a remedy, and changes nothing."""

import gzip
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from registry.domain.errors import InputError
from registry.intake.reading import limits
from tests.intake.reading import INVENTED, PLACE, located, refusal, written

GALI = PLACE | {"measure": "gali"}
FAULTS = [
    ("deaths", "age,deaths\n0-64,-1\n65+,5", (2, "deaths"), "negative"),
    ("deaths", "age,deaths\n0-64,1\n65+,5\n0-64,2", (4, "age"), "duplicate: row 2"),
    ("population", "age,population\n0-64,1\n60+,5", (2, "age"), "overlap"),
    ("population", "age,population\n0-59,1\n65+,5", (3, "age"), "ages 60-64 are missing"),
    ("population", "age,population\n0-59,1\n60-64,5", (3, "age"), "no open band"),
    ("deaths", "age,deaths\n0,1\n15,5\n65,9", (4, "age"), "--recode age:65=65"),
    ("deaths", "age,morts\n0+,1", (1, "deaths"), "the file also has morts"),
    ("deaths", "age,deaths\n0-64,1,5\n65+,2", (2, "3"), "no header"),
    ("prevalence", "age,state,prevalence\n0+,a,0.6\n0+,b,0.5", (3, "prevalence"), "sum to 1.1"),
    ("life-table", "age,survivors\n0,900\n1+,950", (3, "survivors"), "more survivors"),
]


def everything(registry):
    views = ("loads", "regions", "measures", "population", "deaths", "prevalence", "series_history")
    return [registry.sql(f"select * from {view}").to_csv() for view in views]


@pytest.mark.slow
def test_each_fault_is_located_and_the_registry_is_unchanged(registry):
    registry.load("population", INVENTED / "population.csv")
    registry.load("deaths", INVENTED / "deaths.csv")
    before = everything(registry)
    for kind, text, place, problem in FAULTS:
        with pytest.raises(InputError, match=problem) as raised:
            registry.load(kind, written(text), set=GALI if kind == "prevalence" else PLACE)
        (fault,) = raised.value.faults
        assert str(fault).startswith(f"table.csv, row {place[0]}, column {place[1]}: ")
        assert fault.remedy
    assert everything(registry) == before


def test_one_faulty_file_holds_back_the_others(lite):
    good, bad = written("age,deaths\n0+,1", "good.csv"), written("age,deaths\n0+,-1", "bad.csv")
    with pytest.raises(InputError, match=r"bad\.csv"):
        lite.load("deaths", good, bad, set=PLACE)
    assert lite.loads().empty


def test_a_total_below_undeclared_causes_of_an_earlier_load_is_refused(lite):
    options = {"set": PLACE, "compute": False}
    first = lite.load("deaths", written("cause,age,deaths\nflu,0+,30"), **options)
    lite.load("deaths", written("cause,age,deaths\nflu,0+,40"), **options)
    lite.revert(first.loads[0].load_id)
    with pytest.raises(InputError, match="causes add up to 40, which exceeds the all-cause total"):
        lite.load("deaths", written("age,deaths\n0+,35"), **options)


def test_faults_of_different_sorts_are_told_together():
    text = "region,age,deaths\nA,0-4,-1\nA,0-4,1\nA,10+,1\nB,0-9,1\nB,5+,1"
    error = refusal("deaths", text, set={"year": 2020, "sex": "F"})
    assert located(error) == [(2, "deaths"), (3, "age"), (4, "age"), (5, "age")]


def test_the_first_twenty_faults_are_told_and_the_others_counted():
    text = "age,deaths\n" + "".join(f"{age},-{age + 1}\n" for age in range(100))
    error = refusal("deaths", text, set=PLACE)
    assert located(error) == [(row, "deaths") for row in range(2, 22)]
    assert str(error).endswith("... and 80 more.\nNothing was loaded.")


def test_a_fault_is_placed_by_the_files_own_sheet_row_and_header():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet("Décès")
        for i, row in enumerate([["Titre"], [], ["Âge", "Hommes", "Femmes"], ["0+", 1, "abc"]]):
            sheet.write_row(i + 1, 1, row)
    error = refusal("deaths", Path("book.xlsx"), set={"region": "R", "year": 2020})
    assert str(error).startswith("book.xlsx, sheet Décès, row 5, column Femmes: ")


@pytest.mark.parametrize(
    ("kind", "text", "place"),
    [
        ("regions", "region,name,parent\nA,a,Z", (2, "parent")),
        ("regions", "region,name,parent\nA,a,A", (2, "parent")),
        ("regions", "region,name\nA,a\nA,b", (3, "region")),
        ("causes", "cause,name,icd10\na,a,C00-C50\nb,b,C40-C60", (3, "icd10")),
        ("measures", "measure,state,weight\ngali,a,2", (2, "weight")),
        ("measures", "measure,state\ngali,a\ngali,b\nGALI,c", (4, "measure")),
    ],
)
def test_faulty_declarations(kind, text, place):
    assert located(refusal(kind, text)) == [place]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.csv", b""),
        ("a.csv", bytes(range(256))),
        ("a.csv", b'age,deaths\n"0+,1\n'),
        ("a.csv.gz", gzip.compress(b"age,deaths\n0+,1\n")[:-9]),
        ("a.zip", b"PK\x03\x04 cut short"),
        ("a.xls", b"\xd0\xcf\x11\xe0 cut short"),
        ("a.sav", b"not SPSS"),
        ("a.sas7bdat", b"not SAS"),
    ],
)
def test_damaged_files(name, data):
    Path(name).write_bytes(data)
    assert str(refusal("deaths", Path(name), set=PLACE)).startswith(name)


@pytest.mark.parametrize(
    "limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_ROWS", "MAX_COLUMNS", "MAX_CELLS"]
)
@pytest.mark.parametrize("packed", ["a.gz", "a.zip"])
def test_limits(monkeypatch, limit, packed):
    data = (INVENTED / "deaths.csv").read_bytes()
    Path("a.gz").write_bytes(gzip.compress(data))
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("a.csv", data)
    monkeypatch.setattr(limits, limit, 4)
    assert "over 4 " in str(refusal("deaths", Path(packed)))


@pytest.mark.slow
def test_one_stray_cell_does_not_make_a_vast_sheet():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "age")
        sheet.write(1_000_000, 16_000, "x")
    assert "Delete stray cells" in str(refusal("deaths", Path("book.xlsx")))
