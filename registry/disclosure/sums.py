"""The sums that tie one indicator's figures together, and that a reader could subtract along."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL, RESULT
from registry.domain.rows import Rows
from registry.methods.arrays import Ints
from registry.methods.disclosure import Sums

Equation = Mapping[str, int]  # the codes of one sum: 1 for a part, -1 for the total
_ALL_CAUSES = ""


def equation(total: str, parts: Sequence[str]) -> Equation:
    return dict.fromkeys(parts, 1) | {total: -1}


def along(rows: Rows, column: str, equations: Sequence[Equation]) -> tuple[Sums, Ints]:
    """Each equation, for each set of rows that differ only in `column`; and each sum's equation.

    A code that has no row is left out, and so taken as given away: it may be public elsewhere.
    """
    present = {*rows[column].distinct()}
    terms = ((c, n, each[c]) for n, each in enumerate(equations) for c in each if c in present)
    members = Rows.listed(terms, code=str, equation=int, sign=int).renamed(code=column)
    cells, member = frames.pairs(rows, members, [column])
    lines = frames.groups(rows, [name for name in RESULT if name != column]).number
    sums, numbered = pd.factorize(lines[cells] * len(equations) + members.equation[member])
    return Sums(cells, sums, members.sign[member]), numbered % max(len(equations), 1)


def of_codes(rows: Rows, classifications: Classifications) -> Iterator[Sums]:
    """The sums over sexes, subgroups, causes and states."""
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
    """An equation for each scale. Undeclared subgroups are taken as one scale."""
    undeclared = set(subgroups) - {ALL, *classifications.subgroups, *classifications.scales}
    return [
        equation(ALL, parts) for parts in (*classifications.scales.values(), sorted(undeclared))
    ]


def of_waves(rows: Rows) -> Sums:
    """The sums of a panel's pairs of waves, which make the whole panel."""
    same = [name for name in RESULT if name not in ("year", "year_from")]
    return Sums.of_groups(frames.groups(rows, same).number)


def of_age_groups(rows: Rows) -> Sums:
    """The sums of deaths by age group, which a crude rate gives."""
    return Sums.of_groups(frames.groups(rows, [name for name in RESULT if name != "age"]).number)
