"""Age bands. A label's words become signs, whatever their language, and the signs are read."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from registry.domain.kinds import MAX_AGE, band_label
from registry.intake.parsing import lexicon
from registry.intake.parsing.terms import is_unknown, reads_as_total
from registry.intake.parsing.text import CellError, fold, reads_as, words

UNKNOWN_AGE, ALL_AGES = -1, -2
OLDER_AGES = -3  # an open band that does not say where it starts
YEAR = 365  # days
_REMEDY = "Write it as 0, 1-4 or 85+"


@dataclass(frozen=True)
class Band:
    age: int
    age_to: float  # the last completed age; NaN for an open band
    bare: bool = False  # a number alone, which may be the start of a wider band
    days: tuple[float, float] | None = None  # of a part of the first year: from, and up to


_MONTH = r"(?:jan|feb|fev|mar|apr|avr|ma[iy]|ju[inl]|aug|aou|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"(?:\d+[-/ ])?{_MONTH}[-/ ]\d+|\d+\.?[-/ ](?!mai?s$){_MONTH}"
    r"|\d+[-/.]\d+[-/.]\d+(?:[ t].*)?|\d+/\d+|\d{5}"  # the last is a date's serial number
)
_FOOTNOTE = re.compile(r"(?<=[a-z+]) ?(?:\(\w\)|\^| \d\))$| ?\*+$| ?\[note ?\d+\]|^\.+(?=.*[a-z+])")
_CODE = re.compile(r"^(?:[a-z]?\d{1,3}(?:_|[.)] | - )|\w+: )(?=.*\d)")  # as in `02_1 a 9`
_SIGN_OF = {
    **{"small_words": "", "age.years": "", "age.to": "-", "age.to_under": "-<", "age.under": "<"},
    **{"age.up_to": "<=", "age.over": "+", "age.one": "1"},
    **{"age.hours": "H", "age.days": "D", "age.weeks": "W", "age.months": "M"},
}
_SIGNS = {word: sign for key, sign in _SIGN_OF.items() for word in lexicon.spellings(key)}
_WORD = re.compile(
    rf"(?<![a-z])({lexicon.any_of(*_SIGN_OF).replace(' ', '[-/. ]+')})(?![a-z])\.?(?!\.)"
)
_HYPHEN = re.compile(rf"-(?=(?:{lexicon.any_of('age.years')})(?![a-z\d]))")  # `1-Jährige`
_DAYS = {"H": 1 / 24, "D": 1, "W": 7, "M": YEAR / 12, None: YEAR}
_N = r"(\d{1,3})"
_FORMS = {
    name: re.compile(pattern, re.ASCII)
    for name, pattern in {
        "single": _N,
        "closed": rf"\[?{_N}(?:-|\.\.|[,;](?=\d+\])| ){_N}\]?",
        "half_open": rf"\[{_N}[,;-]{_N}[)\[]|{_N}-?<{_N}",
        "under": rf"-?<-?{_N}",
        "up_to": rf"(?:<=|-){_N}|{_N}<",
        "open": rf"{_N}(?:-?\+|-|>)|(?:>=?|\+){_N}|\[{_N}[,;](?:\+?inf|\+)?[)\[\]]",
    }.items()
}
_INFANT = re.compile(rf"(?:{_N}([HDWM])?-)?(<)?{_N}([HDWM])?", re.ASCII)


@lru_cache(maxsize=2**12)
def parse_age(text: str) -> Band:
    folded = fold(text)
    if whole := re.fullmatch(r"(\d{1,3})(?:[.,]0{1,2})?", folded, re.ASCII):
        return _checked(text, Band(int(whole[1]), int(whole[1]), bare=True))
    if is_unknown(text):
        return Band(UNKNOWN_AGE, math.nan)
    if reads_as_total(text):
        return Band(ALL_AGES, math.nan)
    if words(text) in lexicon.spellings("age.infant"):
        return Band(0, 0)
    if words(text) in ("y open", "open ended age class"):
        return Band(OLDER_AGES, math.nan)
    if _DATE.fullmatch(folded):
        raise CellError(
            text,
            "looks like an age band that a spreadsheet turned into a date",
            "Format the column as text and save again",
            "not_an_age",
        )
    label = _FOOTNOTE.sub("", re.sub(r"^\(([^,;()]*\d\D[^,;()]+)\)$", r"\1", folded))
    band = _band(_signs(label))
    if band is None or band.age_to < band.age:
        band = _band(_signs(_CODE.sub("", label))) or band
    if band is None or re.fullmatch(r"(?:[-+] ?|[a-xz])\d+", label):  # -9 and D08 are codes
        raise CellError(text, "is not an age or an age band", _REMEDY, "not_an_age")
    return _checked(text, band)


def _signs(label: str) -> str:
    """The label with signs for its words: `de 5 a menos de 10 años` is `5-<10`."""
    spaced = _HYPHEN.sub(" ", re.sub(r"[_'&]", " ", label.replace("~", "-")))
    signs = _WORD.sub(lambda found: f" {_SIGNS[words(found[1])]} ", spaced)
    tight = re.sub(r"(?<!\d) | (?!\d)", "", " ".join(signs.split()))
    return re.sub(r"([-+])\1+", r"\1", tight)


def _band(signs: str) -> Band | None:
    if re.search("[HDWM]", signs):
        return _infant(signs)
    for form, pattern in _FORMS.items():
        if found := pattern.fullmatch(signs):
            first, *others = (int(number) for number in found.groups() if number)
            last = others[0] if others else first
            start, end = {
                "half_open": (first, last - 1),
                "under": (0, first - 1),
                "up_to": (0, first),
                "open": (first, math.nan),
            }.get(form, (first, last))
            return Band(start, end)
    return None


def _infant(signs: str) -> Band | None:
    """The band of an age in hours, days, weeks or months: whole years, or part of the first."""
    if not (found := _INFANT.fullmatch(signs)):
        return None
    first, first_unit, under, last, unit = found.groups()
    start = int(first) * _DAYS[first_unit or unit] if first else 0 if under else None
    end = int(last) * _DAYS[unit]
    if start is None:
        start, end = end, end + _DAYS[unit]
    elif not under and round(end) != YEAR:  # `28 days to 1 year` stops at the birthday
        end += _DAYS[unit]
    if round(start) % YEAR == 0 == round(end) % YEAR:
        return Band(round(start / YEAR), round(end / YEAR) - 1)
    return Band(0, 0, days=(start, end)) if start < end <= YEAR + 1 else None


def label_of(age: int, age_to: float) -> str:
    others = {ALL_AGES: "total", UNKNOWN_AGE: "unknown", OLDER_AGES: "older"}
    return others.get(age) or band_label(age, age_to)


def is_age(text: str) -> bool:
    return reads_as(parse_age, text)


def _checked(text: str, band: Band) -> Band:
    if band.age_to < band.age:
        raise CellError(text, "ends before it starts", _REMEDY, "not_an_age")
    if band.age >= MAX_AGE:
        raise CellError(text, "is beyond any human age", _REMEDY, "not_an_age")
    return Band(band.age, math.nan) if band.age_to >= MAX_AGE - 10 and not band.bare else band
