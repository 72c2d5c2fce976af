"""A table loads to the same facts however it is laid out, or is refused. Never to other facts."""

import csv
import os
from pathlib import Path
from random import Random

import xlsxwriter

from registry.domain.errors import InputError
from registry.domain.kinds import band_label
from tests.intake.layout.drawing import drawn, facts
from tests.intake.reading import figures, read

ROUNDS = int(os.environ.get("EVSI_LAYOUT_ROUNDS", "60"))


def saved(book, random):
    if len(book) == 1 and random.random() < 0.7:
        with Path("table.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=random.choice(",;\t")).writerows(*book.values())
        return Path("table.csv")
    with xlsxwriter.Workbook("book.xlsx") as workbook:
        for name, rows in book.items():
            sheet = workbook.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, row)
    return Path("book.xlsx")


def test_random_layouts_in_eight_languages():
    refused, misread = {}, []
    for seed in range(ROUNDS):
        random = Random(seed)
        deaths = facts(random)
        expected = {
            (band_label(first, float("nan") if last is None else last), sex, year): count
            for ((first, last), sex, year), count in deaths.items()
        }
        try:
            table = read("deaths", saved(drawn(deaths, random), random), set={"region": "R"})
        except InputError as error:
            refused[seed] = str(error.faults[0])
        else:
            misread += [seed] * (figures(table, "age", "sex", "year") != expected)
    assert not misread
    assert len(refused) <= 0.1 * ROUNDS, refused
