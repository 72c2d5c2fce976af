"""From a table of text to a table of values. Each distinct text is parsed once."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import MAX_FAULTS, counted
from registry.domain.kinds import ALL, UNKNOWN, Kind
from registry.intake.answers.catalogue import advice
from registry.intake.parsing import terms
from registry.intake.parsing.ages import UNKNOWN_AGE, Band, is_age, parse_age
from registry.intake.parsing.text import CellError
from registry.intake.parsing.times import DEC31, JAN1, Time, parse_time
from registry.intake.table import Table
from registry.intake.texts import texts_of

BARE = "_bare"  # whether the age was a number alone
INFANT_AGE = "_infant_age"  # the label of a part of the first year
YEAR_FLAGS = "_year_flags"
DISABLED = "disabled"  # the state of a prevalence that names none
EVERYONE = "everyone"  # that of a count of people in any state

_TEXTS: dict[str, Callable[[str], str]] = {
    "region": terms.parse_region,
    "sex": terms.parse_sex,
    "subgroup": lambda text: terms.parse_part(text or ALL),
    "cause": terms.parse_part,
    "measure": terms.parse_code,
    "state": terms.parse_state,
    "person": lambda text: terms.without_point(terms.parse_code(text)),
    "basis": terms.parse_basis,
}
_DEFAULTS = {"subgroup": ALL, "cause": ALL, "basis": "midyear", "state": DISABLED}


def parse_each(
    table: Table,
    column: str,
    parse: Callable[[str], Any],
    fallback: Any,
    codes: Sequence[int] | None = None,
) -> list[Any]:
    """The value of each distinct text, or of those `codes`. One that fails is rejected."""
    texts, values, errors = table.rows[column].array, [], {}
    distinct = texts_of(texts)
    for code in range(len(distinct)) if codes is None else codes:
        try:
            values.append(parse(distinct[code]))
        except CellError as error:
            values.append(fallback)
            errors[code] = error
    if errors:
        wrong = np.flatnonzero(np.isin(texts.codes, list(errors)))
        codes_, firsts, uses = np.unique(texts.codes[wrong], return_index=True, return_counts=True)
        for at in np.argsort(firsts)[:MAX_FAULTS]:  # one message serves all the rows of a text
            found, others = errors[codes_[at]], uses[at] - 1
            problem = "the identifier is unreadable" if column == "person" else found.problem
            problem += f" (and in {counted(others, 'more row')})" if others else ""
            remedy = _remedy(table, column, distinct[codes_[at]], found)
            table.reject(table.rows.iloc[[wrong[firsts[at]]]], column, problem, remedy)
        table.fault_count += len(firsts[MAX_FAULTS:])
    return values


def _remedy(table: Table, column: str, text: str, error: CellError) -> str:
    if column == "person" or table.kind.is_classification:
        return error.remedy
    is_figure = column == table.kind.value
    return advice(
        (text and error.code) or ("wrong_cell" if text or is_figure else "empty_label"),
        "" if error.code and "spreadsheet" not in error.problem else error.remedy,
        name=column,
        header=table.header(column),
        text=text,
        HEADER=table.spare_columns,
        adds=table.kind.additive,
        **(_ages_by_their_digits(table.texts(column), text) if column == "age" else {}),
    )


def _ages_by_their_digits(texts: list[str], text: str) -> dict[str, Any]:
    """`5-9 lat` is 5-9 in any language, and so is each label that has the same words."""
    forms = {each: re.sub(r"\d+", "#", each) for each in texts}
    alike = {
        each: "-".join(re.findall(r"\d+", each)) for each in texts if forms[each] == forms[text]
    }
    if alike[text].isdigit() and len(alike) < 8:  # too few for single ages
        return {"number": alike[text]}
    if len(alike) < 3 or not all(map(is_age, alike.values())):
        return {}
    return {"example": f"{text} is {alike[text]}", "alike": alike}


def parsed(
    table: Table, column: str, parse: Callable[[str], Any], fallback: Any, dtype: Any
) -> np.ndarray:
    """Each row's value in a column, or `fallback` where its text was rejected."""
    values = np.array(parse_each(table, column, parse, fallback), dtype)
    return values.take(table.rows[column].array.codes)


def parse_text(table: Table, column: str, parse: Callable[[str], str]) -> None:
    """Replaces each text of a column by its parsed form, or by "" where it is rejected."""
    values = dict(zip(table.texts(column), parse_each(table, column, parse, ""), strict=True))
    table.recode(column, values.__getitem__)


