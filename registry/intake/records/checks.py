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
from registry.intake.parsing.text import fold, reads_as
from registry.intake.reading import encodings
from registry.intake.records.batch import Findings
from registry.intake.records.tally import AMOUNT, Tally
from registry.intake.table import Table

_ENOUGH = 100  # records, below which chance explains anything
_PER_MONTH = 20  # on average, for one month's few to be no chance
_SPELT_DATE = re.compile(r"(19|20)\d\d[-/]\d\d[-/]\d\d.*|[0-3]?\d[-/.][0-3]?\d[-/.](19|20)\d\d.*")
_MAYBE_DATE = re.compile(r"(19|20)\d\d\.?[01]\d\.?[0-3]\d( .*)?")  # or a code
_OLDEST = 115
_FIVES = list(range(0, _OLDEST + 1, 5))


def check_codes(findings: Findings, tally: Tally) -> None:
    """A code goes into the registry, and so must not be a person's."""
    table = findings.table
    for name in ("region", "subgroup", "cause"):
        codes, header = tally.codes[name].keys() - {UNKNOWN}, table.headers.get(name, name)
        remedy = findings.advice("records_wrong_column", name)
        if tally.records >= _ENOUGH and len(codes) > 0.9 * tally.records:
            problem = f"nearly each record has its own {name}, as if it were an identifier"
            raise table.refusal(problem, remedy, header)
        # One spelt date is enough, as in a shifted row.
        if codes and (any(map(_SPELT_DATE.match, codes)) or all(map(_MAYBE_DATE.fullmatch, codes))):
            raise table.refusal(f"it holds dates, which are no {name}", remedy, header)
        if encodings.WESTERN_NOTE in table.notes:
            text = "\n".join(tally.codes[name])
            encodings.require_western(table.file, text.encode("cp1252", "replace"))
    male = tally.codes["sex"].get("male")
    males = {fold(text) for text, code in findings.parsed["sex"].items() if code == male}
    if "m" in males and len(males) > 1 and "female" not in tally.codes["sex"]:
        problem, remedy = "M may be male, or mujer or mulher", findings.advice("records_sex_m", "")
        raise table.refusal(problem, remedy, table.headers["sex"])


def whole_years(findings: Findings, tally: Tally, counts: pd.DataFrame) -> pd.DataFrame:
    """The counts of the chosen years. Part of a year is refused: it would pass for the whole."""
    table, mapping = findings.table, findings.table.mapping
    cut = "admission_date" in table.headers or "discharge_date" in table.headers
    by_night = cut and mapping.year_of == "night"
    months = pd.Series(tally.months).unstack(fill_value=0).reindex(columns=range(13), fill_value=0)
    if chosen := mapping.years or mapping.set.get("year"):
        if not all(reads_as(parse_year, end) for end in chosen.split("-")):
            remedy = findings.advice("records_other_years", "year", span=_span(months.index))
            raise table.refusal(f'"{chosen}" is not a year', remedy)
        first, last = (parse_year(end) for end in (chosen.split("-") * 2)[:2])
        counts = _within(findings, counts, first, last, by_night)
        months = months.sort_index().loc[first:last]
    totals, dated = months.sum(axis=1), months.drop(columns=0)
    thin = (totals < totals.max() / 4) & (totals.max() >= _ENOUGH)
    gappy = (dated.mean(axis=1) >= _PER_MONTH) & (dated.min(axis=1) < dated.mean(axis=1) / 5)
    partial, whole = sorted(totals.index[thin | gappy]), sorted(totals.index[~thin & ~gappy])
    problem = f"it seems to have only part of {listed(partial)}: few records, or thin months"
    if partial and not mapping.years:
        span, complete = _span(totals.index), whole and _span(whole)
        facts = {"by_night": by_night, "span": span, "whole": complete != span and complete}
        hint = "Part of a year, or a sample, would give rates that are too low"
        remedy = findings.advice("records_part_year", "year", hint=hint, **facts)
        raise table.refusal(problem, remedy)
    # Too few records to be sure, but chance would hardly leave so many months empty.
    bunched = (dated > 0).mean(axis=1) ** dated.sum(axis=1) < 1e-6
    if partial:
        table.warn(f"{problem}.")
    elif bunched.any() or (cut and not chosen and totals.max() < _ENOUGH and len(totals) > 1):
        problem = f"the records are taken as the whole of {listed(whole)}, but may be only a part"
        findings.query(problem, "records_few_years", "year", _span(whole))
    return counts


def _span(years: Sequence[int]) -> str:
    return "-".join(map(str, sorted({min(years), max(years)})))


