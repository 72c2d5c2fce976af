"""What a mapping does to a cell's text, alike in tables and in records."""

import re
from collections.abc import Callable
from fnmatch import fnmatchcase

import pandas as pd

from registry.domain import frames
from registry.intake.parsing.text import fold
from registry.intake.table import Table


def matcher(patterns: list[str]) -> Callable[[str], bool]:
    """A test of a text against the patterns of `keep` or `exclude`, whatever its case."""
    folded = list(map(fold, patterns))
    return lambda text: any((plain := fold(text)) == p or fnmatchcase(plain, p) for p in folded)


def recoder(codes: dict[str, str], labels: dict[str, str], width: int = 0) -> Callable[[str], str]:
    """From a code to its SPSS or Stata label, or to the recode of either; padded with zeros."""
    recodes = {fold(old): new for old, new in codes.items()} | codes

    def recoded(text: str) -> str:
        label = labels.get(text, text)
        spellings = (text, fold(text), label, fold(label))
        text = next((recodes[old] for old in spellings if old in recodes), label)
        return text.zfill(width) if text.isdigit() else text

    return recoded


def extracted(table: Table, name: str, source: pd.Series) -> pd.Categorical:
    """The part of each text that `[extract.name]` takes. A record that does not match has ""."""
    rule = table.mapping.extract[name]

    def part(text: str) -> str:
        if found := rule.pattern.search(text):
            taken = found.expand(rule.template)
            return taken.strip() if table.mapping.records else taken
        return "" if table.mapping.records else text

    try:
        return frames.recode(source, part)
    except (re.error, IndexError) as error:
        remedy = "Put the part to take in parentheses"
        raise table.refusal(f"[extract.{name}] is wrong: {error}", remedy) from None
