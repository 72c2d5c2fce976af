"""Wide tables, whose columns are the values of a dimension, become long ones."""

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatch
from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from registry.domain.errors import Fault, listed
from registry.intake.layout.headers import is_rate_for_count, tidy_name, unqualified
from registry.intake.parsing.ages import is_age, parse_age
from registry.intake.parsing.terms import is_sex, is_total, is_unknown, is_year
from registry.intake.parsing.text import CellError
from registry.intake.table import VALUE_HEADER, Table

JOINT = " | "  # between the levels of a header that spans several rows
_ACROSS: dict[str, Callable[[str], bool]] = {
    "sex": lambda text: is_sex(text) or is_unknown(text),
    "year": is_year,
    "age": is_age,
}


def to_long(table: Table) -> None:
    """As the mapping says; failing that, sexes, years or ages across if the value has no column."""
    if wide := table.mapping.wide:
        spare = [name for name in table.columns if tidy_name(table, name) is None]
        melt(table, [c for c in spare if any(fnmatch(c, p) for p in wide.columns)], wide.names)
        return
    dimensions, across = found_across(table, table.columns)
    if "age" in dimensions:
        _reject_unread_ages(table, across, dimensions.index("age"))
    if across:
        melt(table, across, dimensions)
        for dimension in dimensions:
            table.recode(dimension, partial(_label, table, dimension))
        by = " and ".join(dimensions)
        table.notes.append(f"Read {listed(across)} as {table.kind.value} by {by}.")


def found_across(table: Table, headers: list[str]) -> tuple[Sequence[str], list[str]]:
    """The dimensions that the headers run through, one a level, and those headers."""
    named = {tidy_name(table, header) for header in headers}
    if not table.kind.value or table.kind.value in named:
        return (), []
    spare = (header for header in headers if tidy_name(table, header) is None)
    levels = {h: h.split(JOINT) for h in spare if not is_rate_for_count(table, h)}
    free = [dimension for dimension in _ACROSS if dimension not in named]
    for dimensions in (*permutations(free, 2), *permutations(free, 1)):
        across = [
            header
            for header, texts in levels.items()
            if len(texts) == len(dimensions)
            and all(_label(table, *pair) for pair in zip(dimensions, texts, strict=True))
        ]
        # `Total` and `Unknown` fit any dimension, and so show none.
        shown = (
            any(not (is_total(levels[h][i]) or is_unknown(levels[h][i])) for h in across)
            for i in range(len(dimensions))
        )
        if all(shown):
            return dimensions, across
    return (), []


def _reject_unread_ages(table: Table, across: list[str], level: int) -> None:
    """Left aside, an age's column would be a lost band, which bare neighbours would close over."""
    columns = table.columns
    amid = columns[columns.index(across[0]) : columns.index(across[-1])]
    for header in columns:
        if header in across or tidy_name(table, header) or is_rate_for_count(table, header):
            continue
        label = header.split(JOINT, level)[-1].partition(JOINT)[0]
        if header in amid or re.search(r"\d", label):
            try:
                parse_age(label)
            except CellError as error:
                remedy = f"{error.remedy}, or name the columns to take under [wide] in a mapping"
                table.record(Fault(table.file, error.problem, remedy, table.header_row, header))
    table.stop_if_faulty()


def _label(table: Table, dimension: str, header: str) -> str:
    """The value of a dimension in a header such as `Nombre de femmes` or `pop_2020`, or ""."""
    rest = (w for w in unqualified(header).split() if tidy_name(table, w) != table.kind.value)
    # An age's punctuation has a meaning, and it is not to be stripped.
    spellings = [header] if dimension == "age" else [header, " ".join(rest)]
    return next(filter(_ACROSS[dimension], spellings), "")


def melt(table: Table, across: Sequence[str], dimensions: Sequence[str], value: str = "") -> None:
    """One row for each cell of the columns `across`, whose headers are values of `dimensions`."""
    if not across:
        raise table.refusal("no column is left to turn into rows", "Check [wide] in the mapping")
    levels = [header.split(JOINT, len(dimensions) - 1) for header in across]
    for header, found in zip(across, levels, strict=True):
        if len(found) != len(dimensions):
            remedy = "List the columns to take under wide.columns"
            raise table.refusal(f"the header does not give {listed(dimensions)}", remedy, header)

    wide = table.rows
    long = wide.drop(columns=list(across)).take(np.tile(np.arange(len(wide)), len(across)))
    labels = pd.DataFrame(levels, columns=dimensions).assign(**{VALUE_HEADER: across})
    for name, texts in labels.items():
        long[name] = pd.Categorical(texts).repeat(len(wide))
    long[value or table.kind.value] = union_categoricals([wide[header] for header in across])
    table.rows = long.reset_index(drop=True)
