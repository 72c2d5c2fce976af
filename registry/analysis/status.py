"""What the registry holds, and what it cannot compute yet."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
import sqlalchemy as sa

from registry import engine
from registry.analysis.snapshot import Snapshot
from registry.domain import flags, frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL, EVERY_CAUSE, HEALTHY, PLACE, SEXES
from registry.estimates.prevalence.respondents import members
from registry.store import facts, schema

_INCOMPLETE = " (those by cause were not loaded with --complete)"


@dataclass(frozen=True)
class Status:
    holdings: tuple[str, ...]
    missing: tuple[str, ...]  # what cannot be computed, and for want of what
    without_value: tuple[str, ...]  # results that are NULL, by reason
    up_to_date: bool
    missed_reports: tuple[str, ...] = ()

    def __str__(self) -> str:
        sections = {
            "Holdings": self.holdings or ("Nothing is loaded yet.",),
            "Cannot be computed yet": self.missing,
            "Results without a value": self.without_value,
            "Missed reports": self.missed_reports,
        }
        lines = [
            line
            for title, own in sections.items()
            if own
            for line in (f"{title}:", *(f"  {x}" for x in own))
        ]
        stale = "Some results are stale: run `evsi compute`."
        return "\n".join([*lines, "Results are up to date." if self.up_to_date else stale])


def status(snapshot: Snapshot) -> Status:
    slices = facts.current_slices(snapshot.connection, schema.FACTS)
    slices = slices[(slices.stored_by != facts.EMPTY) | (slices.cause == EVERY_CAUSE)]
    holdings = [
        f"{kind}: {_years(own.year)}; {listed(frames.distinct(own.region), 6)}"
        for kind, own in slices.groupby("kind")
    ]
    missing = [*_missing_inputs(snapshot, slices), *_incomplete_parents(snapshot, slices)]
    return Status(
        tuple(holdings),
        tuple(missing),
        tuple(_without_value(snapshot)),
        not engine.has_work(snapshot.connection),
    )


def _years(years: pd.Series | list[int]) -> str:
    ordered = pd.Series(sorted(set(years)))
    runs = ordered.groupby(ordered - ordered.index).agg(["min", "max"]).to_numpy()
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


def _missing_inputs(snapshot: Snapshot, slices: pd.DataFrame) -> Iterator[str]:
    totals = slices[slices.cause.isin(["", ALL, EVERY_CAUSE])]
    loaded = {
        key: set(zip(own.region, own.sex, strict=True))
        for key, own in totals.groupby(["kind", "year", "subgroup"])
    }
    found: dict[str, list[tuple[str, int]]] = {}
    for (region, year, sex, subgroup), own in slices[slices.kind != "panel"].groupby(PLACE).kind:
        has = {
            kind
            for kind in schema.FACTS
            if members(
                region, sex, loaded.get((kind, year, subgroup), ()), snapshot.known.geography, year
            )
        }
        place = region if subgroup == ALL else f"{region} ({subgroup})"
        for problem in _problems(has, set(own), 1 in snapshot.settings.periods):
            found.setdefault(problem, []).append((place, year))
    for problem, places in found.items():
        by_years: dict[str, list[str]] = {}
        for place, own_years in pd.DataFrame(places).groupby(0)[1]:
            by_years.setdefault(_years(own_years), []).append(place)
        for years, regions in list(by_years.items())[:10]:
            yield f"{problem}: {listed(regions, 6)}; {years}"


def _problems(has: set[str], present: set[str], single_years: bool) -> Iterator[str]:
    """`has` are the kinds with an all-cause figure; `present`, those with any."""
    if not ({"population", "deaths"} <= has or "life-table" in has):
        if "population" not in has:
            yield "life expectancy and EVSI, population missing"
        if "deaths" not in has:
            by_cause = _INCOMPLETE * ("deaths" in present)
            yield f"life expectancy and EVSI, all-cause deaths missing{by_cause}"
    elif not has & {"prevalence", "survey"}:
        yield "EVSI, prevalence or survey missing"
    if "life-table" in has and not {"population", "deaths"} <= has:
        if not single_years:
            yield "life expectancy, a published table needs 1 among life_table.periods"
        if present & {"hospital-days", "deaths"}:
            yield "hospital days and gains, which need population and all-cause deaths"
    if "hospital-days" in present - has:
        yield f"hospital days, all-cause days missing{_INCOMPLETE}"


def _incomplete_parents(snapshot: Snapshot, slices: pd.DataFrame) -> Iterator[str]:
    tree = snapshot.known.region_tree
    found: dict[tuple[str, str, str], list[int]] = {}
    for (kind, year), own in slices[slices.subgroup == ALL].groupby(["kind", "year"]):
        loaded = set(zip(own.region, own.sex, strict=True))
        for parent, children in tree.children.items():
            absent = [
                r
                for r in (parent, *children)
                if not any(
                    members(r, sex, loaded, snapshot.known.geography, year) for sex in (*SEXES, ALL)
                )
            ]
            if parent in absent and len(absent) <= len(children):
                found.setdefault((parent, kind, listed(absent[1:], 6)), []).append(year)
    for (parent, kind, absent_children), years in found.items():
        where = f"{absent_children}; {_years(years)}"
        yield f"{parent} as the sum of its regions, {kind} missing: {where}"


def _without_value(snapshot: Snapshot) -> Iterator[str]:
    own = schema.results.c
    query = sa.select(own.indicator, own.flags, sa.func.count()).where(own.value.is_(None))
    counts: Counter[str] = Counter()
    indicators: dict[str, set[str]] = {}
    reasons = set(flags.names(flags.REASONS | flags.Flag.NEGATIVE_SLOPE))
    for indicator, text, count in snapshot.connection.execute(
        query.group_by(own.indicator, own.flags)
    ):
        for reason in reasons.intersection(text.split(",")):
            counts[reason] += count
            indicators.setdefault(reason, set()).add(indicator)
    for reason, count in sorted(counts.items()):
        yield f"{reason}: {count:,} ({listed(sorted(indicators[reason]), 4)})"
    failed = sa.select(own.region, own.measure, own.year_from, own.year, own.state).distinct()
    failed = failed.where(own.indicator == "transition_rate", own.value.is_(None))
    for region, measure, first, last, move in sorted(snapshot.connection.execute(failed))[:10]:
        panel = f"{region}, {measure}, {first}-{last}"
        remedy = "; if nobody recovers, declare the measure as not reversible"
        yield f"the panel cannot support the transition {move} ({panel})" + remedy * move.endswith(
            f">{HEALTHY}"
        )
