"""What all parsers share."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

Value = TypeVar("Value")


class CellError(Exception):
    """What is wrong with a cell. The caller knows where it is."""

    def __init__(self, text: str, problem: str, remedy: str, code: str = "") -> None:
        shown = text if len(text) <= 60 else f"{text[:57]}..."
        shown = "".join(char if char.isprintable() else " " for char in shown)
        self.problem = f'"{shown}" {problem}' if text else f"the cell is empty, and {problem}"
        self.remedy = remedy
        self.code = code  # of a question whose answers go further than correcting the cell
        super().__init__(self.problem)


def attempt(parse: Callable[..., Value], text: str, *options: object) -> Value | None:
    """The parsed text; None if it cannot be parsed."""
    try:
        return parse(text, *options)
    except CellError:
        return None


def reads_as(parse: Callable[[str], object], text: str) -> bool:
    return attempt(parse, text) is not None


_PLAIN = str.maketrans(dict.fromkeys("‐‑‒–—−", "-") | {"’": "'", "≥": ">=", "≤": "<="})


def fold(text: str) -> str:
    """Lower case, no accents, plain dashes and single spaces."""
    if not text.isascii():
        # A raised footnote mark must not become a digit: 123¹ is not 1231.
        unraised = ("^" if unicodedata.category(c) == "No" else c for c in text.translate(_PLAIN))
        letters = unicodedata.normalize("NFKD", "".join(unraised))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """The text folded, with punctuation as spaces: `Année_de-décès` is `annee de deces`."""
    return " ".join(re.sub(r"[\W_]+", " ", fold(text)).split())


def vocabulary(**spellings: str) -> dict[str, str]:
    """From each comma-separated spelling to the name that it stands for."""
    return {
        words(spelling): name
        for name, listed in spellings.items()
        for spelling in (name, *listed.split(","))
    }
