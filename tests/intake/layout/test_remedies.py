"""Each option that a refusal offers, typed as it is offered, leads to the right figures."""

# One case a line, however long.
# ruff: noqa: E501

import shlex
from pathlib import Path

import pytest
import xlsxwriter
from typer.main import get_command

import evsi
from evsi.cli import app
from evsi.cli.reading import mapping_keys
from tests.commands import invoke
from tests.intake.reading import CASES, figures, read, refusal, written

ALL_SET = "--set region=X --set year=2020 --set sex=F"
BY_SEX, BY_YEAR = "--set region=X --set year=2020", "--set region=X --set sex=F"
UNITS = "age,status,deaths\n0+,single,5\n0+,married,6"
TWO_DAYS = "age,1 January 2020,1 July 2020\n0+,5,6"
# The kind, the file, the first options, the remedy as offered and as typed, and the right figures.
REMEDIES = [
    ("deaths", "age,deaths\n0+,5", BY_YEAR, "--set year=YEAR", "--set year=2020", [5]),
    ("deaths", "age,deaths\n0+,5", BY_SEX, "--set sex=all", "", [5]),
    ("deaths", "wo,age,deaths\nA,0+,5", "--set year=2020 --set sex=F", "--rename HEADER=region", "--rename wo=region", [5]),
    ("deaths", CASES / "own_headers.csv", "--set year=2020 --rename PROVRES=region", '--rename "CUENTA=deaths"', "", [4, 30]),
    ("deaths", "ika,deaths\n85,5", ALL_SET, "--rename HEADER=age", "--rename ika=age", [5]),
    ("deaths", "age,Up,Down\n0+,5,6", "--set year=2020 --set sex=F", "--rename heading=region", "", [6, 5]),
    ("deaths", "age,flu,gout\n0+,5,6", ALL_SET, "--rename heading=cause", "", [5, 6]),
    ("deaths", UNITS, ALL_SET, '--keep "status=VALUE"', "--keep status=single", [5]),
    ("deaths", UNITS, ALL_SET, '--sum "status"', "", [11]),
    ("deaths", UNITS, ALL_SET, '--rename "status=subgroup"', "", [6, 5]),
    ("deaths", f"{UNITS}\n0+,Total,11", f"{ALL_SET} --sum status", '--exclude "status=VALUE"', "--exclude status=Total", [11]),
    ("deaths", CASES / "blank_vs_space.csv", "--sum mark", "--add-repeats", "", [8, 30]),
    ("deaths", "age,deaths\n0+,5\nretired,3", ALL_SET, '--exclude "age=retired"', "", [5]),
    ("deaths", "age,deaths\n0+,5\n999,3", ALL_SET, '--recode "age:999=unknown"', "", [8]),
    ("deaths", "age,deaths\n0-4,5\n10+,3", ALL_SET, "--complete", "", [5, 0, 3]),
    ("deaths", "sex,age,deaths\n1,0+,5\n2,0+,6", BY_SEX, "--recode sex:1=male --recode sex:2=female", "", [6, 5]),
    ("deaths", "sex,age,deaths\nV,0+,5\nM,0+,6", BY_SEX, "--recode sex:V=female", "", [5, 6]),
    ("deaths", "sex,age,deaths\nV,0+,5\nM,0+,6", BY_SEX, "--recode sex:V=male --recode sex:M=female", "", [6, 5]),
    ("deaths", "sex,age,deaths\nF,0+,5\nM,0+,6\nT,0+,2", BY_SEX, "--exclude sex=LABEL", "--exclude sex=T", [5, 6]),
    ("deaths", "year,age,deaths\n2019/20,0+,5", BY_YEAR, '--recode "year:2019/20=YEAR"', "--recode year:2019/20=2019", [5]),
    ("deaths", "age;deaths\n0+;1.234", ALL_SET, "--decimal comma", "", [1234]),
    ("deaths", "age;deaths\n0+;1.234", ALL_SET, "--decimal point", "", [1.234]),
    ("deaths", "annee,period,age,deaths\n2020,2019,0+,5", BY_YEAR, '--rename "annee=year"', "", [5]),
    ("deaths", "Disease: gout\nage,deaths\n0+,5", ALL_SET, "--set cause=NAME", "--set cause=gout", [5]),
    ("deaths", "Ethnic group,age,M,F\nNorse,0+,5,6", BY_SEX, "--set subgroup=NAME", "--set subgroup=norse", [6, 5]),
    ("deaths", "Death rates\nage,M,F\n0+,5,6", BY_SEX, "--multiply 1", "", [6, 5]),
    ("population", "age,power,population\n0+,thousands,5", ALL_SET, "--multiply 1000", "", [5000]),
    ("population", TWO_DAYS, BY_YEAR, "--set basis=jan1", "", [5]),
    ("population", TWO_DAYS, BY_YEAR, "--set basis=midyear", "", [6]),
    ("population", "date,age,population\n2020-03-31,0+,5", BY_YEAR, "--set basis=jan1", "", [5]),
    ("population", "age,population\n0+,5\nNote: on 31 December", ALL_SET, "--set basis=dec31", "", [5]),
    ("prevalence", "age,prevalence (%)\n0+,0.5", f"{ALL_SET} --set measure=m", "--percent", "", [0.005]),
    ("prevalence", "age,prevalence (%)\n0+,0.5", f"{ALL_SET} --set measure=m", "--proportion", "", [0.5]),
    ("prevalence", "age,state,prevalence\n0+,none,0.8\n0+,some,0.2", f"{ALL_SET} --set measure=m", '--recode "state:none=healthy"', "", [0.2]),
]  # fmt: skip
LOAD = get_command(app).commands["load"]


