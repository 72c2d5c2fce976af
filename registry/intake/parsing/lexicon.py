"""The words of every language in `languages/`. To read another language, add its table there."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from registry.intake.parsing.text import words

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})  # `männlich` is also `maennlich`


@cache
def _tables() -> list[dict[str, Any]]:
    folder = files("registry.intake.parsing") / "languages"
    names = sorted(file.name for file in folder.iterdir() if file.name.endswith(".toml"))
    return [tomllib.loads((folder / name).read_text("utf-8")) for name in names]


def _entries(table: dict[str, Any], key: str) -> list[str]:
    section, _, name = key.rpartition(".")
    listed = (table[section] if section else table).get(name, "")
    return [entry for entry in listed.split(",") if entry]


@cache
def spellings(*keys: str) -> frozenset[str]:
    """The spellings of keys such as `female`, in all languages, as `words` gives them."""
    entries = [entry for table in _tables() for key in keys for entry in _entries(table, key)]
    return frozenset(map(words, [*entries, *(entry.translate(_UMLAUTS) for entry in entries)]))


def any_of(*keys: str) -> str:
    """A pattern for the spellings, longest first."""
    return "|".join(sorted(spellings(*keys), key=lambda entry: (-len(entry), entry)))


@cache
def pattern(*keys: str) -> re.Pattern[str]:
    """Finds the spellings as whole words, in a text that went through `words`."""
    return re.compile(rf"\b(?:{any_of(*keys)})\b")


def mentions(text: str, *keys: str) -> bool:
    return bool(pattern(*keys).search(spaced(text)))


def without(text: str, *keys: str) -> str:
    """What is left of a text of `words`."""
    return " ".join(pattern(*keys).sub(" ", text).split())


_JOIN = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[^\W\d_])(?=\d)(?<!\d[A-Z])|(?<=\d)(?=[A-Z][a-z])"
)


def unjoined(text: str) -> str:
    """The text with spaces between joined words: `PopMale2020` is `Pop Male 2020`."""
    return _JOIN.sub(" ", text)


@lru_cache(maxsize=2**14)
def spaced(text: str) -> str:
    return words(unjoined(text))


@cache
def months() -> dict[str, int]:
    """Each month's number, by its names, and by their first three letters where those tell."""
    named = {
        name: number
        for table in _tables()
        for number, entry in enumerate(_entries(table, "time.months"), 1)
        for name in words(entry).split()
    }
    short = {name[:3]: number for name, number in named.items() if name[:3] != "jui"}
    return short | {"sept": 9, "janv": 1, "juil": 7} | named
