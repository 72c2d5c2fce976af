"""Age bands as English and French files label them."""

import math
import re
from dataclasses import dataclass

from registry.domain.kinds import MAX_AGE
from registry.intake.parsing.terms import is_total, is_unknown
from registry.intake.parsing.text import CellError, fold, reads_as, words

UNKNOWN_AGE, ALL_AGES = -1, -2
OLDER_AGES = -3  # an open band that does not say where it starts


@dataclass(frozen=True)
class Band:
    age: int
    age_to: float  # the last completed age; NaN for an open band
    bare: bool = False  # a number alone, which may be the start of a wider band


_MONTH = r"(?:jan|feb|fev|mar|apr|avr|ma[iy]|ju[inl]|aug|aou|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"(?:\d+[-/ ])?{_MONTH}[-/ ]\d+|\d+[-/ ]{_MONTH}"
    r"|\d+[-/.]\d+[-/.]\d+(?:[ t].*)?|\d+/\d+|\d{5}"  # the last is a date's serial number
)
_FILLER = re.compile(
    r"(?<![a-z])(?:ans?|annees?|years?|yrs?|y|old|aged?s?|of|from|revolus)(?![a-z])"
)
_FOOTNOTE = re.compile(r"(?<=[a-z+]) ?(?:\(\w\)|\^)$| ?\*+$")
_N = r"(\d{1,3})"
_FORMS = {
    name: re.compile(pattern, re.ASCII)
    for name, pattern in {
        "single": _N,
        "closed": rf"(?:de |\[)?{_N} ?(?:-|--|to|a|a |\.\.|,(?= ?\d+\])|;(?= ?\d+\])| ) ?{_N}\]?",
        "between": rf"(?:entre|between) {_N} (?:et|and) {_N}",
        "half_open": (
            rf"\[{_N} ?[,;-] ?{_N} ?[)\[]|(?:de )?{_N} ?(?:a moins de|to under|(?:to|a|-) ?<) ?{_N}"
        ),
        "under": rf"(?:<|lt|under|less than|below|moins de) ?{_N}",
        "up_to": rf"<= ?{_N}",
        "open": (
            rf"{_N} ?(?:\+|p|plus|(?:et|ou) (?:plus|\+|au-dela)"
            r"|(?:and|or|&) (?:over|older|above|more|up|\+))"
            rf"|(?:>=?|ge|over|plus de) ?{_N}|\[{_N} ?[,;] ?(?:\+?inf|\+)? ?[)\[\]]"
        ),
    }.items()
}


def parse_age(text: str) -> Band:
    folded = fold(text)
    if whole := re.fullmatch(r"(\d{1,3})(?:[.,]0{1,2})?", folded, re.ASCII):
        return _checked(text, Band(int(whole[1]), int(whole[1]), bare=True))
    if is_total(text):
        return Band(ALL_AGES, math.nan)
    if is_unknown(text):
        return Band(UNKNOWN_AGE, math.nan)
    if words(text) in ("y open", "open ended age class"):
        return Band(OLDER_AGES, math.nan)
    if _DATE.fullmatch(folded):
        raise CellError(
            text,
            "looks like an age band that a spreadsheet turned into a date",
            "Format the column as text and save again",
        )
    label = re.sub(r"d'(?:un|1)\b", "de 1", _FOOTNOTE.sub("", folded).replace("_", " "))
    label = " ".join(_FILLER.sub(" ", label).split())
    for form, pattern in _FORMS.items():
        if found := pattern.fullmatch(label):
            first, *others = (int(number) for number in found.groups() if number)
            last = others[0] if others else first
            start, end = {
                "half_open": (first, last - 1),
                "under": (0, first - 1),
                "up_to": (0, first),
                "open": (first, math.nan),
            }.get(form, (first, last))
            return _checked(text, Band(start, end))
    raise CellError(text, "is not an age or an age band", "Write it as 0, 1-4 or 85+")


def is_age(text: str) -> bool:
    return reads_as(parse_age, text)


def _checked(text: str, band: Band) -> Band:
    if band.age_to < band.age:
        raise CellError(text, "ends before it starts", "Write it as 0, 1-4 or 85+")
    if band.age >= MAX_AGE:
        raise CellError(text, "is beyond any human age", 'If it is a code for "unknown", recode it')
    return Band(band.age, math.nan) if band.age_to >= MAX_AGE - 10 and not band.bare else band
