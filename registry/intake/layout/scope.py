"""What a file says that it covers, against what it is loaded as."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from registry.domain.errors import Caution
from registry.domain.kinds import ALL, SEXES
from registry.intake.layout.headers import figure_named, hinted
from registry.intake.parsing import lexicon, terms
from registry.intake.parsing.text import words
from registry.intake.table import SHEET, Table

_FLOWS = ("deaths", "hospital-days")
_YEAR = r"(?:19|20)\d\d"
_DATE = rf"(?<!\d)(?:{_YEAR} \d\d \d\d|\d\d \d\d {_YEAR})(?!\d)"  # most often, that of a download


def require_totals(table: Table, dimensions: Collection[str]) -> None:
    """A download of one category, such as foreigners, must not pass for everyone."""
    mapping = table.mapping
    named = mapping.columns_in("rename", "keep", "sum")
    for name in dimensions:
        values = table.distinct(name)
        settled = words(name) in named or {"subgroup", "cause"} & set(mapping.set)
        # As in `Total, all months`.
        whole = any(not value or terms.reads_as_total(value.partition(",")[0]) for value in values)
        if len(values) == 1 and not whole and not settled:
            remedy = (
                "Download the total, or give --set subgroup=NAME or --set cause=NAME; "
                "delete the column if it is only a remark"
            )
            raise table.refusal(f'every row is limited to "{values[0]}"', remedy, name)


def check_unused(table: Table, columns: Collection[str]) -> None:
    """In a table of no known layout, only its name tells a dimension from a remark."""
    flow = table.kind.name in _FLOWS
    for dimension, would_be_lost in (
        ("columns.disease", flow and "cause" not in table.rows),
        ("columns.group", table.kind.value and "subgroup" not in table.rows),
        ("time.part_of_year", flow),
    ):
        require_totals(table, [name for name in columns if would_be_lost and _has(dimension, name)])


def check_set_values(table: Table, file_name: str) -> None:
    """Last year's command is easily run on this year's file, or the women's on the men's."""
    if not table.mapping.set:
        return
    captions = [*table.titles, *table.distinct(SHEET), PurePosixPath(file_name).stem]
    alone = (table.texts(n) for n in table.spare_columns if hinted(n, "year", "sex"))
    captions += [texts[0] for texts in alone if len(texts) == 1]
    for column, named_in in (("year", _years), ("sex", _sexes)):
        if column in table.mapping.set:
            given = table.rows[column].iloc[0]
            said = [caption for caption in captions if named_in(caption)]
            if said and _plain(given) not in {code for each in said for code in named_in(each)}:
                warning = Caution(f'loaded with {column} {given}, yet the file says "{said[0]}".')
                table.note(warning)


def check_subject(table: Table) -> None:
    """Where no header names the figures, a title may speak of others than the kind's."""
    value = table.kind.value
    if table.by_content and table.kind.additive:
        headings = [text for text in table.headings(value) if text != value]
        named = {figure_named(table, text): text for text in (*table.titles, *headings)}
        titled = any(lexicon.mentions(text, f"figures.{value}") for text in table.titles)
        if (
            value not in named
            and not titled
            and (others := [named[name] for name in named if name])
        ):
            table.warn(f'loaded as {value}, yet the file says "{others[0]}".')


def _has(key: str, text: str) -> bool:
    return bool(re.search(rf"\b({lexicon.any_of(key)})s?\b", words(text)))


def _plain(given: str) -> str:
    return terms.parse_sex(given) if terms.is_sex(given) else given[:4]


def _years(text: str) -> list[str]:
    """The years from the first that a text names to the last."""
    named = re.findall(rf"(?<!\d){_YEAR}(?!\d)", re.sub(_DATE, "", words(text)))
    return [str(year) for year in range(int(min(named)), int(max(named)) + 1)] if named else []


def _sexes(text: str) -> list[str]:
    found = {sex: lexicon.pattern(sex).findall(words(text)) for sex in SEXES}
    named = [sex for sex in SEXES if any(len(word) > 2 and word != "man" for word in found[sex])]
    return [*named, ALL] if len(named) == len(SEXES) else named
