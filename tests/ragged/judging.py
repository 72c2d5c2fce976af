"""A verdict on each figure: right, flagged, wrong or absent."""

from collections.abc import Iterator
from itertools import product
from math import isclose, isnan, nan

import pandas as pd

from tests.ragged.country import CAUSES, SEXES, SURVEY_BANDS
from tests.ragged.files import File
from tests.ragged.handover import Handover
from tests.ragged.oracle import EXPECTANCIES, INDICATORS, RATES, Figure, Oracle

VERDICTS = ("right", "flagged", "wrong", "absent")
JUDGED_AGES = (0, 45, 65)
# The most that a figure can move when another year's population stands for its own.
DRIFT = 0.04


def judge(handover: Handover, series: pd.DataFrame) -> pd.DataFrame:
    """A row for each figure, with its value, the nearest true value, its flags and its verdict."""
    oracle = Oracle(handover)
    given = series[
        series.indicator.isin(INDICATORS)
        & (series.state == "")
        & series.value.notna()
        & (~series.indicator.isin(EXPECTANCIES) | series.age.isin(JUDGED_AGES))
    ]
    verdicts = {}
    for *key, value, flags in given[[*Figure._fields, "value", "flags"]].itertuples(index=False):
        figure = Figure(*key)
        truth, right = _nearest_truth(oracle, figure, value)
        if right:
            verdict = "right"
        else:
            near = isclose(value, truth, rel_tol=DRIFT)
            owned = any(_owns_up(flag, figure, near, oracle) for flag in flags.split(","))
            verdict = "flagged" if owned else "wrong"
        verdicts[figure] = (value, truth, flags, verdict)
    for figure in _conceivable(handover):
        verdicts.setdefault(figure, (nan, nan, "", "absent"))
    rows = [(handover.seed, *figure, *rest) for figure, rest in verdicts.items()]
    return pd.DataFrame(
        rows, columns=["seed", *Figure._fields, "value", "truth", "flags", "verdict"]
    )


def _nearest_truth(oracle: Oracle, figure: Figure, value: float) -> tuple[float, bool]:
    # A prevalence may be weighted by another year's people or by one stock, which are within 2%.
    inexact = figure.year_from < figure.year or oracle.handover.has_stocks
    tolerance = 2e-3 if inexact and figure.indicator in ("prevalence", "evsi") else 1e-6
    others = []
    for truth in oracle.values(figure):
        if isclose(truth, value, rel_tol=tolerance, abs_tol=1e-8):
            return truth, True
        if not isnan(truth):
            others.append(truth)
    return min(others, key=lambda truth: abs(truth - value), default=nan), False


def _owns_up(flag: str, figure: Figure, near: bool, oracle: Oracle) -> bool:
    """A flag excuses a difference only where the thing that it names has happened."""
    geography, files = oracle.geography, oracle.handover.standing
    is_restated = bool(oracle.restated_years.intersection(figure.years))
    on_two_maps = is_restated and figure.region in geography.change.regions
    match flag:
        case "parts_unchecked" | "definition_differs" if on_two_maps:
            return True
        case "parts_unchecked":
            regions = [figure.region]
            if figure.indicator == "smr":
                regions.append(geography.reference(figure.region))
            gaps = {geography.undeclared, geography.nowhere}
            return any(gaps & geography.ground(code, figure.year) for code in filter(None, regions))
        case "partial_period":
            if any(_is_pooled_prevalence_of(file, figure) for file in files):
                return near and figure.indicator != "prevalence"
            if figure.indicator in ("prevalence", "evsi", "hospital_days"):
                return figure.year_from < figure.year
            moved = len({geography.ground(figure.region, year) for year in figure.years}) > 1
            return figure.year_from < figure.year and (near or moved)
        case "unknown_shared":
            return any(file.unknown_rows and set(file.years) & set(figure.years) for file in files)
        case "single_stock":
            return near and oracle.handover.has_stocks
    return False


def _is_pooled_prevalence_of(file: File, figure: Figure) -> bool:
    """Such a table leaves no year of the figure's prevalence lacking."""
    return (
        figure.indicator in ("prevalence", "evsi")
        and (file.kind, file.pooled, file.years) == ("prevalence", True, tuple(figure.years))
        and figure.region in file.regions
        and figure.sex in (*file.sexes, "all")
        and figure.subgroup in file.subgroups
        and figure.age >= file.bands[0]
    )


def _conceivable(handover: Handover) -> Iterator[Figure]:
    """The figures that full and regular files of the same kinds would give."""
    geography, files = handover.country.geography, handover.standing
    kinds = {file.kind for file in files}
    by_cause = any(file.causes != ("all",) for file in files)
    causes = [cause for cause in CAUSES if cause != "all"] if by_cause else []
    subgroups = sorted({"all", *(subgroup for file in files for subgroup in file.subgroups)})

    subjects = [(rate, cause, 0) for rate in RATES for cause in ("", *causes)]
    subjects += product(["life_expectancy"], [""], JUDGED_AGES)
    subjects += product(["life_expectancy_gain"], causes, JUDGED_AGES)
    if "prevalence" in kinds:
        subjects += product(["evsi"], [""], JUDGED_AGES)
        subjects += product(["prevalence"], [""], SURVEY_BANDS)
    if "hospital-days" in kinds:
        subjects += product(["hospital_days"], [""], JUDGED_AGES)

    regions = [*geography.regions, *geography.boards]
    for region, length, year in product(regions, handover.periods, geography.years):
        first = year - length + 1
        if first in geography.years and all(geography.exists(region, y) for y in (first, year)):
            for sex, subgroup, (indicator, cause, age) in product(SEXES, subgroups, subjects):
                if indicator != "smr" or geography.reference(region):
                    yield Figure(indicator, region, first, year, sex, subgroup, cause, age)
