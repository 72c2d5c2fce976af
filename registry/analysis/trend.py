"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

from itertools import product

import numpy as np
import pandas as pd

from registry.analysis import trend_methods
from registry.analysis.selection import NoFigures
from registry.analysis.snapshot import Snapshot
from registry.analysis.time_series import Comparison, TimeSeries, time_series
from registry.methods import trends

_INDICATORS = ("life_expectancy", "evsi_share", "evsi")
_READ = ("life_expectancy", "evsi", "evsi_share")  # in the order of table IV
_WHOLE = ["age", "pooled", "start", "end"]
_OF_THE_CHANGE = ("change", "low", "high")
COLUMNS = [
    *("region", "sex", "subgroup", "measure", *_WHOLE),
    *(f"{code}_{part}" for code in _READ for part in ("start", "end", "change", "se")),
    *("verdict", "flags", "note", "method", "periods"),
    *(f"{code}_{limit}" for code in _READ for limit in ("low", "high")),
]


def trend(snap: Snapshot, asked: Comparison, method: str = trend_methods.ENDPOINTS) -> pd.DataFrame:
    """A row for each population and measure. Where `verdict` is empty, `note` says why."""
    trend_methods.require_method(method)
    try:
        found = list(time_series(snap, _INDICATORS, asked))
    except NoFigures:
        if asked.measure is not None:
            raise
        found = list(time_series(snap, ["life_expectancy"], asked))
    rows = pd.DataFrame([_verdict(series, asked, method) for series in found], columns=COLUMNS)
    if asked.public:
        for code, part in product(_READ, ("start", "end", "se", *_OF_THE_CHANGE)):
            name = f"{code}_{part}"
            rows[name] = snap.rounded(rows[name], code, difference=part in _OF_THE_CHANGE)
    return rows.astype(dict.fromkeys([*_WHOLE, "periods"], "Int64"))


def _verdict(series: TimeSeries, asked: Comparison, method: str) -> dict[str, object]:
    row: dict[str, object] = {"age": asked.age, "pooled": series.pooled, **series.key}
    row |= {"verdict": "", "flags": "", "method": ""}
    try:
        row["age"] = age = series.age(asked)
        span = series.span(asked)
        years = trend_methods.periods_used(method, series.years(age), span)
    except NoFigures as reason:
        return row | {"start": asked.start, "end": asked.end, "note": str(reason)}

    moves, used = [], []
    for code in (code for code in _READ if code in series.indicators):
        rows = series.over(years, code, age)
        values, errors = np.array([each.value for each in rows]), trend_methods.errors_of(rows)
        move = trend_methods.move(np.array(years, float), values, errors)
        parts = {"start": move.start, "end": move.end, "change": move.change, "se": move.se}
        parts |= {"low": move.change - move.margin, "high": move.change + move.margin}
        row |= {f"{code}_{part}": value for part, value in parts.items() if np.isfinite(value)}
        moves.append(move)
        used += rows
    row |= trend_methods.describe(years, span, used)
    if not series.key["measure"]:
        return row | {"note": f"A verdict needs EVSI: load a prevalence. {span.note}".strip()}
    return row | {"verdict": trends.verdict(*moves)}