def _within(
    findings: Findings, counts: pd.DataFrame, first: int, last: int, by_night: bool
) -> pd.DataFrame:
    table, before, after = findings.table, counts.year < first, counts.year > last
    others = counts[before | after]
    if not (years := frames.distinct(others.year)):
        return counts
    if len(others) == len(counts):
        remedy = findings.advice("records_other_years", "year", span=_span(years))
        raise table.refusal(f"its records are of {listed(years)}", remedy)
    amount = f"{others[AMOUNT].sum():,.10g} {table.kind.value}"
    table.note(f"Left out {amount} of other years: {listed(years)}.")
    if by_night and before.any() != after.any():
        edge, event = (last, "discharge") if before.any() else (first, "admission")
        problem = f"no stay runs {'past' if before.any() else 'into'} {edge}, which may lack days"
        findings.query(problem, "records_edge_year", "year", edge, event=event)
    return counts[~before & ~after]


def check_unknowns(findings: Findings, counts: pd.DataFrame) -> None:
    table, total = findings.table, counts[AMOUNT].sum()
    fates = {"subgroup": "count in the total only", "cause": "are the cause `unknown`"}
    for name in ("region", "sex", "age", *fates):
        unknown = (counts[name] == (UNKNOWN_AGE if name == "age" else UNKNOWN)).to_numpy()
        amount, shared = counts[AMOUNT].to_numpy() @ unknown, name not in fates
        if unknown.all() or (shared and amount > max(total / 2, _ENOUGH)):
            remedy = findings.advice("records_wrong_column", name)
            raise table.refusal(f"the {name} is unknown in most records", remedy)
        if amount and (not shared or amount > 0.05 * total):
            said = f"{amount:,.10g} of {total:,.10g} {table.kind.value} have no {name}"
            table.warn(f"{said}, and {fates.get(name, 'are shared out')}.")


def starts_by_fives(tally: Tally, counts: pd.DataFrame) -> list[int]:
    """The first age of each band, if the ages go 0, 1, 5, 10."""
    used = {int(age) for age in counts.age.unique() if age >= 0}
    single = used - {first for first, _ in tally.bands}
    by_fives = len(single) > 3 and all(age % 5 == 0 or age == 1 for age in single)
    return sorted({0, *used}) if by_fives else []


def check_ages(findings: Findings, tally: Tally, counts: pd.DataFrame) -> None:
    table, aged = findings.table, counts.age.to_numpy() >= 0
    ages = np.bincount(counts.age[aged], counts[AMOUNT][aged], _OLDEST + 2)
    if oldest := ages[_OLDEST + 1 :].sum():
        note = f"{oldest:,.10g} {table.kind.value} are at ages over {_OLDEST}"
        table.warn(f"{note}. Check that no date or age is a code for unknown.")
    if tally.records < _ENOUGH or table.mapping.age_bands:
        return
    starts = {first for first, _ in tally.bands}
    single = [age for age in np.flatnonzero(ages).tolist() if age not in starts]
    if fives := starts_by_fives(tally, counts):
        table.doubt("the ages go by fives", "records_fives", fives=fives)
    codes = [age for age in np.flatnonzero(ages).tolist() if age not in (98, 99)]  # for unknown
    if "age" in table.headers and len(single) > 3 and (last := codes[-1]) < 40:
        facts: dict[str, object] = {"last": last, "zero": codes[0] == 0}
        for name, firsts in (("fives", _FIVES), ("abridged", [0, 1, *_FIVES[1:]])):
            if last <= len(firsts) and codes[0]:
                facts |= {name: firsts[:last], f"{name}_end": firsts[last - 1]}
        problem = f"the ages stop at {last}, as codes of age groups would"
        findings.query(problem, "records_age_groups", "age", "", **facts)
    for age in (age for age in single if 65 <= age <= _OLDEST and table.kind.value == "deaths"):
        if ages[age] > max(2 * ages[age - 2 : age].max(), 2 * ages[age + 1], 0.01 * ages.sum(), 20):
            problem = f"age {age} has far more deaths than its neighbours"
            findings.query(problem, "records_age_heap", "age", age, age=str(age))


def reject_overlaps(tables: Sequence[Table]) -> None:
    """Of two files of records for one place, the second would replace the first, not add to it."""
    places = [table.rows[PLACE].drop_duplicates() for table in tables]
    for i, j in combinations(range(len(tables)), 2):
        if (both := places[j][frames.find(places[j], places[i], PLACE) >= 0]).size:
            place = f"{both.region.iloc[0]} in {both.year.iloc[0]}"
            problem = f"it and {tables[i].file} both have records of {place}"
            remedy = "Join the files into one, so that they are counted together"
            raise InputError([Fault(tables[j].file, problem, remedy)])
