"""Replicate weights: finding their columns, and the method that made them."""

import re
from fnmatch import fnmatchcase

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import split
from registry.domain.errors import Caution, listed
from registry.intake.parsing.numbers import decimal_marks, parse_number, plain_numbers
from registry.intake.table import Table
from registry.intake.values.cells import parse_some, spread
from registry.methods.arrays import Floats
from registry.methods.replicates import FAY, METHODS, Method, fit_of, recognise
from registry.store.replicates import Replicates

PREFIX = "_replicate "  # of the columns that were set aside
NONE = "none"
FEWEST = 6  # numbered columns; fewer are more likely the weights of waves or of subsamples
_NUMBERED = re.compile(r"(.*?)(\d+)(\D*)")
_WEIGHT = re.compile(r"w(ei)?g?h?t|pond|poids|rep|boot|bsw|brr|jack|jk|fstr|^r?w_?$", re.I)
_ADVICE = f"--replicates with one of {', '.join(METHODS)} or fay:RHO"


def set_aside(table: Table) -> None:
    """Hide their columns from the mapping, which would report them as not used."""
    mapping = table.mapping
    asked = mapping.replicate_columns or mapping.replicate_scale or mapping.replicates
    if table.kind.name != "survey" or mapping.replicates == NONE:
        if asked and asked != NONE:
            raise table.refusal("only a survey has replicate weights", "Leave out --replicates")
        return
    free = [name for name in table.columns if name not in mapping.rename]
    if patterns := [pattern.lower() for pattern in mapping.replicate_columns]:
        found = [[name for name in free if any(fnmatchcase(name.lower(), p) for p in patterns)]]
    else:
        found = _numbered(free, 2 if asked else FEWEST)
    remedy = 'Name them in a mapping, as in replicate_columns = "repwt*"'
    if len(found) > 1:
        sets = listed([f"{names[0]} to {names[-1]}" for names in found])
        problem = f"there are several sets of replicate weights ({sets})"
        if asked:
            raise table.refusal(problem, remedy)
        table.notes.append(Caution(f"{problem}, and none is used. {remedy}."))
    elif found and len(found[0]) > 1:
        table.rows = table.rows.rename(columns={name: PREFIX + name for name in found[0]})
        table.headers |= {PREFIX + name: name for name in found[0]}
    elif asked:
        raise table.refusal("no columns of replicate weights were found", remedy)


def _numbered(names: list[str], fewest: int) -> list[list[str]]:
    """Each run of columns such as repwt1, repwt2... Number 0 is a full weight."""
    runs: dict[tuple[str, str], dict[int, str]] = {}
    for name in names:
        found = _NUMBERED.fullmatch(name)
        if found and int(found[2]) and _WEIGHT.search(found[1] + found[3]):
            runs.setdefault((found[1], found[3]), {})[int(found[2])] = name
    return [
        [run[number] for number in sorted(run)]
        for run in runs.values()
        if min(run) == 1 and len(run) >= fewest
    ]


def columns(table: Table) -> list[str]:
    return [name for name in table.rows.columns if name.startswith(PREFIX)]


def settle(table: Table) -> dict[int, tuple[str, Floats]]:
    """Each year's method and scales, from all its rows. The columns become weights.

    A year may leave some of the columns, or all, empty.
    """
    names, rows = columns(table), table.rows
    if not names:
        return {}
    weights = np.column_stack([_numbers(table, name) for name in names])
    full, found = rows.weight.to_numpy(), {}
    for at in split(frames.groups(rows, ["year"])[0]):
        at = at[full[at] > 0]
        used = np.flatnonzero(~np.isnan(weights[at]).all(axis=0))
        for column in used:
            empty = rows.take(at[np.isnan(weights[at, column])])
            table.reject(empty, names[column], "the replicate weight is missing", "Give it, or 0")
        table.stop_if_faulty()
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


def _numbers(table: Table, column: str) -> Floats:
    """They may be negative, as calibration leaves some."""
    texts = table.rows[column].cat.categories.tolist()
    stated = {"point": ".", "comma": ","}.get(table.mapping.decimal or "")
    decimal = stated or (min(decimal_marks(texts), default=None) if "," in "".join(texts) else ".")
    values = np.array(plain_numbers(texts, decimal))
    others = np.flatnonzero(np.isnan(values)).tolist()
    for code, number in parse_some(
        table, column, lambda t: parse_number(t, decimal), others
    ).items():
        values[code] = number.value
    return spread(table, column, values, float)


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
        return _note(table, Caution(f"{problem}, and are not used. {remedy}."))
    if mapping.replicate_scale:
        if len(mapping.replicate_scale) not in (1, count):
            problem = f"replicate_scale has {len(mapping.replicate_scale)} values for {label}"
            raise table.refusal(problem, f"Give one, or {count}")
        name, scales = mapping.replicates or "other", np.resize(mapping.replicate_scale, count)
    elif method := _stated(table) if stated else recognise(changes):
        name, scales = str(method), method.scales(changes)
    else:
        problem = f"{label} look like replicate weights of a method that is not recognised"
        return _note(table, Caution(f"{problem}, so the intervals ignore them. Give {_ADVICE}."))

    scale = " to ".join(dict.fromkeys(f"{each:.4g}" for each in (scales.min(), scales.max())))
    said, fit = (
        f"{count} replicate weights, {label}: {name}, scale {scale}",
        fit_of(changes, scales),
    )
    _note(table, f"Intervals use {said}.")
    if not stated and abs(fit - 1) > 0.05:
        _note(table, Caution(f"{name} is a guess. See the survey's guide, and give {_ADVICE}."))
    elif not 2 / 3 < fit < 3 / 2:
        problem = f"for the spread of {label}, this method gives {fit:.2g} times the usual variance"
        _note(table, Caution(f"{problem}. Check it against the survey's guide."))
    return name, scales


def _note(table: Table, note: str) -> None:
    """Once, though it may hold for several years."""
    if note not in table.notes:
        table.notes.append(note)


def _stated(table: Table) -> Method:
    text = str(table.mapping.replicates).lower()
    if text in METHODS:
        return Method(text)
    if found := re.fullmatch(rf"{FAY}:(0?\.\d+)", text):
        return Method(FAY, float(found[1]))
    raise table.refusal(f'"{text}" is not a method of replication', f"Give {_ADVICE}, or {NONE}")


def by_slice(table: Table, methods: dict[int, tuple[str, Floats]]) -> dict[int, Replicates]:
    """For rows in their final order. Their columns leave the table."""
    names, found = columns(table), {}
    weights = table.rows[names].to_numpy(float)
    table.drop(names)
    for position, at in enumerate(split(frames.groups(table.rows, table.kind.slice_key)[0])):
        used = ~np.isnan(weights[at]).all(axis=0)
        if used.any() and (method := methods.get(int(table.rows.year.iloc[at[0]]))):
            found[position] = Replicates(*method, np.nan_to_num(weights[at][:, used]))
    return found
