"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

import math

import pandas as pd

from registry.analysis.courses import Comparison, Course, courses
from registry.analysis.selection import NoFigures, joined_flags
from registry.analysis.snapshot import Snapshot
from registry.methods import trends

_INDICATORS = ("life_expectancy", "evsi_share", "evsi")
_READ = ("life_expectancy", "evsi", "evsi_share")  # in the order of table IV
_WHOLE = ["age", "pooled", "start", "end"]
COLUMNS = [
    *("region", "sex", "subgroup", "measure", *_WHOLE),
    *(f"{code}_{part}" for code in _READ for part in ("start", "end", "change", "se")),
    *("verdict", "flags", "note"),
]


def trend(snap: Snapshot, asked: Comparison) -> pd.DataFrame:
    """A row for each population and measure. Where `verdict` is empty, `note` says why."""
    try:
        found = list(courses(snap, _INDICATORS, asked))
    except NoFigures:
        if asked.measure is not None:
            raise
        found = list(courses(snap, ["life_expectancy"], asked))
    rows = pd.DataFrame([_read(course, asked) for course in found], columns=COLUMNS)
    return rows.astype(dict.fromkeys(_WHOLE, "Int64"))


def _read(course: Course, asked: Comparison) -> dict[str, object]:
    row: dict[str, object] = {"age": asked.age, "pooled": course.pooled, "verdict": "", "flags": ""}
    row |= course.key
    try:
        row["age"] = age = course.age(asked)
        span = course.span(asked)
    except NoFigures as reason:
        return row | {"start": asked.start, "end": asked.end, "note": str(reason)}

    moves, flags = [], []
    for code in (code for code in _READ if code in course.indicators):
        first, last = (course.of(code, year).loc[age] for year in (span.start, span.end))
        change, se = last.value - first.value, math.hypot(first.se, last.se)
        parts = {"start": first.value, "end": last.value, "change": change, "se": se}
        row |= {f"{code}_{part}": value for part, value in parts.items()}
        moves.append(trends.direction(change, se))
        flags += [first["flags"], last["flags"]]
    row |= {"start": span.start, "end": span.end, "flags": joined_flags(*flags), "note": span.note}
    if not course.measure:
        return row | {"note": f"A verdict needs EVSI: load a prevalence. {span.note}".strip()}
    return row | {"verdict": trends.verdict(*moves)}
