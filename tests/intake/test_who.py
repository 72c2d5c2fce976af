"""The WHO Mortality Database. The rows are invented; the layout is that of its documentation."""

import zipfile
from pathlib import Path

import pytest

from tests.intake.reading import figures, located, read, refusal, shipped_causes, written

AGES = [f"Deaths{n}" for n in range(1, 27)] + [f"IM_Deaths{n}" for n in range(1, 5)]
HEADER = f"Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat,{','.join(AGES)}"
POP = f"Country,Admin1,SubDiv,Year,Sex,Frmat,{','.join(f'Pop{n}' for n in range(1, 27))},Lb"
# Annex Table 1: which of the columns 2 to 25 a format uses, and some of its bands by column.
FORMATS = {
    "00": ("xxxxxxxxxxxxxxxxxxxxxxxx", {3: "1", 23: "85-89", 25: "95+"}),
    "01": ("xxxxxxxxxxxxxxxxxxxxxx..", {6: "4", 23: "85+"}),
    "02": ("xx...xxxxxxxxxxxxxxxxx..", {3: "1-4", 7: "5-9", 23: "85+"}),
    "03": ("xxxxxxxxxxxxxxxxxxxx....", {3: "1", 21: "75+"}),
    "04": ("xx...xxxxxxxxxxxxxxx....", {3: "1-4", 21: "75+"}),
    "05": ("xx...xxxxxxxxxxxxxx.....", {19: "65-69", 20: "70+"}),
    "06": ("xx...xxxxxxxxxxxxx......", {18: "60-64", 19: "65+"}),
    "07": ("xx...x.x.x.x.x.x.x.x....", {7: "5-14", 19: "65-74", 21: "75+"}),
    "08": ("xx...x.x.x.x.x.x.x......", {17: "55-64", 19: "65+"}),
    "09": ("." * 24, {}),
}


def counts(frmat, times=1, unknown=0, off=0):
    """Each band has its column's number, `times` over."""
    used = FORMATS[frmat.zfill(2)][0]
    bands = [n * times if mark == "x" else "" for n, mark in enumerate(used, 2)]
    total = (sum(filter(None, bands)) or 100 * times) + unknown + off
    return ",".join(map(str, [total, *bands, unknown]))


def row(cause, times=1, place="4080,,", of="104", sex=1, frmat="08", year=2020, **more):
    return f"{place},{year},{of},{cause},{sex},{frmat},01,{counts(frmat, times, **more)},1,1,0,0"


def deaths(*rows):
    return written("\n".join([HEADER, *rows]), "Morticd10_part1")


def loaded(*rows, **options):
    return read("deaths", deaths(*rows), shipped_causes(), **options)


def oldest(table, *keys):
    return {key[:-1]: n for key, n in figures(table, *keys, "age").items() if key[-1] == "65+"}


def test_each_row_has_the_bands_of_its_format():
    rows = (row("AAA", frmat=code, year=2000 + int(code)) for code in FORMATS)
    found = figures(loaded(*rows), "year", "age")
    for code, (used, bands) in FORMATS.items():
        year = 2000 + int(code)
        assert {n: found[year, band] for n, band in bands.items()} == {n: n for n in bands}
        assert sum(key[0] == year for key in found) == (used.count("x") or 1)
    assert found[2009, "0+"] == 100


def test_codes_are_grouped_and_their_total_is_not_counted_again():
    men = [row("AAA", 6), row("C340", 1), row("C33", 2), row("I219", 3)]
    table = loaded(*men, row("AAA", sex=2), row("I219", sex=2))
    assert oldest(table, "sex", "cause") == {
        ("male", "lung_cancer"): 57,
        ("male", "ischaemic_heart"): 57,
        ("female", "lung_cancer"): 0,
        ("female", "ischaemic_heart"): 19,
    }


