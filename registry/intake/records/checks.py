"""What counts show of their file: parts of years, identifiers, codes taken for ages."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import Fault, InputError, listed
from registry.domain.kinds import PLACE, UNKNOWN
from registry.intake.parsing.ages import UNKNOWN_AGE
from registry.intake.parsing.terms import parse_year
from registry.intake.parsing.text import reads_as
from registry.intake.reading import encodings
from registry.intake.records.tally import AMOUNT, Tally
from registry.intake.table import Table

_ENOUGH = 100  # records, below which chance explains anything
_PER_MONTH = 20  # on average, for one month's few to be no chance
_FULL_DATE = re.compile(
    r"\d{4}[-/.]\d\d[-/.]\d\d.*|\d\d?[-/.]\d\d?[-/.]\d{4}.*|(19|20)\d\d[01]\d[0-3]\d"
)
# One is enough, as in a shifted row. Eight digits alone may be a code.
_SPELT_DATE = re.compile(r"(19|20)\d\d[-/]\d\d[-/]\d\d.*|[0-3]?\d[-/.][0-3]?\d[-/.](19|20)\d\d")
_OLDEST = 115


def check_codes(table: Table, tally: Tally) -> None:
    """A code goes into the registry, and so must not be a person's."""
    for name in ("region", "subgroup", "cause"):
        codes, header = list(tally.codes[name]), table.headers.get(name, name)
        if tally.records >= _ENOUGH and len(codes) > 0.9 * tally.records:
            problem = f"nearly each record has its own {name}, as if it were an identifier"
        elif any(map(_SPELT_DATE.fullmatch, codes)) or (
            any(codes)
            and all(_FULL_DATE.fullmatch(c) for c in codes if c != UNKNOWN)
            and codes != [UNKNOWN]
        ):
            problem = f"it holds dates, which are no {name}"
        else:
            if encodings.WESTERN_NOTE in table.notes:
                encodings.require_western(table.file, "\n".join(codes).encode("cp1252", "replace"))
            continue
        remedy = "Name another column with --rename, or take a wider code with `extract`"
        raise table.refusal(problem, remedy, header)
    males = tally.spellings("sex", "male")
    if "m" in males and len(males) > 1 and "female" not in tally.codes["sex"]:
        problem = "M may be male, or mujer or mulher"
        raise table.refusal(problem, "Give --recode sex:M=female, or =male", table.headers["sex"])


def whole_years(table: Table, tally: Tally, counts: pd.DataFrame) -> pd.DataFrame:
    """The counts of the chosen years. Part of a year is refused: it would pass for the whole."""
    mapping = table.mapping
    months = pd.Series(tally.months).unstack(fill_value=0).reindex(columns=range(13), fill_value=0)
    if chosen := mapping.years or mapping.set.get("year"):
        if not all(reads_as(parse_year, end) for end in chosen.split("-")):
            raise table.refusal(f'"{chosen}" is not a year', "Give --years 2020, or 2018-2020")
        first, last = (parse_year(end) for end in (chosen.split("-") * 2)[:2])
        counts = _within(table, counts, first, last)
        months = months.sort_index().loc[first:last]
    totals, dated = months.sum(axis=1), months.drop(columns=0)
    thin = (totals < totals.max() / 4) & (totals.max() >= _ENOUGH)
    gappy = (dated.mean(axis=1) >= _PER_MONTH) & (dated.min(axis=1) < dated.mean(axis=1) / 5)
    partial, whole = sorted(totals.index[thin | gappy]), sorted(totals.index[~thin & ~gappy])
    cut = "admission_date" in table.headers or "discharge_date" in table.headers
    problem = (
        f"it seems to have only part of {listed(partial)}: few records, or months with hardly any"
    )
    if partial and not mapping.years:
        offered = whole or partial
        span = "-".join(map(str, sorted({offered[0], offered[-1]})))
        remedy = f"Give --years {span} if it has every record of that time; the others are left out"
        if cut and mapping.year_of == "night":
            by_end = "If it lists stays by their end, give --year-of discharge"
            remedy = f"{by_end}; if by their start, --year-of admission. {remedy}"
        raise table.refusal(problem, remedy)
    if partial:
        table.warn(f"{problem}.")
    elif cut and not chosen and totals.max() < _ENOUGH and len(totals) > 1:
        table.warn(f"{listed(whole)} are each taken as whole years; see --years.")
    return counts


