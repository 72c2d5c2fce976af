"""The trend of a rate, as a percentage change a year."""

import numpy as np
import pandas as pd

from registry.analysis import trend_methods
from registry.analysis.breaks import flagged_breaks, other_breaks
from registry.analysis.selection import NoFigures, joined_flags, of_length, select, top_region
from registry.analysis.snapshot import Allowed, Snapshot
from registry.analysis.spans import comparable
from registry.analysis.time_series import Comparison
from registry.domain.errors import EvsiError
from registry.indicators.catalogue import INDICATORS, family_of

_SERIES = ["indicator", "region", "sex", "subgroup", "measure", "state", "cause", "age"]
_WHOLE = ["age", "pooled", "start", "end", "periods"]
COLUMNS = [
    *(*_SERIES, "pooled", "start", "end", "value_start", "value_end"),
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
    region = top_region(snap) if asked.region is None else asked.region
    place = {"region": region, "sex": asked.sex, "subgroup": asked.subgroup, "age": asked.age}
    rows = select(
        snap,
        indicator=code,
        public=asked.public,
        rounded=False,
        measure=asked.measure,
        cause=cause,
        **place,
    )
    rows = of_length(rows, asked.pooled)
    if asked.age is None:
        rows = rows[rows.age == rows.groupby(_SERIES[:-1]).age.transform("min")]
    found = [
        dict(zip(_SERIES, key, strict=True)) | _read(snap, series, asked, method)
        for key, series in rows.groupby(_SERIES)
    ]
    changes = pd.DataFrame(found, columns=COLUMNS).astype(dict.fromkeys(_WHOLE, "Int64"))
    if asked.public:
        ends, percentages = ["value_start", "value_end"], ["annual_change", "ci_low", "ci_high"]
        changes[ends] = snap.rounded(changes[ends], code)
        changes[percentages] = snap.precision.of_annual_changes(changes[percentages])
    return changes


def _read(snap: Snapshot, rows: pd.DataFrame, asked: Comparison, method: str) -> dict[str, object]:
    pooled = int((rows.year - rows.year_from).iloc[0]) + 1
    blank: dict[str, object] = {"pooled": pooled, "direction": "", "method": "", "flags": ""}
    breaks = flagged_breaks(rows) | other_breaks(snap, rows.indicator.iloc[0], rows)
    given = rows[rows.value.notna()].set_index("year")
    try:
        span = comparable(given.index, pooled, breaks, asked.start, asked.end)
        years = trend_methods.periods_used(method, given.index, span)
    except NoFigures as reason:
        return blank | {"start": asked.start, "end": asked.end, "note": str(reason)}
    used, row = given.loc[years], blank | trend_methods.describe(years, span)
    if (used.value <= 0).any():
        return row | {"note": "A percentage change needs figures above 0. Pool more years."}

    values = used.value.to_numpy()
    logs, errors = np.log(values), trend_methods.errors_of(used, on_a_line=len(years) > 2) / values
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
        "flags": joined_flags(*used["flags"]),
    }
