"""A part is not taken for the whole because its header is shorter. All figures are invented."""

import pytest

from tests.intake.reading import PLACE, figures, read, refusal


@pytest.mark.parametrize(
    ("kind", "header"),
    [
        ("deaths", "Cancer deaths,Deaths from all causes"),
        ("population", "Urban population,Total resident population"),
    ],
)
def test_the_whole_is_chosen(kind, header):
    table = read(kind, f"Age,{header}\n0-64,1,20\n65+,2,30", set=PLACE)
    assert figures(table, "age") == {"0-64": 20, "65+": 30}


def test_parts_alone_are_a_question():
    text = "Âge,Décès hôpital,Décès à domicile\n0-64,1,20\n65+,2,30"
    assert "--rename" in str(refusal("deaths", text, set=PLACE))
    header = "Age,Married men,Never married men,Married women,Never married women"
    text = f"{header}\n0-64,1,20,3,40\n65+,2,30,4,50"
    assert "--sum" in str(refusal("population", text, set={"region": "R", "year": 2020}))


@pytest.mark.parametrize(
    ("header", "warned"),
    [
        ("Cancer deaths", True),
        ("Urban males,Urban females", True),
        ("Number of deaths", False),
        ("Males,Females", False),
    ],
)
def test_a_lone_narrow_header_is_pointed_out(header, warned):
    figures = ",5" * (header.count(",") + 1)
    place = {"region": "A", "year": "2020"} | ({} if "," in header else {"sex": "all"})
    table = read("deaths", f"Age,{header}\n0-64{figures}\n65+{figures}", set=place)
    assert any("is taken as all" in note for note in table.notes) == warned
