"""What the registry holds, and what it cannot compute yet."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import sqlalchemy as sa

from registry import engine
from registry.analysis.hints import HINTS
from registry.analysis.holdings import Holdings, periods_listed
from registry.analysis.missing_inputs import missing_inputs
from registry.analysis.snapshot import Snapshot
from registry.domain import flags, frames
from registry.domain.errors import listed
from registry.domain.kinds import HEALTHY
from registry.store import schema


@dataclass(frozen=True)
class Status:
    holdings: tuple[str, ...]
    missing: tuple[str, ...]  # what cannot be computed, and for want of what
    without_value: tuple[str, ...]  # results that are NULL, by reason
    up_to_date: bool
    missed_reports: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()

    def __str__(self) -> str:
        sections = {
            "Holdings": self.holdings or ("Nothing is loaded yet.",),
            "Cannot be computed yet": self.missing,
            "Results without a value": self.without_value,
            "Missed reports": self.missed_reports,
            "Worth knowing": self.hints,
        }
        lines = ["\n  ".join([f"{title}:", *items]) for title, items in sections.items() if items]
        stale = "Some results are stale: run `evsi compute`."
        return "\n".join([*lines, "Results are up to date." if self.up_to_date else stale])


def status(snapshot: Snapshot) -> Status:
    held = Holdings(snapshot)
    holdings = [
        f"{kind}: {periods_listed(zip(rows.year_from, rows.year, strict=True))}; "
        f"{listed(frames.distinct(rows.region), 6)}"
        for kind, rows in held.slices.frame().groupby("kind")
    ]
    groupings = snapshot.geography.groupings
    holdings += [f"grouping {name}: {listed(regions, 6)}" for name, regions in groupings.items()]
    return Status(
        tuple(holdings),
        tuple(missing_inputs(held)),
        (*_without_value(snapshot), *_unsupported_transitions(snapshot)),
        not engine.has_work(snapshot.connection),
        hints=tuple(line for hint in HINTS for line in hint(snapshot, held)),
    )


def _without_value(snapshot: Snapshot) -> Iterator[str]:
    """A line for each reason that leaves figures without a value, with their number."""
    results = schema.results.c
    query = sa.select(results.indicator, results.flags, sa.func.count())
    query = query.where(results.value.is_(None)).group_by(results.indicator, results.flags)
    counts: Counter[str] = Counter()
    indicators: dict[str, set[str]] = {}
    reasons = set(flags.names(flags.REASONS | flags.Flag.NEGATIVE_SLOPE))
    for indicator, text, count in snapshot.connection.execute(query):
        for reason in reasons.intersection(text.split(",")):
            counts[reason] += count
            indicators.setdefault(reason, set()).add(indicator)
    for reason, count in sorted(counts.items()):
        yield f"{reason}: {count:,} ({listed(sorted(indicators[reason]), 4)})"


def _unsupported_transitions(snapshot: Snapshot) -> Iterator[str]:
    results = schema.results.c
    failed = sa.select(*results["region", "measure", "year_from", "year", "state"]).distinct()
    failed = failed.where(results.indicator == "transition_rate", results.value.is_(None))
    for region, measure, first, last, move in sorted(snapshot.connection.execute(failed))[:10]:
        panel = f"{region}, {measure}, {first}-{last}"
        problem = f"the panel cannot support the transition {move} ({panel})"
        if move.endswith(f">{HEALTHY}"):
            problem += "; if nobody recovers, declare the measure as not reversible"
        yield problem