def options(line):
    return mapping_keys(LOAD.make_context("load", ["kind", "file", *shlex.split(line)]).params)


@pytest.mark.parametrize(("kind", "file", "first", "offered", "typed", "right"), REMEDIES)
def test_a_remedy_is_followed(kind, file, first, offered, typed, right):
    assert offered in " ".join(f.remedy for f in refusal(kind, file, **options(first)).faults)
    table = read(kind, file, **options(f"{first} {typed or offered}"))
    assert list(table.rows[table.kind.value]) == pytest.approx(right)


def test_a_sheet_is_chosen_as_offered():
    with xlsxwriter.Workbook("book.xlsx") as book:
        for name, deaths in (("North", 5), ("South", 6)):
            sheet = book.add_worksheet(name)
            for i, row in enumerate([["age", 2020], ["0+", deaths]]):
                sheet.write_row(i, 0, row)
    file = Path("book.xlsx")
    assert '--sheet "North", or --sheet "*"' in str(refusal("deaths", file, **options(BY_YEAR)))
    assert figures(read("deaths", file, **options(f"{BY_YEAR} --sheet North")), "age") == {"0+": 5}
    table = read("deaths", file, **options("--set sex=F --sheet * --rename sheet=region"))
    assert figures(table, "region") == {"North": 5, "South": 6}


def test_cells_that_excel_shows_as_percentages():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["age", "prevalence (%)"])
        sheet.write(1, 0, "0+")
        sheet.write(1, 1, 0.12, book.add_format({"num_format": "0.0%"}))
    for unit in ("", "--percent"):
        given = options(f"{ALL_SET} --set measure=m {unit}")
        assert figures(read("prevalence", Path("book.xlsx"), **given), "age") == {"0+": 0.12}


def test_a_prefix_parts_codes_that_clash():
    given = options("--set year=2020 --set sex=F --prefix region=R")
    assert figures(read("deaths", "region,age,deaths\n11,0+,5", **given), "region") == {"R11": 5}


def test_inspect_writes_a_mapping_whose_answers_load_the_file(lite):
    file = written("Sterbefälle 2020\n;Stand;männlich;weiblich\n0+;ledig;5;6\n0+;verheiratet;7;8")
    command = ["inspect", str(file), "--set", "region=X", "--out", "m.toml"]
    shown = invoke(*command).output
    for part in ("read as deaths, so far", "Took the year from the titles: 2020", "To settle"):
        assert part in shown
    assert invoke(*command).exit_code == 1  # a corrected mapping is not overwritten

    mapping = written(Path("m.toml").read_text("utf-8").replace("# sum", "sum"), "m.toml")
    found = evsi.inspect(file, mapping=mapping)
    assert not found.questions
    assert dict(found.totals[["sex", "deaths"]].to_numpy()) == {"female": 14, "male": 12}
    lite.load("deaths", file, mapping=mapping, compute=False)
    assert lite.sql("select sum(deaths) from deaths").iloc[0, 0] == 26


def test_a_refusal_shows_the_rows_as_understood_but_never_people():
    (shown,) = refusal("deaths", "Alter;2020\n0-64;17\n65+;23", set={"region": "X"}).__notes__
    assert ["3", "X", "2020", "65+", "23"] in [line.split() for line in shown.splitlines()]
    assert '# set.sex = "all"' in shown
    (shown,) = refusal("survey", "id,age,state\nAB123,77,healthy", set={"region": "X"}).__notes__
    assert "AB123" not in shown
    assert "77" not in shown
