"""Years, periods of several years, and the day on which a population was counted."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from registry.domain.flags import Flag
from registry.intake.parsing import lexicon
from registry.intake.parsing.numbers import parse_marks
from registry.intake.parsing.terms import parse_year
from registry.intake.parsing.text import CellError, attempt, fold, reads_as, words

JAN1, MIDYEAR, DEC31, OTHER_DAY = "jan1", "midyear", "dec31", "other"
_YEAR = r"(?:1[89]|2[01])\d\d"
_MONTH = "|".join(lexicon.months())
_ORDINAL = r"(\d\d?) ?(?:er|st|nd|rd|th|o|a|e)?"
_DAY_MONTH = re.compile(rf"\b{_ORDINAL} (?:de |of )?({_MONTH})\b|\b({_MONTH}) {_ORDINAL}\b")
_NUMERIC_DATE = re.compile(
    rf"(?<![\d.])(?:{_YEAR}-(\d\d)-(\d\d)(?:[ t][\d:.]+z?)?"
    rf"|(\d\d?)([./-]) ?(\d\d?)(?:\4 ?{_YEAR}|\.(?!\d)))(?!\d)"
)
_SHORT_DATE = re.compile(r"\b(?:au|on|at|of|am|al|op) (0?1 0?1|31 12)\b")
_PERIOD = re.compile(
    rf"(?<!\d)({_YEAR}) ?([-/_]|{lexicon.any_of('age.to')}) ?({_YEAR}|\d\d)(?![-/]?\d)"
)
_FOOTNOTE = re.compile(
    r" ?(?:[*^]+|\(\d\)|\[(?:\w|note ?\d+)\]|(?<=\d{4}) \d\)?|\[yr\d{4}\])$|jj00$"
)  # and CBS's suffix
_AROUND_A_DATE = ("small_words", "columns.year", "time.midyear", "time.year_end", "time.year_start")


@dataclass(frozen=True)
class Time:
    year_from: int
    year: int  # the last
    flags: int = 0
    day: str = ""  # where a date is given


def parse_time(text: str) -> Time:
    """The year or period of `2023 (p)`, `2013-2015`, `31.12.2018` or `1 de enero de 2020`."""
    folded = _FOOTNOTE.sub("", fold(text))
    if marked := re.fullmatch(r"(\d{4}) ?\(?([bepr]{1,2})\)?", folded):
        return replace(parse_time(marked[1]), flags=parse_marks(marked[2]))
    if year := attempt(parse_year, folded):
        return Time(year, year)
    if period := _PERIOD.fullmatch(folded):
        return _period(text, period)
    years = re.findall(rf"(?<!\d){_YEAR}(?!\d)", folded)
    rest = undated(_NUMERIC_DATE.sub("", folded))
    month = next((lexicon.months()[w] for w in rest.split() if w in lexicon.months()), 0)
    if len(years) != 1 or len(rest.split()) > bool(month):
        remedy = "Give a year in four digits, or a period such as 2013-2015"
        raise CellError(text, "is not a year", remedy, "not_a_year")
    flags = Flag.PROVISIONAL if lexicon.mentions(text, "time.provisional") else 0
    day = day_in(text) or ("" if not month else MIDYEAR if month in (6, 7) else OTHER_DAY)
    return Time(int(years[0]), int(years[0]), int(flags), day)


def _period(text: str, found: re.Match[str]) -> Time:
    first, short = int(found[1]), len(found[3]) == 2
    last = first + (int(found[3]) - first) % 100 if short else int(found[3])
    remedy = "Write a period in full, as in 2013-2015"
    if last == first + 1 and (short or found[2] == "/"):
        raise CellError(
            text, "may be one year that straddles two calendar years", remedy, "not_a_year"
        )
    if short and 1 <= int(found[3]) <= 12:
        raise CellError(text, "could be a month or a period", remedy, "not_a_year")
    if not first <= last < first + 50:
        raise CellError(text, "is not a period", "Write it as 2013-2015")
    return Time(first, last)


@lru_cache(maxsize=2**12)
def is_time(text: str) -> bool:
    return reads_as(parse_time, text)


def undated(text: str) -> str:
    """The words of a text, without its years and the words of a date."""
    rest = re.sub(rf"\b{_YEAR}\b", " ", _DAY_MONTH.sub(" ", words(text)))
    return lexicon.without(rest, *_AROUND_A_DATE, "time.provisional")


def without_dates(folded: str) -> str:
    """A label without its date, but with the signs that an age in it needs."""
    rest = _DAY_MONTH.sub(" ", _NUMERIC_DATE.sub(" ", folded).replace("°", "").replace(". ", " "))
    rest = re.sub(rf"(?<!\d){_YEAR}(?!\d)", " ", rest)
    return lexicon.without(rest, *_AROUND_A_DATE[2:], "time.provisional")


def _about_the_figures(text: str) -> str:
    """The text, folded, up to any word that brings in another date, such as the borders'."""
    folded = fold(lexicon.unjoined(text)).partition("©")[0]
    other = lexicon.pattern("time.other_date").search(folded)
    return folded[: other.start()] if other else folded


