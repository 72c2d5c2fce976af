"""Each year beside the others, and beside the calendar."""

import re
from datetime import date

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.intake.parsing import lexicon, times
from registry.intake.parsing.numbers import numbers_in
from registry.intake.parsing.terms import is_stated
from registry.intake.parsing.text import words
from registry.intake.table import SUMMED, Table

_PARTS = {1: 1, 4: 4, 12: 12, 53: 52, 366: 365}  # the most that a year has, and the fewest
_SHORT = 0.8  # of the lowest neighbour: three quarters fall below it, and a mild year does not
_OTHER_UNIT = 8  # times a neighbour, which no war or epidemic has reached in a whole population
_SAMPLE = 50_000  # rows, which hold every year of the first regions
_SPARSE = 10  # events a month, under which one may well have had none


def keep_whole_years(table: Table) -> None:
    """Three quarters would pass for a year with a quarter fewer events."""
    given = {table.column(name): count for name, count in table.mapping.per_year.items()}
    summed = (name.removeprefix(SUMMED) for name in table.rows if name.startswith(SUMMED))
    parts_of_years = [name for name in summed if _divides_years(table, name)]
    for column in dict.fromkeys([*given, *parts_of_years]):
        source = SUMMED + column if SUMMED + column in table.rows else column
        rows = table.rows[table.where(source, is_stated)]
        parts = rows.groupby("year")[source].nunique()
        whole = given.get(column) or _parts_of_a_year(column, parts.max(), table.texts(source)[0])
        if not (years := list(parts.index[parts < whole])):
            continue
        header = table.headers.get(column, column)
        problem = f"{listed(years)}: fewer than {whole} values of {header}"
        if column in given:
            table.leave_out(table.has("year", *years), problem)
        elif _total(table) < _SPARSE * whole * len(parts):
            table.warn(f"{problem}. Is each year whole?")
        else:
            problem += ", and so only part of a year"
            table.doubt(problem, "part_year", years[-1], header=header, whole=whole)


def _total(table: Table) -> float:
    values = numbers_in(table.texts(table.kind.value), ".")
    return float(np.nansum(values[table.rows[table.kind.value].array.codes]))


def _divides_years(table: Table, column: str) -> bool:
    rule = table.mapping.extract.get("year")
    texts = [column, *table.texts(SUMMED + column)[:1]]
    dated = rule and rule.source not in ("file", "sheet") and table.column(rule.source) == column
    return bool(dated) or any(map(times.is_part_of_year, texts))


def _parts_of_a_year(column: str, most: int, example: str) -> int:
    if most == 2 and re.search(r"\bhalf|semest|\d ?[sh][12]$", words(f"{column} {example}")):
        return 2
    named = {"age.months": 12, "age.weeks": 52}
    most = max([most, *(count for key, count in named.items() if lexicon.mentions(column, key))])
    return next((fewest for limit, fewest in _PARTS.items() if most <= limit), 365)


def check_calendar(table: Table) -> None:
    """Only a projection lies in the future. A stock of 1 January may be estimated a year ahead."""
    today, last = date.today().year, int(table.values("year").max())
    if last > today + (table.kind.name == "population"):
        table.warn(f"it runs to {last}, and so is a projection, yet is stored as observed.")
    elif last == today and table.kind.additive and "cause" in table.kind.parts:
        table.warn(f"{last} is not over, yet its {table.kind.value} are stored as a whole year's.")


def check_neighbours(table: Table) -> None:
    """Asks of a year far below all its neighbours, or in another unit. Warns of one far above."""
    counts, value = _comparable(table), table.kind.value
    totals = counts.sum()
    for year, total in totals.items():
        near = totals[(abs(totals.index - year) <= 3) & (totals.index != year)]
        if not len(near) or _SHORT * near.min() <= total <= 1.5 * near.max():
            continue
        other = (near - total).abs().idxmin()
        # A missing quarter lowers every cell alike. Cells that merely scatter show nothing.
        share = total / max(near[other], 1)
        scatter = np.square(counts[year] - share * counts[other]).sum() / max(share, 1) ** 2
        if abs(total - near[other]) < 6 * max(scatter, total, near[other]) ** 0.5:
            continue
        problem = f"the {value} of {year} are {share:.1%} of those of {other}, at the same ages"
        at_an_end = year in totals.index[[0, -1]]
        steady = value == "deaths" or (value == "days" and at_an_end)  # hospitals emptied in 2020
        short = share < 1 and len(near) > 1 and steady
        if short or not 1 / _OTHER_UNIT < share < _OTHER_UNIT:
            table.doubt(problem, "odd_year", year, year=str(year))
        else:
            table.warn(f"{problem}.")
        if table.faults:
            return
    if len(totals) > 2:
        table.agree("No year is far below its neighbours, or in another unit.")


def _comparable(table: Table) -> pd.DataFrame:
    """The counts of all causes, a column a year, at the places and ages that all years have."""
    rows = table.rows[:_SAMPLE]
    yearly = rows.year.nunique() > 1 and (rows.year_from == rows.year).all()
    if not (table.kind.additive and yearly) or table.mapping.records:  # they show their months
        return pd.DataFrame()
    if "cause" in rows and not (whole := rows.cause == ALL).all():
        rows = rows[whole | (table.mapping.complete and not whole.any())]
    cell, first = frames.groups(rows, ["region", "sex", "subgroup", "age", "age_to"])
    year, years = pd.factorize(rows.year.to_numpy(), sort=True)
    at, size = cell * len(years) + year, len(first) * len(years)
    sums = np.bincount(at, rows[table.kind.value].to_numpy(), size)
    sums = np.where(np.bincount(at, minlength=size), sums, np.nan)
    return pd.DataFrame(sums.reshape(len(first), len(years)), columns=years).dropna()
