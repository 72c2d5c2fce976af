"""Eurostat's four layouts, as one long table: its dimensions, `year`, `value` and `flags`."""

import re

import pandas as pd

from registry.domain import frames
from registry.intake.layout.ordinary import body
from registry.intake.layout.wide import melt
from registry.intake.parsing.text import words
from registry.intake.publishers.common import take_body
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet, column_of, sheet_of
from registry.intake.table import Table

_DATASET = re.compile(
    r"(?<![a-z0-9])((?:demo_|hlth_|(?<=estat[:_])[a-z]+_)[a-z0-9_]+?|tps\d{5})"
    r"(?=_(?:\d_data|filtered|page|linear|tabular|spreadsheet|en\b|fr\b|_custom)|[^a-z0-9_]|$)"
)
_PLACE_NAMES = "Geopolitical entity (reporting)"
_LABELLED = {  # the dimensions, as exports without codes name them
    "time frequency": "freq",
    "unit of measure": "unit",
    "age class": "age",
    "health indicator": "indic_he",
    "place of residence": "resid",
    "level of activity limitation": "lev_limit",
    "geo labels": "geo",
    "geo codes": "geo",
}


def to_long(table: Table, document: Document) -> str | None:
    """The dataset's code ("" if nothing gives it), or None if the file is not Eurostat's."""
    sheet = document.sheets[0]
    if not (
        _bulk(table, sheet)
        or _sdmx(table, sheet)
        or _explorer(table, sheet)
        or _workbook(table, document)
    ):
        return None
    inside = " ".join(cell for row in list(sheet.head.values())[:8] for cell in row[:3])
    found = _DATASET.search(inside.lower()) or _DATASET.search(document.inner_name.lower())
    return found[1] if found else ""


def _bulk(table: Table, sheet: Sheet) -> bool:
    """`unit,sex,age,geo\\time`, then a column a year; the new files say `TIME_PERIOD`."""
    corner = next(iter(sheet.head.values()), [""])[0]
    if not re.fullmatch(r"[\w,]+\\\w+", corner):
        return False
    table.rows = body(table, sheet, [1])
    down, across = corner.lower().split("\\")
    periods, keys = table.columns[1:], table.rows.pop(corner).array
    codes = [key.split(",") for key in keys.categories]
    dimensions = down.split(",")
    if any(len(key) != len(dimensions) for key in codes):
        problem = f"a row does not start with {len(dimensions)} codes"
        raise table.refusal(problem, "Download the file again", corner)
    for dimension, texts in zip(dimensions, zip(*codes, strict=True), strict=False):
        table.rows[dimension] = column_of(texts, keys.codes)
    melt(table, periods, [across], "value")
    table.rename({name: "year" for name in table.columns if name.startswith("time")})
    return True


def _sdmx(table: Table, sheet: Sheet) -> bool:
    own = any("geo" in row for row in sheet.head.values())  # other offices' SDMX has capitals
    if not own or not take_body(table, sheet, "time period", "obs value", "geo"):
        return False
    dimensions = [name for name in table.columns if re.fullmatch(r"[a-z][a-z0-9_]*", name)]
    if _PLACE_NAMES in table.columns:
        table.region_names = dict(table.rows[["geo", _PLACE_NAMES]].drop_duplicates().to_numpy())
    for name in dimensions:  # "FR:France", where labels were asked for beside codes
        table.recode(name, lambda text: re.sub(r"^([\w-]+):.*", r"\1", text))
    if "CONF_STATUS" in table.columns:
        hidden = table.where("CONF_STATUS", lambda status: status.startswith(("C", "N", "P")))
        values = table.rows.OBS_VALUE.astype(str)
        table.rows["OBS_VALUE"] = pd.Categorical(values.mask(hidden, ": c"))
    names = {"TIME_PERIOD": "year", "OBS_VALUE": "value", "OBS_FLAG": "flags"}
    table.drop(name for name in table.columns if name not in (*dimensions, *names))
    table.rename(names)
    if "flags" in table.columns:
        table.recode("flags", lambda text: text.partition(":")[0])
    return True


def _explorer(table: Table, sheet: Sheet) -> bool:
    if not take_body(table, sheet, "time", "geo", "value", "unit"):
        return False
    names = {"time": "year", "flag and footnotes": "flags"}
    table.rename({name: names.get(words(name), name.lower()) for name in table.columns})
    return True


def _workbook(table: Table, document: Document) -> bool:
    """A sheet for each combination of dimensions, named above a table of places by years."""
    parts = []
    for sheet in document.sheets:
        places = (number for number, row in sheet.head.items() if row[0].startswith("GEO ("))
        header = next(places, 1) - 1
        if header and sheet.head[header][0] == "TIME":
            parts.append(_workbook_sheet(table, sheet, header))
    if parts:
        table.rows = frames.concat(parts)
    return bool(parts)


def _workbook_sheet(table: Table, sheet: Sheet, header: int) -> pd.DataFrame:
    below = sheet.cells.loc[header + 2 :, 0]
    end = next(iter(below.index[below == ""]), len(sheet.cells) + 1)
    cells = sheet.cells.loc[[header, *range(header + 2, end)]].astype(str)
    labels = [*sheet.head[header], "end"]
    columns = [cells[0].replace("TIME", "geo")]
    for i in (i for i, label in enumerate(labels) if label[:1].isdigit()):
        flagged = not labels[i + 1]  # a year's flags stand in the unnamed column to its right
        columns.append(cells[i] + " " + cells[i + 1] if flagged else cells[i])
    grid = sheet_of(sheet.name, map(column_of, columns)).cells.set_axis(cells.index)
    table.rows = body(table, Sheet(sheet.name, grid), [header])
    melt(table, table.columns[1:], ["year"], "value")
    for name, *values in (sheet.head[number] for number in range(1, header)):
        if any(values) and not re.match("data|last", name.lower()):
            label = words(re.sub(r"\[.*", "", name))
            label = "icd10" if "icd 10" in label else label
            table.fill(_LABELLED.get(label, label), next(filter(None, values)))
    return table.rows
