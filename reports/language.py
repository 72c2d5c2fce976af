"""Words, numbers and dates in the reader's language."""

import math
import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any, Literal

from registry.domain import flags
from registry.domain.errors import EvsiError
from registry.domain.words import Words
from registry.indicators.catalogue import INDICATORS
from reports import TEMPLATES

LANGUAGES = ("en", "fr")
_FRENCH_SEPARATORS = str.maketrans(",.", "\u202f,")
_BLANK = re.compile(r"\{(\w+)\}")
_NAMED_BY_THEMES = ("subgroups.", "groupings.")
# Phrases of the last release that are no longer printed. A theme may still have them.
_RETIRED = (
    "area.merged_into",
    "area.split_from",
    "trend.change",
    "trend.all",
    "trend.female",
    "trend.male",
)
# The flags that are printed beside a figure, with Eurostat's letters where it has one.
MARKS = {
    "break": "b",
    "confidential": "c",
    "definition_differs": "d",
    "estimated": "e",
    "provisional": "p",
    "unreliable": "u",
    "mortality_only": "m",
    "mortality_unchanged": "k",
    "outlier": "o",
    "negative_slope": "n",
    "modelled": "s",
    "mostly_parent": "w",
}
EVERY_FLAG = flags.names(~0)
NO_VALUE = ":"  # as statistical offices print it


@dataclass(frozen=True)
class Language:
    code: str = "en"
    theme: Path | None = None  # a folder whose translations replace ours, phrase by phrase

    def __post_init__(self) -> None:
        if self.code not in LANGUAGES:
            raise EvsiError(f'"{self.code}" is not a language. Use one of: {", ".join(LANGUAGES)}.')

    @cached_property
    def phrases(self) -> Mapping[str, str]:
        found = _our_phrases(self.code)
        for folder in (self.theme, self.theme / "site") if self.theme else ():
            if (path := _file(folder, self.code)).is_file():
                found = found | _their_phrases(path, self.code)
        return found

    def say(self, key: str, /, **values: object) -> str:
        """A phrase with its blanks filled in one pass, so that a value is never interpreted."""
        if "{" not in (phrase := self.phrases[key]):
            return phrase
        return _BLANK.sub(lambda blank: in_order(str(values[blank[1]])), phrase)

    def each(self, table: str, keys: str) -> list[str]:
        """Several phrases of one table, whose keys are separated by spaces."""
        return [self.say(f"{table}.{key}") for key in keys.split()]

    def pair(self, first: str, second: str) -> str:
        """The two texts, joined by a colon."""
        return self.say("words.pair", first=first, second=second)

    def flag(self, name: str) -> str:
        """The sentence that explains a flag."""
        return self.say(f"flags.{name}")

    def name(self, table: str, code: str) -> str:
        """The phrase for a code, in a table such as "groupings"; the code itself if it has none."""
        return self.phrases.get(f"{table}.{code}", code)

    def marks(self, flags: Collection[str]) -> str:
        """Those of the flags that a table marks with a letter, in words."""
        return ", ".join(self.say(f"marks.{flag}") for flag in MARKS if flag in flags)

    def marked(self, sentence: str, flags: Collection[str]) -> str:
        """The sentence, ending with the marks that a table would give its figures."""
        marks = self.marks(flags)
        return f"{sentence.removesuffix('.')} [{marks}]." if marks else sentence

    def indicator(self, code: str) -> str:
        return self.typeset(INDICATORS[code].name)

    def typeset(self, words: Words) -> str:
        """Text that a family declares, without the marks that set off its columns' names."""
        text = words.of(self.code).replace("`", "")
        return _typeset(re.sub(r"\bEVSI\b", self.say("words.evsi"), text), self.code)

    def number(self, value: float, digits: int = 1, *, signed: bool = False) -> str:
        return _number(value, digits, signed, self.code) if math.isfinite(value) else NO_VALUE

    def years(self, value: float, digits: int = 1, *, signed: bool = False) -> str:
        """A number of years with its unit, which in French is singular below two."""
        key = "year" if abs(round(value, digits)) < 2 else "years"
        return self.say(f"units.{key}", value=self.number(value, digits, signed=signed))

    def date(self, day: date) -> str:
        number = self.say("dates.first") if day.day == 1 else day.day
        return f"{number} {self.say('dates.months').split()[day.month - 1]} {day.year}"

    def listing(self, items: Iterable[str], conjunction: Literal["and", "or"] = "and") -> str:
        *others, last = list(map(in_order, items)) or [""]
        return f"{', '.join(others)} {self.say(f'words.{conjunction}')} {last}" if others else last

    def some(self, items: list[str], most: int) -> str:
        """A listing of at most that many entries, of which the last counts those left out."""
        if len(items) > most:
            items = [*items[: most - 1], self.say("map.others", count=len(items) - most + 1)]
        return self.listing(items)


