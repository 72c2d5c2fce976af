"""The questions about age bands that do not fit together."""

from collections.abc import Iterable

from registry.domain.advice import Advice
from registry.intake.answers.catalogue import advice
from registry.intake.bands.partition import Span
from registry.intake.parsing.ages import ALL_AGES
from registry.intake.table import ROW, VALUE_HEADER, Table
from registry.intake.values.cells import describe_place
from registry.methods.arrays import Floats, Ints

UNLISTED_SHARE = 0.02  # of a publisher's total, that may be of unknown age with no row to say so
_NEVER_BESIDE_ZERO = {"deaths": 60, "days": 3000}


def for_overlap(span: Span, crossed: Span, given: Iterable[Span], finest: list[Span]) -> Advice:
    others = (each for each in given if each.start >= 0 and each not in finest)
    crossing = [str(s) for s in others if any(s.meets(b) and not s.holds(b) for b in finest)]
    earlier, later = sorted([span, crossed])
    return advice(
        "overlap",
        first=str(span),
        second=str(crossed),
        later=str(later),
        moved=earlier.end - 1 == later.start and str(Span(earlier.end, later.end)),
        crossing=len(crossing) > 2 and crossing,
    )


def doubt_totals(table: Table, span: Span, wrong: dict[int, float]) -> None:
    """Asks of the worst of an age group's `wrong` rows, each given with the sum of its bands.

    To leave the group out is offered only where that hides little.
    """
    value, values = table.kind.value, table.values(table.kind.value)
    at = max(wrong, key=lambda at: abs(values[at] - wrong[at]))
    row, label = table.rows.iloc[at], "total" if span.start == ALL_AGES else str(span)
    problem = f"the figure for {span}, {values[at]:,.10g}, disagrees with the finer bands"
    problem += f", which add up to {wrong[at]:,.10g}" if table.kind.additive else ""
    problem += f" ({describe_place(row)})"
    problem += f"; so do {len(wrong) - 1:,} more, by less" if len(wrong) > 1 else ""
    places = {name: len(table.distinct(name)) > 1 and str(row[name]) for name in ("year", "region")}
    table.doubt(
        problem,
        "total_differs",
        f"{label}:{table.values('year')[list(wrong)].max()}",
        row=int(row[ROW]),
        header=row[VALUE_HEADER] or table.header(value),
        slight=abs(values[at] - wrong[at]) < UNLISTED_SHARE * values[at] and label,
        **places,
    )


def doubt_zeros(table: Table, gap: Span, after: Ints, least: Floats) -> bool:
    """Between two large counts, absent rows are a wider band or lost. Returns whether it asked."""
    large = least >= _NEVER_BESIDE_ZERO.get(table.kind.value, float("inf"))
    if large.any():
        row = table.rows.iloc[after[large.argmax()]]
        problem = f"ages {gap} would be 0, between counts of {least[large][0]:,.10g} and more"
        table.doubt(
            f"{problem} ({describe_place(row)})", "false_zeros", row.year, row=int(row[ROW])
        )
    return bool(large.any())
