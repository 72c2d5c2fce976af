"""Files that declare standard populations."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import band_label
from registry.domain.standards import SHIPPED
from registry.intake.parsing import terms
from registry.intake.parsing.ages import ALL_AGES, parse_age
from registry.intake.table import Table
from registry.intake.values import cells, codes
from registry.intake.values.figures import parse_figures

_ROUNDING = 1e-3  # of a total, printed beside rounded weights


def tidy_standards(table: Table) -> pd.DataFrame:
    """A row for each band. A standard's bands leave no gap, and the last is open."""
    cells.parse_text(table, "standard", terms.parse_code)
    cells.parse_ages(table, parse_age)
    parse_figures(table)
    table.reject(~(table.rows.weight > 0), "weight", "a weight is needed", "Give one above 0")
    table.stop_if_faulty()
    codes.reject_lookalikes(table, "standard", [*SHIPPED, *table.classifications.standards])
    codes.reject_repeats(table, ["standard", "age"])
    _leave_out_totals(table)
    table.rows = frames.in_order(table.rows, ["standard", "age"])
    _check_bands(table)
    table.stop_if_faulty()
    _leave_out_shipped(table)
    table.stop_if_faulty()
    table.stop_if_empty()
    loaded = table.distinct("standard")
    table.note(f"To use it: `evsi settings rates.standard={loaded[0]}`.")
    return table.rows


def _leave_out_totals(table: Table) -> None:
    rows = table.rows
    total = rows.age == ALL_AGES
    parts = rows.weight.mask(total, 0).groupby(rows.standard).transform("sum")
    table.reject(
        total & ~np.isclose(rows.weight, parts, rtol=_ROUNDING),
        "weight",
        "this total is not the sum of the bands",
        "Correct the weights, or add the band that is missing",
    )
    table.leave_out(total, "totals of the weights")


def _check_bands(table: Table) -> None:
    """Ages given as numbers alone are the starts of bands, the last of which is open."""
    rows = table.rows
    following = rows.groupby("standard").age.shift(-1)
    starts_only = rows[cells.BARE].groupby(rows.standard).transform("all")
    last = rows.age_to.mask(starts_only, following - 1)
    table.reject(rows.age < 0, "age", "a weight needs a known age", "Write it as 0, 1-4 or 85+")
    table.reject(
        following.notna() & (last + 1 != following),
        "age",
        lambda row: f"the next band does not start where {band_label(row.age, row.age_to)} ends",
        "Give each age to one band, and leave none out",
    )
    table.reject(
        following.isna() & last.notna(), "age", "the last band is not open", "Write it as 85+"
    )


def _leave_out_shipped(table: Table) -> None:
    """A shipped name means the same weights in every registry."""
    for code, rows in table.rows[table.has("standard", *SHIPPED)].groupby("standard"):
        shipped = SHIPPED[str(code)]
        if (tuple(rows.age), tuple(rows.weight)) != (shipped.ages, shipped.weights):
            problem = f'"{code}" is shipped, with other bands or weights'
            table.reject(rows.head(1), "standard", problem, "Give yours another name")
    table.leave_out(table.has("standard", *SHIPPED), "standards that are shipped already")
