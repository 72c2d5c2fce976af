"""What a mapping does to a cell's text, alike in tables and in records."""

import re
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase

import pandas as pd

from registry.domain import frames, icd
from registry.domain.kinds import ALL
from registry.intake.parsing.ages import label_of, parse_age
from registry.intake.parsing.terms import is_total, parse_sex, without_point
from registry.intake.parsing.text import attempt, fold
from registry.intake.parsing.times import Time, parse_time
from registry.intake.table import Table


def _spellings(text: str, column: str) -> Iterator[str]:
    """The names by which an option may call a cell: its text, or what messages call it."""
    yield from (text, fold(text), without_point(text))
    if column == "age" and (band := attempt(parse_age, text)) and not band.days:
        yield label_of(band.age, band.age_to)
    elif column == "sex" and (sex := attempt(parse_sex, text)):
        yield sex
    elif column == "cause" and (is_total(text) or _is_every_code(text)):
        yield ALL
    elif (
        column == "year"
        and (time := attempt(parse_time, text))
        and time == Time(time.year, time.year, time.flags)
    ):
        yield str(time.year)


def _is_every_code(cause: str) -> bool:
    """Whether a cause's label is, or cites, a range such as A00-Y89."""
    codes = icd.parse(icd.in_label(cause, "icd10") or cause, "icd10")
    return bool(codes and icd.ranges("A00-R99 V01-Y89", "icd10") <= codes)


def matcher(patterns: list[str], column: str = "") -> Callable[[str], bool]:
    """A test of a text against the patterns of `keep` or `exclude`, whatever its case."""
    folded = set(map(fold, patterns))
    wild = [pattern for pattern in folded if re.search(r"[*?[]", pattern)]
    return lambda text: (
        not folded.isdisjoint(_spellings(text, column))
        or any(fnmatchcase(fold(text), pattern) for pattern in wild)
    )


def recoder(
    codes: dict[str, str], labels: dict[str, str], width: int = 0, column: str = ""
) -> Callable[[str], str]:
    """From a code to its SPSS or Stata label, or to the recode of either; padded with zeros."""
    recodes = {fold(old): new for old, new in codes.items()} | codes
    by_meaning = column if column == "age" else ""  # to recode `male` must not touch `M`

    def recoded(text: str) -> str:
        label = labels.get(text, text)
        spellings = (*_spellings(text, by_meaning), label, fold(label))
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