def test_a_selection_of_causes_implies_no_zeros():
    rows = [row("AAA", 3), row("C340", 1), row("I219", 2), row("AAA", sex=2), row("I219", sex=2)]
    table = loaded(*rows, exclude={"Cause": "I*"})
    assert oldest(table, "sex", "cause") == {
        ("male", "all"): 57,
        ("male", "lung_cancer"): 19,
        ("female", "all"): 19,
    }
    assert any("do not add up to AAA for 4080 in 2020" in note for note in table.notes)


def test_unknown_ages_and_sexes_are_shared_out():
    table = loaded(row("AAA", 1, unknown=12), row("AAA", 3, sex=2), row("AAA", 4, sex=9))
    assert table.distinct("sex") == ["female", "male"]
    assert table.rows.deaths.sum() == pytest.approx(8 * 96 + 12)


def test_parts_of_a_country_stay_apart():
    rows = [row("AAA", 3, "2070,,"), row("AAA", 1, "2070,901,"), row("AAA", 2, "2070,,A30")]
    expected = {("2070",): 57, ("2070-901",): 19, ("2070-A30",): 38}
    assert oldest(loaded(*rows, row("AAA"), keep={"Country": "2070"}), "region") == expected
    assert "other values" in str(refusal("deaths", deaths(*rows), set={"region": "BR"}))
    assert loaded(rows[0], set={"region": "BR"}).distinct("region") == ["BR"]


@pytest.mark.parametrize(
    ("of", "total", "part"),
    [("101", "1000", "1026"), ("09B", "B00", "B01"), ("08A", "A000", "A001")],
)
def test_a_condensed_list_gives_all_causes(of, total, part):
    table = loaded(row(total, 5, of=of), row(part, of=of))
    assert oldest(table, "cause") == {("all",): 95}
    assert any(f"condensed lists ({of})" in note for note in table.notes)


def test_the_total_of_one_list_is_a_disease_in_another():
    assert set(oldest(loaded(row("AAA", 2), row("A000"), row("B00")), "cause")) == {("infectious",)}


def test_a_condensed_list_is_loaded_apart_from_detailed_ones():
    rows = [row("AAA"), row("C340"), row("1000", 5, "1400,,", "101")]
    table = loaded(*rows)
    assert table.distinct("region") == ["4080"]
    assert any("--keep List=" in note for note in table.notes)
    assert oldest(loaded(*rows, keep={"List": "101"}), "region") == {("1400",): 95}


def test_external_causes_in_one_code_are_pointed_out():
    assert any("Y34 may hold" in note for note in loaded(row("AAA"), row("Y349")).notes)


@pytest.mark.parametrize(
    ("wrong", "column", "said"),
    [
        (row("AAA", year=2021, off=1), "Deaths1", "not the sum of the ages"),
        (row("AAA", year=2021, of="11X"), "List", "--keep List=104"),
        (row("1000", of="101"), "List", "in two lists"),
        (row("AAA", year=2021).replace(",08,", ",12,"), "Frmat", "no such format"),
        (row("AAA", year=2021, frmat="07").replace(",07,", ",08,"), "Deaths21", "no such band"),
    ],
)
def test_a_faulty_row_is_located(wrong, column, said):
    error = refusal("deaths", deaths(row("AAA"), wrong))
    assert (located(error), said in str(error)) == ([(3, column)], True)


def test_a_zipped_population_with_rounded_and_wrong_totals():
    offs = {2019: 50, 2020: 5000}
    rows = [f"4080,,,{year},2,8,{counts('8', 1000, off=off)},900" for year, off in offs.items()]
    with zipfile.ZipFile(file := Path("mort_pop.zip"), "w") as archive:
        archive.writestr("pop", "\n".join([POP, *rows]))
    table = read("population", file)
    assert oldest(table, "year", "sex", "basis") == {(2019, "female", "midyear"): 19_000}
    assert any("miss Pop1 by over 1%: row 3" in note for note in table.notes)
    assert "evsi load population" in str(refusal("deaths", file))