def _within(table: Table, counts: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    before, after = counts.year < first, counts.year > last
    if (before | after).all():
        found = listed(frames.distinct(counts.year))
        raise table.refusal(f"its records are of {found}", "Check --years, or --set year")
    if not (before | after).any():
        return counts
    others = counts[before | after]
    amount, years = others[AMOUNT].sum(), listed(frames.distinct(others.year))
    table.note(f"Left out {amount:,.10g} {table.kind.value} of other years: {years}.")
    by_night = table.kind.value == "days" and table.mapping.year_of == "night"
    if by_night and before.any() != after.any() and "year" not in table.headers:
        edge, event = (last, "discharge") if before.any() else (first, "admission")
        problem = f"no stay runs {'past' if before.any() else 'into'} {edge}, which may lack days"
        table.warn(f"{problem}. If stays are listed by {event}, give --year-of {event}.")
    return counts[~before & ~after]


def check_unknowns(table: Table, counts: pd.DataFrame) -> None:
    total, value = counts[AMOUNT].sum(), table.kind.value
    for name in ("region", "sex", "age", "subgroup", "cause"):
        unknown = (counts[name] == (UNKNOWN_AGE if name == "age" else UNKNOWN)).to_numpy()
        amount, shared = counts[AMOUNT].to_numpy() @ unknown, name in ("region", "sex", "age")
        if unknown.all() or (shared and amount > max(total / 2, _ENOUGH)):
            problem = f"the {name} is unknown in most records"
            raise table.refusal(problem, "Check the column, or name another with --rename")
        if amount and (not shared or amount > 0.05 * total):
            fate = {"subgroup": "count in the total only", "cause": "are the cause `unknown`"}
            said = f"{amount:,.10g} of {total:,.10g} {value} have no {name}"
            table.warn(f"{said}, and {fate.get(name, 'are shared out')}.")


def starts_by_fives(tally: Tally, counts: pd.DataFrame) -> list[int]:
    """The first age of each band, if the ages go 0, 1, 5, 10."""
    used = {int(age) for age in counts.age.unique() if age >= 0}
    single = used - {first for first, _ in tally.bands}
    by_fives = len(single) > 3 and all(age % 5 == 0 or age == 1 for age in single)
    return sorted({0, *used}) if by_fives else []


def check_ages(table: Table, tally: Tally, counts: pd.DataFrame) -> None:
    aged = counts.age.to_numpy() >= 0
    ages = np.bincount(counts.age[aged], counts[AMOUNT][aged], _OLDEST + 2)
    if oldest := ages[_OLDEST + 1 :].sum():
        note = f"{oldest:,.10g} {table.kind.value} are at ages over {_OLDEST}"
        table.warn(f"{note}. Check that no date or age is a code for unknown.")
    if tally.records < _ENOUGH or table.mapping.age_bands:
        return
    used, starts = np.flatnonzero(ages), {first for first, _ in tally.bands}
    single = [age for age in used.tolist() if age not in starts]
    if fives := starts_by_fives(tally, counts):
        remedy = f"If each starts a band, give age_bands = {fives} in a mapping"
        raise table.refusal("the ages go by fives", remedy, table.headers.get("age", "age"))
    if "age" in table.headers and len(single) > 3 and used[-1] < 40:
        table.warn(f"no age is over {used[-1]}. If ages are codes, --recode them.")
    for age in (age for age in single if 65 <= age <= _OLDEST and table.kind.value == "deaths"):
        if ages[age] > max(2 * ages[age - 2 : age].max(), 2 * ages[age + 1], 0.01 * ages.sum(), 20):
            remedy = f"If it is a code, give --recode age:{age}={age}+, or =unknown"
            table.warn(f"age {age} has far more deaths than its neighbours. {remedy}.")


def reject_overlaps(tables: Sequence[Table]) -> None:
    """Of two files of records for one place, the second would replace the first, not add to it."""
    places = [table.rows[PLACE].drop_duplicates() for table in tables]
    for i, j in combinations(range(len(tables)), 2):
        if (both := places[j][frames.find(places[j], places[i], PLACE) >= 0]).size:
            place = f"{both.region.iloc[0]} in {both.year.iloc[0]}"
            problem = f"it and {tables[i].file} both have records of {place}"
            remedy = "Join the files into one, so that they are counted together"
            raise InputError([Fault(tables[j].file, problem, remedy)])