@lru_cache(maxsize=2**14)  # pages print the same few figures again and again
def _number(value: float, digits: int, signed: bool, code: str) -> str:
    text = f"{abs(value):,.{digits}f}"
    sign = "" if not text.strip("0.,") else "−" if value < 0 else "+" if signed else ""
    return sign + (text.translate(_FRENCH_SEPARATORS) if code == "fr" else text)


def in_order(text: str) -> str:
    """The text, with a mark after a right-to-left end, or 2019–2020 would read 2020–2019."""
    if not text.isascii():
        for direction in map(unicodedata.bidirectional, reversed(text)):
            if direction in ("L", "R", "AL"):
                return text if direction == "L" else text + "\N{LEFT-TO-RIGHT MARK}"
    return text


@lru_cache(maxsize=2**16)
def alphabetical(name: str) -> str:
    """A key to sort names by, which ignores case, accents and punctuation."""
    letters = unicodedata.normalize("NFD", name.casefold())
    return "".join(letter for letter in letters if letter.isalnum() or letter == " ")


def by_name(codes: Iterable[str], names: Mapping[str, str]) -> list[str]:
    """The codes, in the alphabetical order of their names."""
    return sorted(codes, key=lambda code: (alphabetical(names[code]), code))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def runs(numbers: Iterable[int]) -> Iterator[tuple[int, int]]:
    """The first and last of each run of consecutive numbers: 1, 2, 3, 5 gives (1, 3), (5, 5)."""
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield run[0], run[-1]


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise EvsiError(f"{path} cannot be read: {error}. Save it as TOML, in UTF-8.") from None


def _file(folder: Path, code: str) -> Path:
    return folder / "translations" / f"{code}.toml"


@cache
def _our_phrases(code: str) -> dict[str, str]:
    return dict(_phrases(read_toml(_file(TEMPLATES, code)), code))


def _their_phrases(path: Path, code: str) -> dict[str, str]:
    """A theme's phrases. One that we lack, or that has a blank we do not fill, is refused."""
    ours, theirs = _our_phrases(code), dict(_phrases(read_toml(path), code))
    for key, phrase in theirs.items():
        if key.startswith(_NAMED_BY_THEMES) or key in _RETIRED:
            continue
        if key not in ours:
            raise EvsiError(f'{path}: "{key}" is not a phrase. See {_file(TEMPLATES, code)}.')
        blanks = _BLANK.findall(ours[key])
        if unknown := set(_BLANK.findall(phrase)) - set(blanks):
            raise EvsiError(
                f'{path}: "{key}" cannot use {{{min(unknown)}}}. '
                f"It may use: {', '.join(blanks) or 'plain text only'}."
            )
    return theirs


def _phrases(table: Mapping[str, Any], code: str, prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each phrase of nested tables, under a key such as "words.age"."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _phrases(value, code, f"{prefix}{key}.")
        else:
            yield prefix + key, _typeset(str(value), code)


@cache
def _typeset(text: str, code: str) -> str:
    """The text with the proper apostrophes and no-break spaces for the plain ones typed."""
    text = re.sub(r"(?<=[\d}]) (?=(?:years?|ans?)\b)", "\u00a0", text.replace("'", "’"))
    return re.sub(r" (?=[:;?!%»])|(?<=«) ", "\u00a0", text) if code == "fr" else text
