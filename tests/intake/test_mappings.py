"""Mappings, and what a dry run shows. All figures are invented."""

from pathlib import Path

import pytest
import xlsxwriter

from registry.domain.errors import EvsiError
from registry.intake.mapping import from_file
from tests.intake.reading import INVENTED, PLACE, figures, located, read, refusal, written


def test_a_workbook_with_a_sheet_a_year_and_causes_over_sexes():
    with xlsxwriter.Workbook("book.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "Invented")
        for year in (2019, 2020):
            sheet = book.add_worksheet(f"An {year}")
            sheet.write_row(0, 0, ["", "", "cancer", "", "heart", ""])
            sheet.write_row(1, 0, ["Lieu", "Âge", "H", "F", "H", "F"])
            sheet.write_row(2, 0, [1, "0-64", 1, 2, 3, 4])
            sheet.write_row(3, 0, ["", "65+", 5, 6, 7, year])
    mapping = written(
        r"""
        sheets = "An *"
        header_rows = [1, 2]
        fill_down = ["Lieu"]
        rename = { Lieu = "region" }
        pad = { region = 2 }
        wide = { names = ["cause", "sex"] }
        extract.year = { from = "sheet", pattern = '(\d{4})' }
        """,
        "book.toml",
    )
    table = read("deaths", Path("book.xlsx"), **from_file(mapping).given())
    stored = figures(table, "region", "year", "cause", "sex", "age")
    assert len(stored) == 16
    assert stored["01", 2020, "cancer", "female", "0-64"] == 2
    assert stored["01", 2019, "heart", "female", "65+"] == 2019


def test_filters_recodes_and_sums():
    text = """
        type,month,age,n
        Stays,1,old,900
        Days,1,old,10
        Days,2,old,20
        Days,Year,old,30
        """
    options = {"keep": {"type": "days"}, "exclude": {"month": "Y*"}, "sum": "month"}
    options |= {"rename": {"n": "days"}, "recode": {"age": {"old": "65+"}}, "set": PLACE}
    assert figures(read("hospital-days", text, **options), "age") == {"65+": 30}


def test_a_sum_with_a_suppressed_term_has_no_value():
    table = read("deaths", "month,age,deaths\n1,0+,10\n2,0+,<5", sum="month", set=PLACE)
    assert figures(table, "age") == {"0+": None}


def test_an_empty_key_suggests_filling_down():
    error = refusal("deaths", "region,year,sex,age,deaths\nA,2020,F,0-64,1\n,2020,F,65+,2")
    assert located(error) == [(3, "region")]
    assert 'fill_down=["region"]' in str(error)


@pytest.mark.parametrize(
    ("toml", "problem"),
    [
        ("renam = {}", "renam: no such key"),
        ("sheets = [", "not valid TOML"),
        ('decimal = ";"', "decimal"),
        ('keep = { absent = "x" }', "a column that the file lacks"),
        ('keep = { age = "x" }', "no rows"),
        ("header_rows = [99]", "no such header row"),
        ('set = { sex = "male" }', "with other values"),
        ("extract.year = { from = 'file', pattern = '(' }", "regular expression"),
        ("extract.year = { from = 'file', pattern = 'deaths' }", "parentheses"),
        ('wide = { names = "cause" }', "no column is left"),
        ('encoding = "klingon"', "--encoding"),
        ("""delimiter = '"'""", "delimiter"),
        ('delimiter = "\\n"', "delimiter"),
        ("per_year = { age = 99 }", "no rows to load"),
    ],
)
def test_a_faulty_mapping_is_explained(lite, toml, problem):
    with pytest.raises(EvsiError, match=problem):
        lite.load("deaths", INVENTED / "deaths.csv", mapping=written(toml, "mapping.toml"))


def test_next_years_file_reuses_the_saved_mapping(lite):
    mapping = {"rename": {"morts": "deaths"}, "set": PLACE}
    first = lite.load("deaths", written("age,morts\n0+,5"), mapping=mapping, compute=False).loads[0]
    lite.load(
        "deaths", written("age,morts\n0+,6"), like=first.load_id, set={"year": 2021}, compute=False
    )
    stored = lite.sql("select year, deaths from deaths order by year")
    assert stored.to_numpy().tolist() == [[2020, 5], [2021, 6]]


def test_a_dry_run_tells_what_is_understood_left_out_and_revised(lite):
    lite.load(
        "population", written("age,population\n0-64,80000\n65+,20000"), set=PLACE, compute=False
    )
    lite.load("deaths", written("age,deaths\n0-64,160\n65+,1000"), set=PLACE)
    before = lite.series("life_expectancy")
    file = written("Âge;Décès;Taux\nmoins de 65 ans;150;2\n65 ans et plus;1 000;50\nTotal;1 150;9")
    told = str(lite.load("deaths", file, set=PLACE, dry_run=True))
    for part in (
        *("2 rows of deaths", "Décès as deaths", "not used: Taux", "Ages: 0-64, 65+"),
        *("Left out 1 row", "1 revised", "nothing was stored"),
    ):
        assert part in told
    assert len(lite.loads()) == 2
    assert lite.series("life_expectancy").equals(before)
