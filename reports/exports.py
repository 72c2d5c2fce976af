"""Masked figures with their labels, as CSV or as a workbook with a sheet of notes."""

import io
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from registry.analysis.selection import checked, select
from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.errors import EvsiError
from registry.indicators.catalogue import INDICATORS, family_of
from reports import provenance
from reports.language import Language
from reports.results import flag_names
from reports.saving import as_text, save
from reports.wording import Wording

MOST_ROWS = 1_048_575  # of a worksheet, under its header


def export(snap: Snapshot, path: Path, language: str = "en", **filters: Allowed) -> None:
    writers = {".csv": csv_bytes, ".xlsx": xlsx_bytes}
    if path.suffix.lower() not in writers:
        raise EvsiError(f"{path}: an export is a .csv or an .xlsx file. Change the file's ending.")
    save(path, writers[path.suffix.lower()](snap, language, **filters))


def csv_bytes(snap: Snapshot, language: str = "en", **filters: Allowed) -> bytes:
    """The figures as CSV, with a byte-order mark, without which Excel misreads accents."""
    rows = _labelled(snap, Language(language), filters)
    for name in rows.select_dtypes(exclude="number"):
        rows[name] = rows[name].astype(object).map(as_text, na_action="ignore")
    return str(rows.to_csv(index=False, lineterminator="\r\n")).encode("utf-8-sig")


def xlsx_bytes(snap: Snapshot, language: str = "en", **filters: Allowed) -> bytes:
    spoken = Language(language)
    rows = _labelled(snap, spoken, filters)
    if len(rows) > MOST_ROWS:
        raise EvsiError(
            f"{len(rows):,} figures do not fit in a worksheet. Add a filter, or export to .csv."
        )
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.set_properties({"title": spoken.say("exports.title"), "created": snap.vintage})
        _write_figures(book, book.add_worksheet(spoken.say("exports.figures")), rows)
        notes = _notes(snap, spoken, rows, filters)
        _write_notes(book, book.add_worksheet(spoken.say("exports.notes")), notes)
    return file.getvalue()


def _labelled(snap: Snapshot, language: Language, filters: Mapping[str, Allowed]) -> pd.DataFrame:
    """`series_public`, with a label after each code. Column names are the same in any language."""
    snap.require_fresh()
    rows, words = select(snap, public=True, rounded=True, **filters), Wording(snap, language)
    names = {"indicator": language.indicator, "region": words.region, "sex": words.sex}
    for column, name in (names | {"measure": words.measure, "cause": words.cause}).items():
        rows.insert(rows.columns.get_loc(column) + 1, f"{column}_name", _each(rows[column], name))
    state = cache(lambda of, code: " → ".join(words.state(of, s) for s in code.split(">")))
    states = list(map(state, rows.measure, rows.state))
    rows.insert(rows.columns.get_loc("state") + 1, "state_name", states)
    # With its standard, its last age and whether it is modelled, each row stands alone.
    covered = list(map(cache(words.covered), rows.indicator, rows.age))
    return rows.assign(
        unit=_each(rows.indicator, lambda code: INDICATORS[code].unit.of(language.code)),
        standard=[basis.standard if basis else "" for basis in covered],
        age_to=pd.array([basis.last_age if basis else None for basis in covered], "Int64"),
        modelled=_each(rows.indicator, lambda code: str(INDICATORS[code].modelled).lower()),
    )


def _each(codes: pd.Series, name: Callable[[str], str]) -> pd.Series:
    return codes.map({code: name(code) for code in codes.unique()})


def _notes(
    snap: Snapshot, language: Language, rows: pd.DataFrame, filters: Mapping[str, Allowed]
) -> Iterator[tuple[str, ...]]:
    """The rows of the sheet of notes. A row of one cell is a heading."""
    say, basis, codes = language.say, Wording(snap, language).basis, rows.indicator.unique()
    yield (say("exports.title"),)
    if snap.vintage:
        yield say("exports.vintage"), f"{language.date(snap.vintage)}, {snap.vintage:%H:%M} UTC"
    if snap.release:
        yield say("exports.release"), snap.release
    for column, values in checked(snap, filters).items():
        yield say("exports.selection"), f"{column} = {', '.join(map(str, values))}"
    yield (say("exports.reading"),)
    for text in language.each("exports", "periods intervals blanks rounding basis"):
        yield "", text
    yield (say("exports.indicators"),)
    for code in codes:
        yield code, f"{language.indicator(code)}. {language.typeset(INDICATORS[code].meaning)}"
        if INDICATORS[code].basis:
            ages = rows.age[rows.indicator == code].unique().tolist()
            yield from (("", basis(code, age)) for age in ages)
        if INDICATORS[code].modelled:
            yield "", say("exports.modelled")
    yield (say("methods.title"),)
    yield from (("", language.typeset(f.method)) for f in dict.fromkeys(map(family_of, codes)))
    if flags := sorted({flag for text in rows["flags"].unique() for flag in flag_names(text)}):
        yield (say("exports.flags"),)
        yield from ((flag, language.flag(flag)) for flag in flags)
    yield (say("exports.settings"),)
    yield from ((key, str(value)) for key, value in snap.settings.by_key().items())
    yield (say("exports.sources"),)
    loads = provenance.loads(snap, provenance.standing(snap))
    kinds = {kind for code in codes for kind in family_of(code).reads}
    for load in loads[loads.kind.isin(kinds)].itertuples():
        yield load.file_name, ", ".join(filter(None, [load.source, f"SHA-256 {load.sha256}"]))


def _write_figures(book: Any, sheet: Any, rows: pd.DataFrame) -> None:
    """Fills the sheet. Text uses `write_string`, as `write` would make a formula of it."""
    bold = book.add_format({"bold": True, "bottom": 1})
    for column, (name, values) in enumerate(rows.items()):
        numeric = values.dtype.kind in "if"
        widest = 8 if numeric else max(map(len, values.unique()))
        width = min(max(widest, len(name) + 2), 45) + 1
        sheet.set_column(column, column, width)
        sheet.write_string(0, column, name, bold)
        write = sheet.write_number if numeric else sheet.write_string
        for row, value in values[values.notna() if numeric else values != ""].items():
            write(row + 1, column, value)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows), rows.shape[1] - 1)


def _write_notes(book: Any, sheet: Any, notes: Iterator[tuple[str, ...]]) -> None:
    bold = book.add_format({"bold": True})
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    sheet.set_column(0, 0, 36)
    sheet.set_column(1, 1, 100)
    row = 0
    for cells in notes:
        heading = len(cells) == 1
        row += 1 if heading and row else 0
        for column, text in enumerate(cells):
            sheet.write_string(row, column, text, bold if heading else wrapped)
        row += 1
