"""Ratios that extend a survey to the young and the old whom it leaves out."""

import numpy as np

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import band_label
from registry.intake.bands.unknowns import leave_out_unplaced
from registry.intake.table import Table
from registry.intake.values import codes
from registry.intake.values.cells import in_place

HIGHEST = 3  # above it, a ratio is more likely a percentage


def tidy_ratios(table: Table) -> None:
    """Each slice has bands from age 0, or bands up to an open one, or both, with a gap between."""
    table.leave_out(table.rows.ratio.isna(), "no ratio, as at the ages surveyed")
    leave_out_unplaced(table)
    table.stop_if_faulty()
    table.stop_if_empty()
    key = table.kind.slice_key
    codes.reject_repeats(table, [*key, "age"])
    table.rows = rows = frames.in_order(table.rows, [*key, "age"])
    table.reject(
        (rows.ratio == 0) | (rows.ratio > HIGHEST),
        "ratio",
        lambda row: f"{row.ratio:g} cannot be a ratio of two shares of healthy people",
        "Give a number near 1, such as 0.82; for percentages, --multiply 0.01",
    )

    place, _ = frames.groups(rows, key)
    end = (rows.age_to + 1).fillna(np.inf)
    expected = end.groupby(place).shift(fill_value=0)
    table.reject(
        rows.age < expected, "age", "it overlaps the band before", "Give each age one band"
    )
    gaps = (rows.age > expected).groupby(place).cumsum()
    is_last = np.append(place[1:] != place[:-1], True)
    table.reject(
        is_last & (gaps != rows.age_to.isna()),
        "age",
        in_place("the ratios must leave one stretch of ages to the survey"),
        "Give bands from age 0 up to the survey, or from its end to an open band, as in 85-89, 90+",
    )
    bands = rows.drop_duplicates(["age", "age_to"]).sort_values("age")
    labels = listed(list(map(band_label, bands.age, bands.age_to)))
    table.note(f"At ages {labels}, these ratios take the place of the survey.")
