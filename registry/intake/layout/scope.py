"""What a file says that it covers, against what it is loaded as."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from registry.domain import frames
from registry.domain.errors import Caution
from registry.domain.kinds import ALL
from registry.intake.parsing import terms
from registry.intake.parsing.text import words
from registry.intake.table import SHEET, Table

_DISEASE = "maladie|pathologie|disease|condition|chapitre|chapter"
_GROUP = (
    "revenu|income|niveau de vie|quintile|decile|diplome|education|nationalite|nationality"
    "|citizenship|race|ethnicity|marital|matrimonial|csp|occupation"
)
_PART_OF_YEAR = "semestre|trimestre|quarter|mois|month|semaine|week"
_FLOWS = ("deaths", "hospital-days")
_YEAR = r"(?:19|20)\d\d"
_DATE = rf"(?<!\d)(?:{_YEAR} \d\d \d\d|\d\d \d\d {_YEAR})(?!\d)"  # most often, that of a download
_SEXES = {"female": "femme|women|female|feminine?", "male": "homme|men|male|masculine?"}


def require_totals(table: Table, dimensions: Collection[str]) -> None:
    """A download of one category, such as foreigners, must not pass for everyone."""
    mapping = table.mapping
    named = {words(name) for name in (*mapping.rename, *mapping.keep, *mapping.sum)}
    for name in dimensions:
        values = frames.distinct(table.rows[name])
        settled = words(name) in named or {"subgroup", "cause"} & set(mapping.set)
        # As in `Total, all months`.
        whole = any(not value or terms.is_total(value.partition(",")[0]) for value in values)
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
        (_DISEASE, flow and "cause" not in table.rows),
        (_GROUP, table.kind.value and "subgroup" not in table.rows),
        (_PART_OF_YEAR, flow),
    ):
        require_totals(table, [name for name in columns if would_be_lost and _has(dimension, name)])


def check_set_values(table: Table, file_name: str) -> None:
    """Last year's command is easily run on this year's file, or the women's on the men's."""
    captions = [*table.titles, *frames.distinct(table.rows[SHEET]), PurePosixPath(file_name).stem]
    for column, named_in in (("year", _years), ("sex", _sexes)):
        if column in table.mapping.set:
            given = table.rows[column].iloc[0]
            said = [caption for caption in captions if named_in(caption)]
            if said and _plain(given) not in {code for each in said for code in named_in(each)}:
                warning = Caution(f'loaded with {column} {given}, yet the file says "{said[0]}".')
                table.notes.append(warning)


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b({pattern})s?\b", words(text)))


def _plain(given: str) -> str:
    return terms.parse_sex(given) if terms.is_sex(given) else given[:4]


def _years(text: str) -> list[str]:
    """From the first that it names to the last."""
    named = re.findall(rf"(?<!\d){_YEAR}(?!\d)", re.sub(_DATE, "", words(text)))
    return [str(year) for year in range(int(min(named)), int(max(named)) + 1)] if named else []


def _sexes(text: str) -> list[str]:
    named = [sex for sex, spellings in _SEXES.items() if _has(spellings, text)]
    return [*named, ALL] if len(named) == len(_SEXES) else named
