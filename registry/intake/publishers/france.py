"""INSEE's population files, and the CépiDc's deaths."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.intake.layout import JOINT, body, melt
from registry.intake.parsing.text import fold, words
from registry.intake.publishers.common import header_with, require_kind, supply, take_body
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.table import Table


def read_pyramid(table: Table, document: Document) -> bool:
    """Single ages on 1 January; the last stands for all older ones."""
    sheet = document.sheets[0]
    if [cell for cell in sheet.head.get(1, []) if cell] != ["ANNEE", "SEXE", "AGE", "POP"]:
        return False
    require_kind(table, "INSEE's population by age", ["population"])
    table.rows = body(table, sheet, [1])
    field = re.search(r"_(fm|fe)\b", document.inner_name)
    supply(table, basis="jan1", region={"fm": "FX", "fe": "FR"}[field[1]] if field else None)
    table.assume(source="INSEE")
    return True


def read_estimates(table: Table, document: Document) -> bool:
    """A sheet a year. Each block has sexes over ages; subtotals stand among the departments."""
    sheets = [
        sheet
        for sheet in document.sheets
        if re.fullmatch(r"\d{4}", sheet.name)
        and fold(sheet.head[1][0]).startswith("estimation de population")
    ]
    if not sheets:
        return False
    require_kind(table, "INSEE's population estimates", ["population"])
    table.rows = frames.concat(block for sheet in sheets for block in _blocks(table, sheet))
    table.notes.append(
        "Left out: subtotals such as France métropolitaine. Declare them as parents."
    )
    supply(table, basis="jan1")
    table.assume(source="INSEE", decimal="comma")
    return True


def _blocks(table: Table, sheet: Sheet) -> list[pd.DataFrame]:
    cells = sheet.cells
    tops = [number for number, row in sheet.head.items() if {"Hommes", "Femmes"} <= set(row)]
    provisional = any("provisoire" in text for text in cells[0].cat.categories)
    blocks = []
    for top, end in zip(tops, [*tops[1:], len(cells) + 1], strict=True):
        ages = [i for i, age in enumerate(sheet.head[top + 1]) if age]
        below = cells.loc[top + 2 : end - 1]
        subtotal = below[0].astype(str).str.match(r"France|DOM|Province")
        rows = below[(below[ages[0]] != "") & ~subtotal]
        table.region_names |= dict(zip(rows[0], rows[ages[0] - 1], strict=True))
        block = cells.loc[[top, top + 1, *rows.index], ages]
        table.rows = body(
            table, Sheet(sheet.name, block.set_axis(range(len(ages)), axis=1)), [top, top + 1]
        )
        table.rows["region"] = pd.Categorical(np.asarray(rows[0]))
        melt(table, [name for name in table.columns if JOINT in name], ["sex", "age"])
        supply(table, year=sheet.name, flags="provisional" if provisional else "")
        blocks.append(table.rows)
    return blocks


def read_cepidc(table: Table, document: Document) -> bool:
    if not take_body(table, document.sheets[0], "annee de deces", "effectif de deces"):
        return False
    require_kind(table, "the CépiDc's deaths", ["deaths"])
    table.rename({c: "region" for c in table.columns if words(c).endswith("de domicile")})
    table.rename({c: "age" for c in table.columns if "age" in words(c).split()})
    supply(table, age=None if "age" in table.rows else "total")
    table.assume(source="CépiDc-Inserm", decimal="comma")
    return True


def refuse_life_tables(table: Table, document: Document) -> bool:
    """These give results, or risks by age reached in the year: no survivors by exact age."""
    sheet = document.sheets[0]
    if header := header_with(sheet, "annee", "0 an", "1 an"):
        title = " ".join(fold(sheet.head[number][0]) for number in range(1, header))
        for sign, what in (("esperance de vie", "life expectancies"), ("quotients", "death risks")):
            if sign in title:
                years = sum(text.startswith(("19", "20")) for text in sheet.cells[0])
                require_kind(table, f"INSEE's {what} for {years} years", [])
    return False