def day_in(text: str) -> str:
    """The day of the year that a text names, or ""."""
    folded = _about_the_figures(text)
    spelt = words(folded)
    if lexicon.mentions(spelt, "time.midyear"):
        return MIDYEAR
    if found := _NUMERIC_DATE.search(folded):
        return _numeric_day(found)
    if found := _DAY_MONTH.search(spelt):
        return _day(int(found[1] or found[4]), lexicon.months()[found[2] or found[3]])
    if found := _SHORT_DATE.search(spelt):
        return _day(*map(int, found[1].split()))
    named = {JAN1: "time.year_start", DEC31: "time.year_end"}
    return next((day for day, key in named.items() if lexicon.mentions(spelt, key)), "")


def _numeric_day(found: re.Match[str]) -> str:
    if found[1]:
        return _day(int(found[2]), int(found[1]))
    first, second = int(found[3]), int(found[5])
    if found[4] == "." or first > 12 or first == second:
        return _day(first, second)
    return _day(second, first) if second > 12 else OTHER_DAY  # 01/07 may be 7 January


def _day(day: int, month: int) -> str:
    ends = {(1, 1): JAN1, (31, 12): DEC31}
    return ends.get((day, month), MIDYEAR if month == 6 or (day, month) == (1, 7) else OTHER_DAY)


def years_in(text: str) -> list[str]:
    """The years and periods in a title or a header, each as a text for `parse_time`."""
    folded = _about_the_figures(text).replace("_", " ")
    folded = _NUMERIC_DATE.sub(_year_of, folded)
    periods = [found[0] for found in _PERIOD.finditer(folded)]
    alone = rf"(?<![\d-]){_YEAR}(?![\d.,-]?\d| ?[qmw]\d)(?: ?\([bepr]\)|[bepr]\b)?"
    years = re.findall(alone, re.sub(r"(?<=[a-z])-", " ", _PERIOD.sub(" ", folded)))
    mark = " (p)" if lexicon.mentions(folded, "time.provisional") else ""
    return list(dict.fromkeys([*periods, *(y + mark if y.isdigit() else y for y in years)]))


def is_part_of_year(text: str) -> bool:
    """Whether a text is a quarter, month or week, such as `2020-Q1` or `March 2020`."""
    spelt = words(text)
    coded = re.search(
        rf"{_YEAR} ?(?:[qkmwts]|kw|mm)\d\d?$|{_YEAR} ?q\d|\b[qkts][1-4] ?{_YEAR}", spelt
    )
    month = re.search(rf"\b({_MONTH}) (de )?{_YEAR}", spelt) and not _DAY_MONTH.search(spelt)
    return bool(
        coded or (month and not day_in(text)) or lexicon.mentions(text, "time.part_of_year")
    )


def _year_of(date: re.Match[str]) -> str:
    """The year of a date that starts, halves or ends one; "" for any other."""
    return "" if _numeric_day(date) == OTHER_DAY else "".join(re.findall(_YEAR, date[0])[:1])
