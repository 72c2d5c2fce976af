"""INSEE's population files, and the CépiDc's deaths."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import rounding_allowance
from registry.domain.errors import Fault
from registry.intake.layout.ordinary import body, headers
from registry.intake.layout.wide import melt
from registry.intake.parsing.text import fold, words
from registry.intake.publishers.common import (
    header_with,
    recognise,
    require_kind,
    supply,
    take_body,
)
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet, column_of
from registry.intake.table import ROW, SHEET, Table

_SUBTOTAL = "France|DOM|Province"


def read_pyramid(table: Table, document: Document) -> bool:
    """Single ages on 1 January; the last stands for all older ones."""
    sheet = document.sheets[0]
    header = header_with(sheet, "annee", "sexe", "age", "pop")
    if header is None or set(sheet.head[header]) - {""} != {"ANNEE", "SEXE", "AGE", "POP"}:
        return False
    require_kind(table, "INSEE's population by age", ["population"])
    table.rows = body(table, sheet, [header])
    field = re.search(r"_(fm|fe)\b", document.inner_name)
    supply(table, basis="jan1", region={"fm": "FX", "fe": "FR"}[field[1]] if field else None)
    table.note("Taken as figures for 1 January.")
    recognise(table, "INSEE", decimal=None)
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
    table.rows = frames.concat(part for sheet in sheets for part in _departments(table, sheet))
    table.stop_if_faulty()
    table.note("Left out subtotals such as France métropolitaine, once checked.")
    supply(table, basis="jan1")
    recognise(table, "INSEE")
    return True


def _departments(table: Table, sheet: Sheet) -> list[pd.DataFrame]:
    blocks = list(_blocks(sheet))
    _check_subtotals(table, sheet, blocks)
    provisional = any("provisoire" in text for text in sheet.cells[0].cat.categories)
    parts = []
    for block in blocks:
        rows = block[~block.region.str.match(_SUBTOTAL)]
        table.region_names.update(zip(rows.region, rows["name"], strict=True))
        columns = {name: column_of(texts) for name, texts in rows.drop(columns="name").items()}
        table.rows = pd.DataFrame({ROW: rows.index.to_numpy(np.int32)} | columns)
        melt(table, list(rows.columns[2:]), ["sex", "age"])
        table.fill(SHEET, sheet.name)
        supply(table, year=sheet.name, flags="provisional" if provisional else "")
        parts.append(table.rows)
    return parts


def _blocks(sheet: Sheet) -> Iterator[pd.DataFrame]:
    """Each block of regions, names and figures. Overseas departments may have other ages."""
    cells = pd.DataFrame(sheet.cells.to_numpy(object), sheet.cells.index, dtype=object)
    tops = [number for number, row in sheet.head.items() if {"Hommes", "Femmes"} <= set(row)]
    for top, end in zip(tops, [*tops[1:], len(cells) + 1], strict=True):
        ages = [i for i, age in enumerate(sheet.head[top + 1]) if age]
        names = headers([sheet.head[top], sheet.head[top + 1]])
        block = cells.loc[top + 2 : end - 1, [0, ages[0] - 1, *ages]]
        block.columns = ["region", "name", *(names[i] for i in ages)]
        yield block[(block.iloc[:, 2:] != "").any(axis=1)]


def _check_subtotals(table: Table, sheet: Sheet, blocks: list[pd.DataFrame]) -> None:
    """Metropolitan France sums the rows above it, DOM those after it, and the last row both."""
    rows = pd.concat(blocks)
    texts = rows.iloc[:, 2:].to_numpy()
    values = pd.to_numeric(texts.ravel(), errors="coerce").reshape(texts.shape)
    labels = rows.region.map(words).to_numpy()
    departments = ~rows.region.str.match(_SUBTOTAL).to_numpy()
    overseas = np.cumsum(labels == "france metropolitaine") > 0
    for label, among in (
        ("france metropolitaine", ~overseas),
        ("dom", overseas),
        ("france metropolitaine et dom", True),
    ):
        terms = values[departments & among]
        apart = np.abs(values - terms.sum(axis=0)) > rounding_allowance(len(terms) + 1)
        for row, column in np.argwhere(apart & (labels == label)[:, None]):
            problem = f"{rows.region.iloc[row]} is not the sum of its departments"
            file, header = f"{table.file}, sheet {sheet.name}", rows.columns[2 + column]
            table.record(Fault(file, problem, "Download the file again", rows.index[row], header))


def read_cepidc(table: Table, document: Document) -> bool:
    if not take_body(table, document.sheets[0], "annee de deces", "effectif de deces"):
        return False
    require_kind(table, "the CépiDc's deaths", ["deaths"])
    table.rename({c: "region" for c in table.columns if words(c).endswith("de domicile")})
    table.rename({c: "age" for c in table.columns if "age" in words(c).split()})
    supply(table, age=None if "age" in table.rows else "total")
    recognise(table, "CépiDc-Inserm", decimal=",")
    return True


def refuse_life_tables(table: Table, document: Document) -> bool:
    """Refuses INSEE's life expectancies and death risks, which give no survivors by exact age."""
    sheet = document.sheets[0]
    if header := header_with(sheet, "annee", "0 an", "1 an"):
        title = " ".join(fold(sheet.head[number][0]) for number in range(1, header))
        for sign, what in (("esperance de vie", "life expectancies"), ("quotients", "death risks")):
            if sign in title:
                years = sum(text.startswith(("19", "20")) for text in sheet.cells[0])
                require_kind(table, f"INSEE's {what} for {years} years", [])
    return False
