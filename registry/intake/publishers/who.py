"""The WHO Mortality Database's raw files, as its documentation of 15 December 2019 has them."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import counted, listed
from registry.domain.kinds import ALL
from registry.intake.layout.wide import melt
from registry.intake.parsing.text import words
from registry.intake.publishers.common import (
    let_user_name_region,
    recognise,
    require_kind,
    take_body,
)
from registry.intake.reading.files import Document
from registry.intake.rewriting import matcher
from registry.intake.table import ORIGIN, ROW, Table

# By Frmat, the first age of each band. Columns 2 to 25 are the bands of format 00, and a wider
# band is in the column of its first age. Column 1 is the total, and 26 the unknown ages.
_FORMATS = {
    "00": [0, 1, 2, 3, 4, *range(5, 96, 5)],
    "01": [0, 1, 2, 3, 4, *range(5, 86, 5)],
    "02": [0, 1, *range(5, 86, 5)],
    "03": [0, 1, 2, 3, 4, *range(5, 76, 5)],
    "04": [0, 1, *range(5, 76, 5)],
    "05": [0, 1, *range(5, 71, 5)],
    "06": [0, 1, *range(5, 66, 5)],
    "07": [0, 1, *range(5, 76, 10)],
    "08": [0, 1, *range(5, 66, 10)],
    "09": [],
}
_DETAILED = ("103", "104", "10M")  # the lists whose causes are ICD-10 codes, none within another
_ALL_CAUSES = dict.fromkeys(_DETAILED, "AAA") | {"101": "1000", "UE1": "CH00", "09C": "C001"}
_ALL_CAUSES |= {"07A": "A000", "08A": "A000", "07B": "B000", "08B": "B000"}
_ALL_CAUSES |= dict.fromkeys(["09A", "09B", "09N"], "B00")
_SEXES = {"1": "male", "2": "female", "9": "unknown"}
_ROUNDING = 0.01  # of a population, whose bands are often in hundreds or thousands


def read(table: Table, document: Document) -> bool:
    keys = ("country", "admin1", "subdiv", "year", "sex", "frmat")
    of_deaths = take_body(table, document.sheets[0], *keys, "list", "cause", "deaths1", "deaths26")
    if not (of_deaths or take_body(table, document.sheets[0], *keys, "pop1", "pop26")):
        return False
    kind, stem = ("deaths", "deaths") if of_deaths else ("population", "pop")
    require_kind(table, f"WHO's {kind}", [kind])
    recognise(table, "WHO Mortality Database")
    table.rename({name: words(name) for name in table.columns})
    _choose_rows(table)
    _regions(table)
    table.recode("sex", lambda code: _SEXES.get(code, code))
    if of_deaths:
        _causes(table)
    _ages(table, [table.column(f"{stem}{number}") for number in range(1, 27)])
    let_user_name_region(table)
    return True


def _choose_rows(table: Table) -> None:
    """Applies `keep` and `exclude` to the file's own codes, before each row becomes 26."""
    for option, verb in (("keep", "is not"), ("exclude", "is")):
        rules = dict(getattr(table.mapping, option))
        for name in [name for name in rules if words(name) in table.columns]:
            named = table.where(words(name), matcher(patterns := rules.pop(name)))
            table.leave_out(named != (option == "keep"), f"{name} {verb} {listed(patterns)}")
        table.mapping = table.mapping.model_copy(update={option: rules})
    table.stop_if_empty()


def _regions(table: Table) -> None:
    """A part of a country is a region of its own, such as 2070-901 or 3068-A35."""
    columns = ["country", "admin1", "subdiv"]
    place, first = frames.groups(table.rows, columns)
    codes = ["-".join(filter(None, row)) for row in table.rows[columns].take(first).to_numpy()]
    table.rows["country"] = pd.Categorical(codes).take(place)
    table.rename({"country": "region"})
    if parts := [code for code in codes if "-" in code]:
        table.note(f"Parts of a country are regions of their own: {listed(parts)}.")


