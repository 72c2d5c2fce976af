"""The columns of a survey that hold replicate weights."""

import re
from fnmatch import fnmatchcase

import numpy as np

from registry.domain.errors import listed
from registry.intake.mapping import Mapping
from registry.intake.parsing.numbers import decimal_marks, numbers_in
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.methods.arrays import Floats

PREFIX = "_replicate "  # of the columns that were set aside
NONE = "none"
FEWEST = 6  # numbered columns; fewer are more likely the weights of waves or of subsamples
_NUMBERED = re.compile(r"(.*?)(\d+)(\D*)")
_WEIGHT = re.compile(
    r"w(ei)?g?h?t|pond|poids|rep(l|w|_?$)|boot|bsw|brr|jack|jk|fay|fstr|(^|r|b|_)w_?$", re.I
)


def is_asked(mapping: Mapping) -> bool:
    given = mapping.replicates or mapping.replicate_columns or mapping.replicate_scale
    return bool(given) and mapping.replicates != NONE


def set_aside(table: Table) -> None:
    """Hide their columns from the mapping, which would report them as not used."""
    mapping = table.mapping
    asked = is_asked(mapping)
    if table.kind.name != "survey" and asked:
        raise table.refusal("only a survey has replicate weights", "Leave out --replicates")
    if table.kind.name != "survey" or mapping.replicates == NONE:
        return
    named = mapping.columns_in("rename", "keep", "exclude", "recode", "fill_down")
    named |= {words(rule.source) for rule in mapping.extract.values()}
    free = [name for name in table.columns if words(name) not in named]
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
        table.warn(f"{problem}, and none is used. {remedy}.")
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


def set_aside_in(table: Table) -> list[str]:
    return [name for name in table.rows.columns if name.startswith(PREFIX)]


def numbers(table: Table, column: str) -> Floats:
    """A column as numbers, infinite where a cell is none. Calibration may leave some negative."""
    texts = table.texts(column)
    stated = {"point": ".", "comma": ","}.get(table.mapping.decimal or "")
    decimal = stated or (min(decimal_marks(texts), default=None) if "," in "".join(texts) else ".")
    return numbers_in(texts, decimal, np.inf).take(table.rows[column].array.codes)
