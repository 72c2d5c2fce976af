"""Replicate weights: the method that made them, and their scales."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import Caution
from registry.domain.frames import split
from registry.domain.kinds import UNKNOWN
from registry.intake.survey.replicate_columns import NONE, is_asked, numbers, set_aside_in
from registry.intake.table import ROW, Table
from registry.methods.arrays import Floats
from registry.methods.replicates import FAY, METHODS, Method, fit_of, recognise
from registry.store.replicates import Replicates

_ADVICE = f"--replicates with one of {', '.join(METHODS)} or fay:RHO"


def settle(table: Table) -> dict[int, tuple[str, Floats]]:
    """Each year's method and scales, from all its rows. The columns become weights.

    A year may leave some of the columns, or all, empty. Faulty columns are refused if the user
    asked for replicates, and otherwise left aside with a warning.
    """
    names, rows = set_aside_in(table), table.rows
    if not names:
        return {}
    weights = np.column_stack([numbers(table, name) for name in names])
    full, found = rows.weight.where(rows.state != UNKNOWN, 0).to_numpy(), {}
    for at in split(frames.groups(rows, ["year"])[0]):
        at = at[full[at] > 0]
        used = np.flatnonzero(~np.isnan(weights[at]).all(axis=0))
        if faulty := [column for column in used if not np.isfinite(weights[at, column]).all()]:
            _report(table, names[faulty[0]], rows.take(at[~np.isfinite(weights[at, faulty[0]])]))
            continue
        if len(used) > 1:
            block = np.ix_(at, used)
            if _are_multipliers(weights[block], full[at]):
                weights[block] *= full[at, None]
            label = " to ".join(table.headers[names[column]] for column in used[[0, -1]])
            if chosen := _method(table, weights[block] / full[at, None] - 1, label):
                found[int(rows.year.iloc[at[0]])] = chosen
    weights[full == 0] = np.nan
    table.rows = pd.concat(
        [rows.drop(columns=names), pd.DataFrame(weights, rows.index, names)], axis=1
    )
    return found


def _report(table: Table, column: str, faulty: pd.DataFrame) -> None:
    problem = "a replicate weight is missing, or is not a number"
    if is_asked(table.mapping):
        table.reject(faulty, column, problem, "Give it, or 0")
        table.stop_if_faulty()
    where = f"row {faulty[ROW].min()}, column {table.headers[column]}"
    _note(table, Caution(f"{problem} ({where}), so the intervals ignore them all. Give it, or 0."))


def _are_multipliers(replicates: Floats, full: Floats) -> bool:
    """A respondent's replicate weights average about their weight; multipliers, about 1."""
    mean = replicates.mean(axis=1)
    return bool(np.abs(mean - 1).mean() < np.abs(mean / full - 1).mean() / 2)


def _method(table: Table, changes: Floats, label: str) -> tuple[str, Floats] | None:
    mapping, count = table.mapping, changes.shape[1]
    stated = bool(mapping.replicates or mapping.replicate_scale)
    if not 0.5 < 1 + changes.mean() < 2:
        problem = f"{label} are on another scale than the weight, so they are not its replicates"
        remedy = "Name their full weight with --rename HEADER=weight"
        if stated:
            raise table.refusal(problem, remedy)
        _note(table, Caution(f"{problem}, and are not used. {remedy}."))
        return None
    if mapping.replicate_scale:
        if len(mapping.replicate_scale) not in (1, count):
            problem = f"replicate_scale has {len(mapping.replicate_scale)} values for {label}"
            raise table.refusal(problem, f"Give one, or {count}")
        name, scales = mapping.replicates or "other", np.resize(mapping.replicate_scale, count)
    elif method := _stated(table) if stated else recognise(changes):
        name, scales = str(method), method.scales(changes)
    else:
        problem = f"{label} look like replicate weights of a method that is not recognised"
        _note(table, Caution(f"{problem}, so the intervals ignore them. Give {_ADVICE}."))
        return None

    scale = " to ".join(dict.fromkeys(f"{each:.4g}" for each in (scales.min(), scales.max())))
    _note(table, f"Intervals use {count} replicate weights, {label}: {name}, scale {scale}.")
    fit = fit_of(changes, scales)
    if not stated and abs(fit - 1) > 0.05:
        _note(table, Caution(f"{name} is a guess. See the survey's guide, and give {_ADVICE}."))
    elif not 2 / 3 < fit < 3 / 2:
        problem = f"for the spread of {label}, this method gives {fit:.2g} times the usual variance"
        _note(table, Caution(f"{problem}. Check it against the survey's guide."))
    return name, scales


def _note(table: Table, note: str) -> None:
    """Once, though it may hold for several years."""
    if note not in table.notes:
        table.note(note)


def _stated(table: Table) -> Method:
    text = str(table.mapping.replicates).lower()
    if text in METHODS:
        return Method(text)
    if found := re.fullmatch(rf"{FAY}:(0?\.\d+)", text):
        return Method(FAY, float(found[1]))
    raise table.refusal(f'"{text}" is not a method of replication', f"Give {_ADVICE}, or {NONE}")


def by_slice(table: Table, methods: dict[int, tuple[str, Floats]]) -> dict[int, Replicates]:
    """Each slice's replicate weights, for rows in their final order. Drops their columns."""
    names, found = set_aside_in(table), {}
    weights = table.rows[names].to_numpy(float)
    table.drop(names)
    for position, at in enumerate(split(frames.groups(table.rows, table.kind.slice_key)[0])):
        used = ~np.isnan(weights[at]).all(axis=0)
        if used.any() and (method := methods.get(int(table.rows.year.iloc[at[0]]))):
            found[position] = Replicates(*method, np.nan_to_num(weights[at][:, used]))
    return found
