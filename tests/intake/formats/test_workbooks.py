"""Hidden sheets, and cells shown as percentages."""

from pathlib import Path

import xlsxwriter
from odf import opendocument, table

from tests.intake.formats.writing import cells
from tests.intake.reading import PLACE, figures, read


def with_hidden_sheet():
    with xlsxwriter.Workbook("a.xlsx") as book:
        shown, hidden = book.add_worksheet("2020"), book.add_worksheet("2020 draft")
        for sheet, rows in (
            (shown, [["age", "deaths"], ["0+", 7]]),
            (hidden, [["sex", "age", "deaths"], ["female", "0+", 99]]),
        ):
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
        hidden.hide()
    return Path("a.xlsx")


def test_a_hidden_sheet_is_read_only_by_its_name():
    file = with_hidden_sheet()
    for sheets in ([], ["*"], ["2020*"]):
        found = read("deaths", file, set=PLACE, sheets=sheets)
        assert figures(found, "age") == {"0+": 7}
        assert any("(2020 draft); --sheet NAME reads one" in note for note in found.notes)
    assert figures(read("deaths", file, set=PLACE, sheets="2020 draft"), "age") == {"0+": 99}


def test_excels_percentages_are_read_as_shown():
    formats = [9, "0.0%", '0.0"%"', "0.0\\%", "0.00"]
    with xlsxwriter.Workbook("a.xlsx") as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet()
        for i, shown in enumerate(formats):
            sheet.write(1, i + 1, 0.007, book.add_format({"num_format": shown}))
        sheet.write(1, 0, "text", book.add_format({"num_format": 9}))
    assert cells(Path("a.xlsx"))[1] == ["text", "0.7%", "0.7%", *["0.007e0"] * 3]


def test_opendocuments_percentages_are_read_as_shown():
    book, sheet, row = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="A"),
        table.TableRow(),
    )
    row.addElement(table.TableCell(valuetype="float", value=0.25, numbercolumnsrepeated=2))
    row.addElement(table.TableCell(valuetype="percentage", value=0.25, numbercolumnsrepeated=2))
    sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save("a.ods")
    assert cells(Path("a.ods")) == [["0.25", "0.25", "25%", "25%"]]
