"""Ages as records state them: in years, with a unit, or as a band."""

import math
import re
from dataclasses import replace

import numpy as np

from registry.domain.kinds import MAX_AGE
from registry.intake.parsing import lexicon
from registry.intake.parsing.ages import UNKNOWN_AGE, parse_age
from registry.intake.parsing.terms import is_stated
from registry.intake.parsing.text import CellError, attempt, fold, words
from registry.intake.records.batch import Batch
from registry.methods.arrays import Bools, Ints

_PER_YEAR = {"years": 1, "months": 12, "weeks": 365.25 / 7, "days": 365, "hours": 365 * 24}
_UNITS = {word: n for unit, n in _PER_YEAR.items() for word in lexicon.spellings(f"age.{unit}")}
_UNITS |= {"a": 1, "mo": 12, "w": 365.25 / 7, "d": 365, "j": 365, "h": 365 * 24}
_UNITS |= dict.fromkeys(["min", "minute", "minutes", "minuto", "minutos", "minuten"], 365 * 24 * 60)
_AMOUNT = re.compile(r"([0-9]{1,9}(?:[.,][0-9]+)?)(?:e0)? ?([a-z]*)")
_UNKNOWN = (math.nan, math.nan, 1.0)
_CODE = 'If it is a code for "unknown", give --recode age:CODE=unknown'


def stated_ages(batch: Batch, needed: Bools) -> tuple[Ints, Ints]:
    """The first and last completed age that each may have: the same, but for a band.

    Where the dates give the age, the column is not needed, and its codes raise no question.
    """
    ages = np.full((2, len(batch)), UNKNOWN_AGE)
    if "age" in batch and needed.any():
        ages[:, needed] = _ages(replace(batch, cells=batch.cells[needed]))
    return ages[0], ages[1]


def _ages(batch: Batch) -> np.ndarray:
    amount, last, per_year = batch.values("age", _parse_age, _UNKNOWN).T
    if "age_unit" in batch:
        units = _units(batch)
        per_year = np.where(np.isnan(per_year), units, per_year)
    else:
        per_year = np.nan_to_num(per_year, nan=1)
    age = np.floor(amount / per_year)
    batch.impossible(age >= MAX_AGE, "age", "the age is beyond any human age", _CODE)
    possible = age < MAX_AGE
    return np.where(possible, [age, np.where(np.isnan(last), age, last)], UNKNOWN_AGE)


def _parse_age(text: str) -> tuple[float, float, float]:
    """An amount, a band's last age, and the units in a year. NaN for what it does not say."""
    if not is_stated(text):
        return _UNKNOWN
    found = _AMOUNT.fullmatch(fold(text))
    if found and (not found[2] or found[2] in _UNITS):
        return float(found[1].replace(",", ".")), math.nan, _UNITS.get(found[2], math.nan)
    band = attempt(parse_age, text)
    if band is None or band.age < 0:
        raise CellError(text, "is not an age", f"Write it as 85, 20 days or 85-89. {_CODE}")
    return band.age, MAX_AGE if math.isnan(band.age_to) else band.age_to, 1


def _units(batch: Batch) -> np.ndarray:
    """Each record's units in a year. Numbers and M are refused: their meaning varies by office."""
    texts, per_year = batch.cells.age_unit.array, []
    for code, text in enumerate(texts.categories.tolist()):
        per_year.append(_UNITS.get(words(text), math.nan))
        if is_stated(text) and words(text) not in _UNITS:
            shown = text if len(text) <= 2 else "TEXT"
            header = batch.findings.table.headers.get("age_unit", "age_unit")
            remedy = (
                f"Give --recode age_unit:{shown}=years, or months, weeks, days, hours, minutes "
                f'or unknown; if the column is no unit, --sum "{header}"'
            )
            problem = f'"{text}" is not a unit of age' if shown == text else "the cell is no unit"
            batch.reject(texts.codes == code, "age_unit", problem, remedy)
    return np.array(per_year)[texts.codes]