def parse_keys(table: Table) -> None:
    """Parses all but the figures. A panel's year and age are those of an event, not keys."""
    kind = table.kind
    absent = [name for name in _DEFAULTS if name in kind.optional and name not in table.rows]
    for column in absent:
        table.fill(column, _DEFAULTS[column])
    if kind.name == "prevalence" and "state" not in absent:
        total = EVERYONE if table.mapping.counts else ""
        table.recode("state", lambda text: (terms.is_total(text) and total) or text or DISABLED)
    if kind.name == "prevalence" and "cause" not in absent:
        table.recode("cause", lambda text: text or ALL)
    if kind.name == "survey":
        table.recode("sex", _or_unknown)
    if not kind.value and table.where("subgroup", terms.is_stated).any():
        # Beside respondents who have a subgroup, those who have none are no sample of everyone.
        table.recode("subgroup", _or_unknown)
    _settle_initials(table)
    for column in (name for name in kind.columns if name in _TEXTS and name not in absent):
        parse_text(table, column, _TEXTS[column])
    if kind.name == "panel":
        table.rows["event_year"] = parsed(table, "year", _event_year, 0, float)
    else:
        _parse_years(table)
        parse_ages(table, _respondent_age if kind.name == "survey" else parse_age)


def _parse_years(table: Table) -> None:
    """A stock of 31 December is that of the next 1 January."""
    years = parse_each(table, "year", partial(_time, table.kind), Time(0, 0))
    shift: Any = table.mapping.shift_years
    if "basis" in table.rows and DEC31 in table.texts("basis"):
        shift += table.has("basis", DEC31).astype(np.int16)
        table.recode("basis", lambda basis: JAN1 if basis == DEC31 else basis)
    rows, codes = table.rows, table.rows["year"].array.codes
    rows[YEAR_FLAGS] = np.array([time.flags for time in years], np.int16).take(codes)
    rows["year"] = np.array([time.year for time in years], np.int16).take(codes) + shift
    rows["year_from"] = np.array([time.year_from for time in years], np.int16).take(codes) + shift


def _time(kind: Kind, text: str) -> Time:
    time = parse_time(text)
    if time.year_from < time.year and not (kind.value and "year_from" in kind.slice_key):
        raise CellError(text, f"is a period, and {kind.name} is by year", "Give each row its year")
    flow = kind.name in ("deaths", "hospital-days")
    if time.day and (not kind.value or (flow and time.day not in (JAN1, DEC31))):
        raise CellError(text, "is a date, not a year", "Give the year alone", "not_a_year")
    return time


def _settle_initials(table: Table) -> None:
    """Beside H for men, and with no F, M is for mujeres or mulheres."""
    initials = {text.upper() for text in table.texts("sex")}
    if {"H", "M"} <= initials and not any(text.startswith(("F", "W")) for text in initials):
        table.recode("sex", lambda text: "female" if text.upper() == "M" else text)
        table.note("Read H as men and M as women.")


def _or_unknown(text: str) -> str:
    return text if terms.is_stated(text) else UNKNOWN


def _event_year(text: str) -> float:
    return terms.parse_year(text) if terms.is_stated(text) else math.nan


def _respondent_age(text: str) -> Band:
    if not terms.is_stated(text):
        return Band(UNKNOWN_AGE, math.nan)
    exact = re.fullmatch(r"(\d{1,3})[.,]\d+(e0)?", text)
    return parse_age(exact[1] if exact else text)


def parse_ages(table: Table, parse: Callable[[str], Band]) -> None:
    """Replaces the label in `age` by the band's first age, and adds its last as `age_to`."""
    bands = parse_each(table, "age", parse, Band(0, 0))
    rows, codes = table.rows, table.rows["age"].array.codes
    rows["age_to"] = np.array([band.age_to for band in bands], np.float32).take(codes)
    if any(band.days for band in bands) and table.kind.value:
        parts = {text for text, band in zip(table.texts("age"), bands, strict=True) if band.days}
        rows[INFANT_AGE] = frames.recode(rows["age"], lambda text: text if text in parts else "")
    rows[BARE] = np.array([band.bare for band in bands], bool).take(codes)
    rows["age"] = np.array([band.age for band in bands], np.int16).take(codes)


def describe_place(row: pd.Series) -> str:
    """A row's place as text: `FX, 2019, female`, with any subgroup, measure or cause."""
    extra = (row.get(name, "") for name in ("subgroup", "measure", "cause"))
    years = dict.fromkeys([row.get("year_from", row["year"]), row["year"]])
    place = [row["region"], "-".join(map(str, years)), row["sex"]]
    return ", ".join([*place, *(code for code in extra if code not in ("", ALL))])


def in_place(problem: str | Callable[[pd.Series], str]) -> Callable[[pd.Series], str]:
    """A problem for `Table.reject`, followed by the place of its row in brackets."""
    return lambda row: f"{problem(row) if callable(problem) else problem} ({describe_place(row)})"
