"""The trend of a rate, as a percentage change a year."""

from dataclasses import replace

import numpy as np
import pandas as pd

from registry.analysis import trend_methods
from registry.analysis.breaks import breaks_in
from registry.analysis.selection import NoFigures, of_length, select
from registry.analysis.snapshot import SERIES, Allowed, Snapshot
from registry.analysis.time_series import Comparison, TimeSeries, grouped
from registry.domain.errors import EvsiError
from registry.indicators.catalogue import INDICATORS, family_of

_WHOLE = ["age", "pooled", "start", "end", "periods"]
COLUMNS = [
    *(*SERIES, "pooled", "start", "end", "value_start", "value_end"),
    *("annual_change", "ci_low", "ci_high", "direction", "method", "periods", "flags", "note"),
]


def annual_change(
    snap: Snapshot,
    code: str,
    asked: Comparison,
    method: str = trend_methods.ENDPOINTS,
    cause: Allowed = None,
) -> pd.DataFrame:
    """A row for each series, by default at its first age. `note` says why one has no change."""
    trend_methods.require_method(method)
    snap.require_fresh()
    if family_of(code).by_wave or INDICATORS[code].modelled:
        raise EvsiError(
            f"{code} comes from a model, whose periods are not independent observations, so its "
            "trend is not tested. `evsi series` lists its figures."
        )
    filters = {**asked.population(snap), "age": asked.age, "measure": asked.measure, "cause": cause}
    rows = select(snap, indicator=code, public=asked.public, rounded=False, **filters)
    rows = of_length(rows, asked.pooled)
    if asked.age is None:
        rows = rows[
            rows.age == rows.groupby([n for n in SERIES if n != "age"]).age.transform("min")
        ]
    found = [
        _change(TimeSeries(key, [code], alike, breaks_in(snap, code, alike)), asked, method)
        for key, alike in grouped(rows, SERIES)
    ]
    changes = pd.DataFrame(found, columns=COLUMNS).astype(dict.fromkeys(_WHOLE, "Int64"))
    if asked.public:
        ends, percentages = ["value_start", "value_end"], ["annual_change", "ci_low", "ci_high"]
        changes[ends] = snap.rounded(changes[ends], code)
        changes[percentages] = snap.precision.of_annual_changes(changes[percentages])
    return changes


def _change(series: TimeSeries, asked: Comparison, method: str) -> dict[str, object]:
    row = {**series.key, "pooled": series.pooled, "direction": "", "method": "", "flags": ""}
    age = series.rows[0].age
    try:
        span = series.span(replace(asked, age=age))
        years = trend_methods.periods_used(method, series.years(age), span)
    except NoFigures as reason:
        return row | {"start": asked.start, "end": asked.end, "note": str(reason)}
    used = series.over(years, series.key["indicator"], age)
    row |= trend_methods.describe(years, span, used)
    values = np.array([each.value for each in used])
    if (values <= 0).any():
        note = "A percentage change needs figures above 0. Pool more years."
        return row | {"flags": "", "note": note}

    logs, errors = np.log(values), trend_methods.errors_of(used) / values
    move = trend_methods.move(np.array(years, float), logs, errors)
    limits = move.change + np.array([0, -move.margin, move.margin])
    change, low, high = 100 * np.expm1(limits / (years[-1] - years[0]))
    low, high = (low, high) if np.isfinite(move.margin) else (np.nan, np.nan)
    direction = {1: "up", -1: "down", 0: "inconclusive"}[move.direction]
    return row | {
        "value_start": np.exp(move.start),
        "value_end": np.exp(move.end),
        "annual_change": change,
        "ci_low": low,
        "ci_high": high,
        "direction": direction if move.is_tested else "",
    }
