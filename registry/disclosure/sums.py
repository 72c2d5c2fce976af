"""The sums that tie one indicator's figures together, and that a reader could subtract along."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL, RESULT
from registry.methods.arrays import Ints
from registry.methods.disclosure import Sums

Equation = Mapping[str, int]  # the codes of one sum: 1 for a part, -1 for the total
_ALL_CAUSES = ""


def equation(total: str, parts: Sequence[str]) -> Equation:
    return dict.fromkeys(parts, 1) | {total: -1}


def along(rows: pd.DataFrame, column: str, equations: Sequence[Equation]) -> tuple[Sums, Ints]:
    """Each equation, for each set of rows that differ only in `column`; and each sum's equation.

    A code that has no row is left out, and so taken as known: it may be public elsewhere.
    """
    codes, found = pd.factorize(rows[column])
    position = {code: at for at, code in enumerate(np.asarray(found).tolist())}
    members = sorted(
        (position[code], number, sign)
        for number, each in enumerate(equations)
        for code, sign in each.items()
        if code in position
    )
    code_of, equation_of, sign_of = np.array(members, np.int64).reshape(-1, 3).T
    starts = np.searchsorted(code_of, np.arange(len(found) + 1))
    first, last = starts[codes], starts[codes + 1]
    cells = np.repeat(np.arange(len(rows)), last - first)
    member = np.arange(len(cells)) + (last - np.cumsum(last - first))[cells]
    lines = frames.groups(rows, [name for name in RESULT if name != column])[0]
    sums, numbered = pd.factorize(lines[cells] * len(equations) + equation_of[member])
    return Sums(cells, sums, sign_of[member]), numbered % max(len(equations), 1)


def of_codes(rows: pd.DataFrame, classifications: Classifications) -> Iterator[Sums]:
    """Over sexes, subgroups, causes and states."""
    causes = classifications.cause_tree.parents
    if len(subgroups := frames.distinct(rows.subgroup)) > 1:
        yield along(rows, "subgroup", _by_scale(subgroups, classifications))[0]
    totals: dict[str, Callable[[str], str | None]] = {
        "sex": lambda sex: None if sex == ALL else ALL,
        "cause": lambda cause: causes.get(cause, _ALL_CAUSES) if cause else None,
        "state": lambda state: state.rpartition(">")[0] if state else None,
    }
    for column, total_of in totals.items():
        parts: dict[str, list[str]] = {}
        for code in (codes := frames.distinct(rows[column])):
            if (total := total_of(code)) is not None:
                parts.setdefault(total, []).append(code)
        if len(codes) > 1:
            yield along(rows, column, [equation(*each) for each in parts.items()])[0]


def _by_scale(subgroups: list[str], classifications: Classifications) -> list[Equation]:
    """Each scale divides all people anew. Undeclared subgroups are taken as one scale."""
    undeclared = set(subgroups) - {ALL, *classifications.subgroups, *classifications.scales}
    return [
        equation(ALL, parts) for parts in (*classifications.scales.values(), sorted(undeclared))
    ]


def of_waves(rows: pd.DataFrame) -> Sums:
    """A whole panel is the sum of its pairs of waves."""
    same = [name for name in RESULT if name not in ("year", "year_from")]
    return Sums.of_groups(frames.groups(rows, same)[0])


def of_age_groups(rows: pd.DataFrame) -> Sums:
    """Deaths by age group add up to those that a crude rate gives."""
    return Sums.of_groups(frames.groups(rows, [name for name in RESULT if name != "age"])[0])
