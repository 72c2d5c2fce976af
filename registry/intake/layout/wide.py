"""Columns that a mapping or a publisher names as the values of a dimension become rows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from registry.domain.errors import listed
from registry.intake.table import VALUE_HEADER, Table

JOINT = " | "  # between the levels of a header that spans several rows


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
