"""The day of the year on which a population was counted, as its file words it."""

import re
from collections import defaultdict

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.times import (
    DEC31,
    JAN1,
    MIDYEAR,
    OTHER_DAY,
    day_in,
    is_time,
    parse_time,
)
from registry.intake.table import VALUE_HEADER, Table
from registry.intake.texts import without_unused

_SAID = {
    JAN1: "Taken as figures for 1 January, as the file says.",
    DEC31: "Taken as figures for 31 December, as the file says: they start the following year.",
    MIDYEAR: "Taken as mid-year figures, as the file says.",
}
_TELLING = ("", MIDYEAR, JAN1, DEC31, OTHER_DAY)  # from the least to the most worth quoting
_ANY_DAY = dict.fromkeys(_SAID, True)


def settle_basis(table: Table) -> None:
    """Sets the basis from a row's own date, or else a header, a title or, last, a footnote."""
    days, said = _days(table)
    if len(days.categories) > 1 and _take_one_day(table, days):
        days, said = _days(table)
    if "basis" in table.rows:
        _check_given(table, DEC31 in days.categories, said)
    elif OTHER_DAY in days.categories:
        problem = f'"{said}" is neither the start, the middle nor the end of a year'
        raise table.refusal(problem, advice("basis", "Take the nearest", **_ANY_DAY))
    elif DEC31 in days.categories and (said in table.footnotes or _years_are_moved(table)):
        remedy = advice("basis", **_ANY_DAY)
        raise table.refusal(f'"{said}" suggests figures for 31 December', remedy)
    elif said:
        table.rows["basis"] = frames.recode(pd.Series(days), lambda day: day or MIDYEAR)
        table.notes += [_SAID[day] for day in days.categories if day]
    elif table.by_content:
        table.warn("the file gives no day, and is taken as mid-year", advice("basis", **_ANY_DAY))
    else:
        table.note("Taken as mid-year figures; for 1 January, give --set basis=jan1.")
        table.suppose("it gives no day, and is taken as mid-year", advice("basis", **_ANY_DAY))


def _take_one_day(table: Table, days: pd.Categorical) -> bool:
    """Where a year has several stocks, keeps that of the user's basis. Returns whether it did."""
    if pd.Series(days).groupby(_years(table)).nunique().max() == 1:
        return False
    if (wanted := table.mapping.set.get("basis")) not in days.categories:
        remedy = advice("basis", **dict.fromkeys(days.categories, True))
        raise table.refusal("it has figures for several days of a year", remedy)
    table.leave_out(days != wanted, "other days of the year")
    for name in ("year", VALUE_HEADER):
        table.rows[name] = table.rows[name].cat.remove_unused_categories()
    return True


def _years(table: Table) -> pd.Categorical:
    return frames.recode(table.rows.year, lambda text: "".join(re.findall(r"\d{4}", text)))


def _days(table: Table) -> tuple[pd.Categorical, str]:
    """Each row's day, "" if it has none, and a text that shows it."""
    for name in _dated_columns(table):
        days = {t: parse_time(t).day if is_time(t) else day_in(t) for t in table.distinct(name)}
        if any(days.values()):
            found = frames.recode(table.rows[name], defaultdict(str, days).__getitem__)
            shown = max(days, key=lambda text: _TELLING.index(days[text]))
            return without_unused(found), shown
    for texts in (
        [*table.headings("population"), *table.headings("year")],
        [text for text in table.titles if not _of_other_years(table, text)],
        table.footnotes,
    ):
        for day in (MIDYEAR, JAN1, DEC31):
            if said := next((text for text in texts if day_in(text) == day), ""):
                return frames.constant(day, len(table.rows)), said
    return frames.constant("", len(table.rows)), ""


def _of_other_years(table: Table, title: str) -> bool:
    """Whether a title names only years that no row has, as a date of printing does."""
    if "year" in (*table.mapping.set, *table.mapping.extract) or _years_are_moved(table):
        return False
    named = [int(year) for year in re.findall(r"\d{4}", title)]
    in_rows = re.findall(r"\d{4}", " ".join(table.distinct("year")))
    return bool(named) and not any(min(named) <= int(year) <= max(named) for year in in_rows)


def _dated_columns(table: Table) -> list[str]:
    """The year, the header above each figure, and any column that spells out the year's date."""
    found = ["year", VALUE_HEADER]
    for name in table.spare_columns:
        texts = table.texts(name)
        if 0 < len(texts) < 500 and all(not text.isdigit() and is_time(text) for text in texts):
            years = frames.recode(table.rows[name], lambda text: str(parse_time(text).year))
            if np.array_equal(years.astype(str), _years(table).astype(str)):
                found.append(name)
    return found


def _years_are_moved(table: Table) -> bool:
    mapping = table.mapping
    return bool(mapping.shift_years) or "year" in map(table.column, mapping.recode)


def _check_given(table: Table, year_end: bool, said: str) -> None:
    """1 January of the year that the file names would be a year early."""
    if not year_end or table.mapping.set.get("basis") != JAN1 or _years_are_moved(table):
        return
    problem = f'"{said}" suggests figures for 31 December, which start the following year'
    if "year" in table.mapping.set or said in table.footnotes or "year" in table.mapping.extract:
        table.warn(problem, advice("basis", "Otherwise, check the year", dec31=True))
    else:
        raise table.refusal(problem, advice("basis", dec31=True))