def _causes(table: Table) -> None:
    """Takes the detailed lists or, where there is none, all causes together."""
    remedy = "Choose a list, as in --keep List=104"
    table.reject(
        ~table.has("list", *_ALL_CAUSES), "list", "no such list is known", remedy, ["list"]
    )
    rows, places = table.rows, ["region", "year"]
    second = rows.drop_duplicates([*places, "list"]).loc[lambda each: each.duplicated(places)]
    table.reject(second, "list", "this country and year are in two lists", remedy)
    table.stop_if_faulty()
    total = rows.cause.to_numpy() == rows["list"].map(_ALL_CAUSES).to_numpy()
    rows["cause"] = pd.Categorical(np.where(total, ALL, rows.cause))
    detailed = table.has("list", *_DETAILED)
    others = listed(frames.distinct(rows["list"][~detailed]))
    if not detailed.any():
        table.warn(f"only all causes together are read from the condensed lists ({others}).")
        table.leave_out(~total, "the causes of a condensed list")
        table.stop_if_empty()
        return
    if others:  # in one load, the causes that they do not detail would pass for zeros
        table.warn(f"condensed lists ({others}) are left out. Load them with --keep List=CODE.")
        table.leave_out(~detailed, "condensed lists")
    table.assume(icd="icd10")
    _settle_totals(table)


def _settle_totals(table: Table) -> None:
    """If the codes add up to all causes everywhere, absent codes are zeros and totals follow."""
    rows, total = table.rows, table.has("cause", ALL)
    place, first = frames.groups(rows, ["region", "year"])
    deaths = _numbers(rows.deaths1)
    whole, parts = np.bincount(place, deaths * total), np.bincount(place, deaths * ~total)

    def named(places: np.ndarray) -> str:
        return listed([f"{row.region} in {row.year}" for row in rows.take(places).itertuples()])

    lumped = table.has("cause", "Y34", "Y349")
    external = table.where("cause", lambda code: code.startswith(("V", "W", "X", "Y")))
    alone = (np.bincount(place, lumped) > 0) & (np.bincount(place, external & ~lumped) == 0)
    if alone.any():
        table.warn(f"Y34 may hold every external cause, suicides too, for {named(first[alone])}.")
    apart = np.abs(whole - parts) > 1e-4 * whole
    if apart.any() and not total.all():
        table.warn(
            f"the causes do not add up to AAA for {named(first[apart])}. No absent cause is "
            "taken as 0, and a group of causes may lack some of its codes."
        )
    elif not apart.any():
        table.assume(complete=True)
        table.leave_out(total & (parts >= whole)[place], "all causes, the sum of the codes")


def _ages(table: Table, figures: list[str]) -> None:
    """A row for each band of each row's format."""
    table.recode("frmat", lambda code: code.zfill(2))  # a spreadsheet drops the zero
    remedy = "Download the file again, or leave the rows out with --exclude"
    table.reject(~table.has("frmat", *_FORMATS), "frmat", "no such format is known", remedy)
    _check_totals(table, figures, remedy)
    wide, parts = table.rows, []
    keys = [*ORIGIN, *(name for name in ("region", "year", "sex", "cause") if name in wide)]
    for code in sorted(_FORMATS.keys() & table.distinct("frmat")):
        starts, table.rows = _FORMATS[code], wide[wide.frmat == code]
        ends = [*(f"-{age - 1}" for age in starts[1:]), "+"]
        columns = [figures[1 + _FORMATS["00"].index(age)] for age in starts]
        bands = {name: f"{age}{end}" for name, age, end in zip(columns, starts, ends, strict=False)}
        for name in (name for name in figures[1:-1] if name not in bands):
            problem = f"format {code} has no such band"
            table.reject(_numbers(table.rows[name]) != 0, name, problem, remedy)
        bands = bands | {figures[-1]: "unknown"} if bands else {figures[0]: "total"}
        table.rows = table.rows[[*keys, *bands]]
        melt(table, list(bands), ["age"])
        table.recode("age", bands.__getitem__)
        idle = table.has("age", "unknown") & table.has(table.kind.value, "", "0")
        parts.append(table.rows[~idle])
    table.stop_if_faulty()
    table.rows = frames.concat(parts)


def _check_totals(table: Table, figures: list[str], remedy: str) -> None:
    total = _numbers(table.rows[figures[0]])
    gap = np.abs(total - sum(_numbers(table.rows[name]) for name in figures[1:]))
    gap[table.has("frmat", "09")] = 0
    if table.kind.name == "deaths":
        table.reject(gap > 0.5, figures[0], "it is not the sum of the ages", remedy)
    elif (apart := gap > _ROUNDING * total).any():
        rows = table.rows[apart]
        table.warn(
            f"{counted(len(rows), 'row')} left out, whose ages miss Pop1 by over {_ROUNDING:.0%}: "
            f"row {listed(rows[ROW].astype(str))}, of {listed(frames.distinct(rows.region))}."
        )
        table.rows = table.rows[~apart]


def _numbers(column: pd.Series) -> np.ndarray:
    """The figures of a column of text, with 0 where there is none."""
    values = pd.to_numeric(column.cat.categories, errors="coerce").to_numpy(float)
    return np.nan_to_num(values)[column.cat.codes]
