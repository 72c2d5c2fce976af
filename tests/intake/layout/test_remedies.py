"""What a refusal shows, and the mapping that `inspect` writes."""

from pathlib import Path

import xlsxwriter

import evsi
from tests.commands import invoke
from tests.intake.answers import PLACE
from tests.intake.following import options
from tests.intake.reading import figures, read, written


def test_cells_that_excel_shows_as_percentages():
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["age", "prevalence (%)"])
        sheet.write(1, 0, "0+")
        sheet.write(1, 1, 0.12, book.add_format({"num_format": "0.0%"}))
    for unit in ("", "--percent"):
        given = options(f"{PLACE} --set measure=m {unit}")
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


def test_a_refusal_shows_the_rows_as_understood_but_never_people(lite):
    def refused(kind, text):
        return invoke(
            "load", kind, written(text), "--set", "region=X", db=lite.database.path
        ).stderr

    shown = refused("deaths", "Alter;2020\n0-64;17\n65+;23")
    assert ["3", "X", "2020", "65+", "23"] in [line.split() for line in shown.splitlines()]
    assert '# set.sex = "all"' in shown
    shown = refused("survey", "id,age,state\nAB123,77,healthy")
    assert "AB123" not in shown
    assert "77" not in shown
