"""Robine's two questions: is healthy life lengthening, and are the years gained healthy?"""

import math
from functools import partial

import pandas as pd

from registry.analysis.courses import Course, courses
from registry.analysis.selection import NoFigures, joined_flags
from registry.analysis.snapshot import Allowed, Snapshot
from registry.domain.kinds import ALL
from registry.methods import trends

_INDICATORS = ("life_expectancy", "evsi_share", "evsi")
_READ = ("life_expectancy", "evsi", "evsi_share")  # in the order of table IV
_WHOLE = ["age", "pooled", "start", "end"]
COLUMNS = [
    *("region", "sex", "subgroup", "measure", *_WHOLE),
    *(f"{code}_{part}" for code in _READ for part in ("start", "end", "change", "se")),
    *("verdict", "flags", "note"),
]


def trend(
    snap: Snapshot,
    *,
    region: Allowed = None,
    sex: Allowed = ALL,
    subgroup: Allowed = ALL,
    measure: Allowed = None,
    age: int | None = None,
    start: int | None = None,
    end: int | None = None,
    pooled: int | None = None,
    public: bool = True,
) -> pd.DataFrame:
    """A row for each population and measure. Where `verdict` is empty, `note` says why."""
    find = partial(
        courses, snap, region=region, sex=sex, subgroup=subgroup, measure=measure, age=age
    )
    try:
        found = list(find(_INDICATORS, pooled=pooled, public=public))
    except NoFigures:
        if measure is not None:
            raise
        found = list(find(["life_expectancy"], pooled=pooled, public=public))
    rows = pd.DataFrame([_read(course, age, start, end) for course in found], columns=COLUMNS)
    return rows.astype(dict.fromkeys(_WHOLE, "Int64"))


def _read(course: Course, age: int | None, start: int | None, end: int | None) -> dict[str, object]:
    row: dict[str, object] = {"age": age, "pooled": course.pooled, "verdict": "", "flags": ""}
    row |= course.key
    try:
        row["age"] = age = course.first_age(start, end) if age is None else age
        span = course.span(age, start, end)
    except NoFigures as reason:
        return row | {"start": start, "end": end, "note": str(reason)}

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
