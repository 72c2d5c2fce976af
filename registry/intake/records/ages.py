"""Ages as records state them: in years, with a unit, as a band, or as a code for one of those."""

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

_PER_YEAR = {"age.years": 1, "age.months": 12, "age.weeks": 365.25 / 7, "age.days": 365}
_PER_YEAR |= {"age.hours": 365 * 24, "record_words.minutes": 365 * 24 * 60}
_UNITS = {word: n for key, n in _PER_YEAR.items() for word in lexicon.spellings(key)}
_UNITS |= {"a": 1, "mo": 12, "w": 365.25 / 7, "d": 365, "j": 365, "h": 365 * 24}
_AMOUNT = re.compile(r"([0-9]{1,9}(?:[.,][0-9]+)?)(?:e0)? ?([a-z]*)")
_UNKNOWN = (math.nan, math.nan, 1.0)


def stated_ages(batch: Batch, needed: Bools) -> tuple[Ints, Ints]:
    """The first and last completed age that each may have: the same, but for a band.

    Where the dates give the age, the column is not needed, and its codes raise no question.
    """
    ages = np.full((2, len(batch)), UNKNOWN_AGE)
    if "age" in batch and needed.any():
        ages[:, needed] = _ages(replace(batch, cells=batch.cells[needed]))
    return ages[0], ages[1]


def _ages(batch: Batch) -> np.ndarray:
    mapping = batch.findings.table.mapping
    amount, last, per_year = batch.values("age", _parse_age, _UNKNOWN).T
    bare = np.isnan(per_year)
    unit, since = batch.values("age_unit", _parse_unit, (1.0, 0.0)).T
    if mapping.age_code_digits:
        rest = amount % 10 ** (mapping.age_code_digits - 1)
        # 98 or 999 months is an infant whose months are not known.
        amount = np.where(bare, rest * ((unit == 1) | (rest < 98)), amount)
    age = np.floor(np.where(bare, since + amount / unit, amount / per_year))
    if mapping.age_groups:
        starts = np.array([MAX_AGE, *sorted(mapping.age_groups), MAX_AGE + 1])  # by code, from 0
        place = amount + 1 - mapping.first_age_code
        code = np.where(bare & (place < len(starts) - 1), place, 0).astype(int)
        age, last = np.where(bare, [starts[code], starts[code + 1] - 1], [age, last])
    wrong = age >= MAX_AGE
    coded = "age_unit" not in batch and wrong.sum() > len(batch) / 2
    digits = coded and {3: 3, 4: 4}.get(len(f"{np.median(amount[wrong]):.0f}"))
    batch.impossible(wrong, "age", "the age is beyond any human age", digits=digits)
    return np.where(age < MAX_AGE, [age, np.where(np.isnan(last), age, last)], UNKNOWN_AGE)


def _parse_age(text: str) -> tuple[float, float, float]:
    """An amount, a band's last age, and the units in a year. NaN for what it does not say."""
    if not is_stated(text):
        return _UNKNOWN
    found = _AMOUNT.fullmatch(fold(text))
    if found and (not found[2] or found[2] in _UNITS):
        return float(found[1].replace(",", ".")), math.nan, _UNITS.get(found[2], math.nan)
    band = attempt(parse_age, text)
    if band is None or band.age < 0:
        raise CellError(text, "is not an age", "An age is written as 85, 20 days or 85-89")
    return band.age, MAX_AGE if math.isnan(band.age_to) else band.age_to, 1


def _parse_unit(text: str) -> tuple[float, float]:
    """The units in a year, and the age that they count from. Numbers and M vary by office."""
    if words(text) == "years over 100":
        return 1, 100
    if is_stated(text) and words(text) not in _UNITS:
        raise CellError(text, "is not a unit of age", "")
    return _UNITS.get(words(text), math.nan), 0
