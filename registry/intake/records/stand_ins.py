"""Dates and lengths of stay that stand in for unknown ones, and so stand out from the others."""

import numpy as np

from registry.domain.errors import counted
from registry.intake.records.batch import Batch, Findings
from registry.intake.records.dates import FIRST_YEAR, LAST_YEAR, Dates
from registry.methods.arrays import Floats, Ints

_GRID = (LAST_YEAR + 1 - FIRST_YEAR, 12, 31)
# In the grid: the days of the week around, and the same day a month, a year or two years away.
# So a file in which each year has many births on 1 January is not remarked on.
_NEAR = np.outer([-1, 1], [*range(1, 8), 31, 372, 744]).ravel()
_FEWEST, _ONE_PATIENT = 8, 400  # records; the birth date of one who is often admitted is private


def count_dates(batch: Batch, name: str, dates: Dates) -> None:
    place = ((dates.year - FIRST_YEAR) * 12 + dates.month - 1) * 31 + dates.day - 1
    _count(batch.findings, name, place[dates.day > 0])


def count_lengths(batch: Batch, days: Floats) -> None:
    _count(batch.findings, "days", days[days > 0].astype(np.int64))
    longest = (days.max(), int(batch.cells.index[days.argmax()]))
    batch.findings.longest = max(batch.findings.longest, longest)


def _count(findings: Findings, name: str, places: Ints) -> None:
    counts = np.bincount(places, minlength=np.prod(_GRID))
    findings.histograms[name] = findings.histograms.get(name, 0) + counts


def check(findings: Findings) -> None:
    for name, counts in findings.histograms.items():
        (_check_lengths if name == "days" else _check_dates)(findings, name, counts)


def _check_dates(findings: Findings, name: str, counts: Ints) -> None:
    """Warns of a date that has over five times the records of any date near it."""
    places = np.flatnonzero(counts >= _FEWEST)
    usual = counts.take(places[:, None] + _NEAR, mode="wrap").max(axis=1)
    heaped = counts[places] > 5 * (usual + 1)
    if name == "birth_date" and findings.table.kind.value == "days":
        heaped &= (places % 372 == 0) | (counts[places] > _ONE_PATIENT)
    for place in sorted(places[heaped], key=lambda place: -counts[place])[:3]:
        year, month, day = np.unravel_index(place, _GRID)
        date = f"{year + FIRST_YEAR}-{month + 1:02}-{day + 1:02}"
        problem = f"{counts[place]:,} records share the {name} {date}, far more than chance allows"
        findings.query(problem, "records_shared_date", name, date, day=date)


def _check_lengths(findings: Findings, name: str, counts: Ints) -> None:
    """Warns of a few stays, four times as long as any other, that have 5% of the days."""
    lengths = np.flatnonzero(counts)
    days = counts * np.arange(len(counts))
    for usual in lengths[:-1][lengths[1:] > np.maximum(4 * lengths[:-1], 90)]:
        stays, share = counts[usual + 1 :].sum(), days[usual + 1 :].sum() / days.sum()
        if stays <= counts.sum() / 5 and share >= 0.05:
            problem = f"{share:.0%} of the days are in {counted(stays, 'stay')} far longer than any"
            problem += f" other, as in row {findings.longest[1]}"
            limit = max(4 * int(usual), 90)
            findings.query(problem, "records_long_stay", name, limit, limit=limit)
            return
