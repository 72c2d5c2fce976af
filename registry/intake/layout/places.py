"""The column of regions, where no header is the registry's word for it."""

import re
from collections.abc import Collection
from functools import cache

from registry.intake.parsing.terms import is_total, is_unknown
from registry.intake.parsing.text import words
from registry.intake.table import Table

_CODE_AND_NAME = re.compile(r"([A-Z]{0,3}\d[\dA-Z]*)(?: *[-:.] *| +)([^\W\d].*)")
_LANGUAGES = ("en", "fr", "de", "es", "pt", "it", "nl", "sv")


@cache
def _countries() -> frozenset[str]:
    from babel import Locale

    return frozenset(words(n) for code in _LANGUAGES for n in Locale(code).territories.values())


def _codes_by_name(table: Table) -> dict[str, str]:
    """The registry's region codes, by name. A name that two of them share is left out."""
    found: dict[str, str] = {}
    for code, entry in table.classifications.regions.items():
        for name in {words(entry.name), words(entry.name_fr)} - {""}:
            found[name] = "" if name in found else code
    return {name: code for name, code in found.items() if code}


def are_places(table: Table, texts: Collection[str]) -> bool:
    """Whether they are mostly countries, or regions that the registry has. Digits show nothing."""
    names = [text for text in texts if text and not (is_total(text) or is_unknown(text))]
    if not names or any(len(text) < 3 or text.isdigit() for text in names):
        return False
    by_name = _codes_by_name(table)
    found = (
        text in table.classifications.regions
        or words(text) in by_name
        or words(text) in _countries()
        for text in names
    )
    return sum(found) > 0.7 * len(names)


def separate_codes_and_names(table: Table) -> None:
    """`42001-Abejar` is the region 42001, and a known region's name stands for its code."""
    labels = table.texts("region")
    parts = {text: found for text in labels if (found := _CODE_AND_NAME.fullmatch(text))}
    if 2 * len(parts) >= len(labels) and len({found[1] for found in parts.values()}) == len(parts):
        table.region_names |= {found[1]: found[2] for found in parts.values()}
        table.recode("region", lambda text: parts[text][1] if text in parts else text)
    elif by_name := _codes_by_name(table):
        regions = table.classifications.regions
        table.recode("region", lambda t: t if t in regions else by_name.get(words(t), t))
