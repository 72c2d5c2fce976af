"""A column that divides no row is no subgroup, and no cause. All figures are invented."""

from tests.intake.reading import PLACE, read


def test_the_decile_of_an_area():
    rows = [f"{r},{age},10,{d}" for r, d in ("A1", "B3", "C5") for age in ("0-64", "65+")]
    text = "\n".join(["region,age,deaths,imd_decile", *rows])
    assert set(read("deaths", text, set={"year": 2020, "sex": "f"}).rows.subgroup) == {"all"}


def test_the_revision_of_the_icd():
    table = read("deaths", "age,deaths,ICD revision\n0-64,1,ICD-10\n65+,2,ICD-10", set=PLACE)
    assert set(table.rows.cause) == {"all"}
