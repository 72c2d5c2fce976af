"""Eurostat's four layouts, as one long table: its dimensions, `year`, `value` and `flags`."""

import re

from registry.domain import frames
from registry.intake.layout import body, melt
from registry.intake.parsing.text import words
from registry.intake.publishers.common import header_with, take_body
from registry.intake.reading.files import Document
from registry.intake.reading.sheet import Sheet
from registry.intake.table import Table

_DATASET = re.compile(
    r"(?<![a-z0-9])((?:demo|hlth)_[a-z0-9_]+?|tps\d{5})(?=_(?:\d_data|filtered|page|linear|tabular|spreadsheet|en\b|fr\b|_custom)|[^a-z0-9_]|$)"
)
_LABELLED = {  # the dimensions, as exports without codes name them
    "time frequency": "freq",
    "unit of measure": "unit",
    "age class": "age",
    "health indicator": "indic_he",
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
    melt(table, table.columns[1:], [across], "value")
    keys = table.rows.pop(corner)
    for i, dimension in enumerate(down.split(",")):
        table.rows[dimension] = frames.recode(
            keys, lambda key, i=i: [*key.split(","), *[""] * i][i]
        )  # type: ignore[misc]
    table.rename({name: "year" for name in table.columns if name.startswith("time")})
    return True


def _sdmx(table: Table, sheet: Sheet) -> bool:
    if not take_body(table, sheet, "time period", "obs value", "geo"):
        return False
    dimensions = [name for name in table.columns if re.fullmatch(r"[a-z][a-z0-9_]*", name)]
    if "Geopolitical entity (reporting)" in table.columns:
        names = table.rows[["geo", "Geopolitical entity (reporting)"]].drop_duplicates()
        table.region_names = dict(names.to_numpy())
    for name in dimensions:  # "FR:France", where labels were asked for beside codes
        table.recode(name, lambda text: re.sub(r"^([\w-]+):.*", r"\1", text))
    if "CONF_STATUS" in table.columns:
        hidden = table.where("CONF_STATUS", lambda status: status.startswith("C"))
        table.rows["OBS_VALUE"] = (
            table.rows.OBS_VALUE.astype(str).mask(hidden, ": c").astype("category")
        )
    names = {"TIME_PERIOD": "year", "OBS_VALUE": "value", "OBS_FLAG": "flags"}
    table.rows = table.rows.drop(
        columns=[c for c in table.columns if c not in (*dimensions, *names)]
    )
    table.rename({old: new for old, new in names.items() if old in table.columns})
    if "flags" in table.columns:
        table.recode("flags", lambda text: text.partition(":")[0])
    return True


def _explorer(table: Table, sheet: Sheet) -> bool:
    if not take_body(table, sheet, "time", "geo", "value", "unit"):
        return False
    names = {"TIME": "year", "Flag and Footnotes": "flags"}
    table.rename({name: names.get(name, name.lower()) for name in table.columns})
    table.assume(decimal="point")
    return True


def _workbook(table: Table, document: Document) -> bool:
    """A sheet for each combination of dimensions, named above a table of places by years."""
    parts = []
    for sheet in document.sheets:
        header = header_with(sheet, "time")
        if header is None or not sheet.head.get(header + 1, [""])[0].startswith("GEO ("):
            continue
        rows = sheet.cells.loc[header + 2 :]
        end = next((number for number, place in rows[0].items() if not place), rows.index[-1] + 1)
        named = [i for i, cell in enumerate(sheet.head[header]) if i == 0 or cell[:1].isdigit()]
        cells = sheet.cells.loc[[header, *range(header + 2, end)]]
        for i in named[1:]:  # a year's flags stand in the unnamed column to its right
            if i + 1 in cells and i + 1 not in named:
                cells[i] = (
                    (cells[i].astype(str) + " " + cells[i + 1].astype(str))
                    .str.strip()
                    .astype("category")
                )
        table.rows = body(
            table, Sheet(sheet.name, cells[named].set_axis(range(len(named)), axis=1)), [header]
        )
        melt(table, table.columns[1:], ["year"], "value")
        table.rows = table.rows.rename(columns={"TIME": "geo"})
        for number in range(1, header):
            name, *values = sheet.head[number]
            if any(values) and not re.match("data|last", name.lower()):
                label = words(re.sub(r"\[.*", "", name))
                table.fill(_LABELLED.get(label, label), next(filter(None, values)))
        parts.append(table.rows)
    if parts:
        table.rows = frames.concat(parts)
    return bool(parts)
