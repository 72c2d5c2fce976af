"""A mapping that names cells outright. The tables are invented."""

import pytest

from tests.intake.reading import PLACE, figures, read, refusal

BLOCKS = """
    Kuolleet,,,,
    ,2019,,2020,
    ,lkm,%,lkm,%
    Men,,,,
    0-64,1,10,2,20
    65+,3,30,4,40
    Women,,,,
    0-64,5,50,6,60
    65+,7,70,8,80
    """


def test_blocks_of_rows_and_columns_that_are_not_side_by_side():
    cells = {"deaths": "B5:B,D5:D", "age": "A", "year": "2", "sex": "A4,A7"}
    found = figures(read("deaths", BLOCKS, cells=cells, set={"region": "X"}), "sex", "age", "year")
    keys = [(s, a, y) for s in ("male", "female") for a in ("0-64", "65+") for y in (2019, 2020)]
    assert found == dict(zip(keys, range(1, 9), strict=True))


def test_named_cells_win_over_a_header_that_says_otherwise():
    text = "age,deaths,population\n0-64,1,50\n65+,2,70"
    table = read("deaths", text, cells={"deaths": "C2:C3", "age": "A"}, set=PLACE)
    assert figures(table, "age") == {"0-64": 50, "65+": 70}


def test_tables_side_by_side_each_have_their_own_companions():
    text = "M,,,F,,\n0-64,1000,62000,0-69,1000,68000\n65+,800,16000,70+,850,15000"
    cells = {"survivors": "B2:B3,E2:E3", "person_years": "C,F", "age": "A,D", "sex": "1"}
    table = read("life-table", text, cells=cells, set={"region": "X", "year": 2020})
    assert figures(table, "sex", "age", column="person_years") == {
        ("female", "0-69"): 68000,
        ("female", "70+"): 15000,
        ("male", "0-64"): 62000,
        ("male", "65+"): 16000,
    }


def test_the_evidence_is_still_checked():
    text = "Suicides\n0-64,1\n65+,2"
    error = refusal("deaths", text, cells={"deaths": "B2:B3", "age": "A"}, set=PLACE)
    assert error.faults[0].code == "one_cause"


@pytest.mark.parametrize("cells", ["Z1:Z9", "B90", "5B", "B2;;?", ""])
def test_cells_that_the_sheet_lacks_are_refused(cells):
    error = refusal("deaths", "0-64,1\n65+,2", cells={"deaths": cells, "age": "A"}, set=PLACE)
    assert f'no cells "{cells}"' in str(error)
