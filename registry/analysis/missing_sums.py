"""Why a region has no figure from its parts: a sum that is not made, or two sides that differ."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from registry.analysis.holdings import Holdings, periods_listed
from registry.domain import likeness
from registry.domain.area_map import Sum
from registry.domain.errors import listed
from registry.domain.findings import OF_PARTS_SHORT, Shown
from registry.domain.kinds import ALL, KINDS
from registry.domain.likeness import Doubt

_Period = tuple[int, int]
_RATIOS = [
    *product(("deaths", "hospital-days", "prevalence", "survey", "panel"), ["population"]),
    *product(("prevalence", "survey"), ["life-table"]),
]


def sums_not_made(held: Holdings) -> Iterator[str]:
    """A line for each total, kind and reason, with its periods."""
    found: dict[tuple[str, str], list[_Period]] = defaultdict(list)
    for kind in sorted({*held.slices.kind.distinct()} - {"life-table"}):
        keys, geography = held.totals(kind).keys, held.classifications.geography_of(kind)
        for period, regions in (
            keys[keys.subgroup == ALL].frame().groupby(["year_from", "year"]).region
        ):
            present, told = set(regions.unique()), set()
            for each in geography.map_of(period[1]).declared:
                if each.total not in present and each.total not in told:
                    told.add(each.total)
                    found[_why_not_made(held, each, kind, period, present)].append(period)
    for (before, after), periods in found.items():
        if before:
            yield before + periods_listed(periods) + after


def _why_not_made(
    held: Holdings, wanted: Sum, kind: str, period: _Period, present: set[str]
) -> tuple[str, str]:
    """Why a sum is missing, as the words around its periods; empty if nobody expects the sum."""
    total, geography = wanted.total, held.classifications.geography_of(kind)
    if absent := [part for part in wanted.parts if part not in present]:
        is_due = wanted.whole and geography.exists(total, period[1])
        if is_due and len(absent) < len(wanted.parts):
            return f"{total} as the sum of its regions, {kind} missing: {listed(absent, 6)}; ", ""
        return "", ""
    why = "" if wanted.whole else _why_not_whole(held, total, kind)
    if wanted.whole and total in geography.totals_with_changed_parts(*period):
        why = f"its regions changed within the period. Load its own {kind}, or theirs year by year"
    elif wanted.whole and not KINDS[kind].additive:
        return "", ""
    return (f"{total} as the sum of its regions' {kind}, ", f": {why}") if why else ("", "")


def _why_not_whole(held: Holdings, total: str, kind: str) -> str:
    regions = held.classifications.regions
    declared = regions[total].whole if total in regions else None
    if declared is False:  # the user knows
        return ""
    its = [each for each in held.classifications.findings if each.region == total]
    if short := [each for each in its if each.finding in OF_PARTS_SHORT and each.bears_on(kind)]:
        worst = max(short, key=lambda each: abs(each.share - 1))
        remedy = ", or declare it `whole`" if not declared and worst.share < 1 else ""
        return (
            f"they add up to {worst.share:.1%} of its own {worst.kind} of {worst.year}. "
            f"Load its own {kind}{remedy}"
        )
    if any(each.finding == Shown.UNCHECKED for each in its):
        return "nothing shows that its only region is all of it. If so, declare it `whole`"
    return "some of its members did not exist then. Date its rows, or declare `merged_into`"


class Mismatch(NamedTuple):
    """Two kinds that are not known to cover the same ground of `region`."""

    doubt: Doubt
    region: str  # the total in doubt, or the piece that changed hands
    summed: str  # the kind that has the parts, or is on the later map
    unsummed: str  # the kind that was loaded for the region itself


def mismatches(held: Holdings) -> dict[Mismatch, dict[str, list[_Period]]]:
    """Each mismatch, with the regions and periods whose figures it concerns."""
    found: dict[Mismatch, dict[str, list[_Period]]] = defaultdict(lambda: defaultdict(list))
    loaded = set(held.slices.kind.distinct())
    for kinds in (pair for pair in _RATIOS if loaded.issuperset(pair)):
        counts, other = map(held.totals, kinds)
        theirs = likeness.covers_in(other, counts.keys, counts.covers)
        apart = np.flatnonzero(counts.covers != theirs)
        keys, geography = counts.keys[apart], held.classifications.geography
        verdicts = likeness.verdicts(keys.region, counts.covers[apart], theirs[apart], geography)
        for row, each in zip(keys.frame().itertuples(), verdicts, strict=True):
            if each.doubt:
                mismatch = Mismatch(each.doubt, each.region, kinds[each.side], kinds[1 - each.side])
                found[mismatch][row.region].append((row.year_from, row.year))
    return found


def unlike_sides(held: Holdings) -> Iterator[str]:
    """The figures that are not computed, since their two sides may be of different ground."""
    for (doubt, region, summed, unsummed), concerned in mismatches(held).items():
        has = f"{region} has its own {unsummed}, but the {summed} of"
        why = {
            Doubt.ONLY_PART: f"{has} its only region. If that is all of {region}, declare it "
            f"`whole`; or load its own {summed}",
            Doubt.PARTS_SHORT: f"{has} regions that fall short of it. "
            "Load both for the same regions",
            Doubt.OTHER_MAP: f"{region} is counted apart in the {summed}, and not in the "
            f"{unsummed}. Load the {unsummed} of those years with {region} apart too",
        }.get(doubt)
        if why:
            periods = periods_listed(p for periods in concerned.values() for p in periods)
            yield f"{listed(sorted(concerned), 6)}, {periods}: {why}"
