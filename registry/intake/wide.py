"""Wide tables, whose columns are the values of a dimension, become long ones."""

import re
from collections.abc import Callable, Sequence
from fnmatch import fnmatch

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from registry.domain.errors import listed
from registry.intake.headers import tidy_name
from registry.intake.parsing.ages import is_age
from registry.intake.parsing.terms import is_sex
from registry.intake.table import VALUE_HEADER, Table

JOINT = " | "  # between the levels of a header that spans several rows
_ACROSS: dict[str, Callable[[str], object]] = {
    "sex": is_sex,
    "year": re.compile(r"[12]\d{3}").fullmatch,
    "age": is_age,
}


def to_long(table: Table) -> None:
    """As the mapping says; failing that, sexes, years or ages across if the value has no column."""
    spare = [name for name in table.columns if tidy_name(table, name) is None]
    named = {tidy_name(table, name) for name in table.columns}
    if wide := table.mapping.wide:
        melt(table, [c for c in spare if any(fnmatch(c, p) for p in wide.columns)], wide.names)
    elif table.kind.value and table.kind.value not in named:
        for dimension, test in _ACROSS.items():
            if dimension not in named and len(across := [c for c in spare if test(c)]) > 1:
                melt(table, across, [dimension])
                table.notes.append(f"Read {listed(across)} as {table.kind.value} by {dimension}.")
                return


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
