"""Loaded totals beside the sums of their parts: regions, sexes and causes."""

from collections.abc import Iterator, Mapping

import numpy as np

from registry.domain import covers, derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, batches
from registry.domain.derive import causes, periods, regions
from registry.domain.findings import Finding, Shown
from registry.domain.geography import Geography
from registry.domain.kinds import ALL
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import ratio

# 1% of the deaths is about 0.1 year of life expectancy. A few counts more are rounding.
TOLERANCE, ROUNDING = 0.01, 5
CONVINCING = 100  # a smaller total may equal the sum of only some of its parts by chance
_NOTHING_COMPARED = Rows.listed(
    [],
    finding=str,
    kind=str,
    region=str,
    year=int,
    cause=str,
    total=float,
    parts=float,
    cover=object,
)
# How far a count may fall from one year to the next, and then with each further year.
# Hospital days move too freely to show anything.
FALL = {"population": 0.04, "deaths": 1 / 3}
_FALL_A_YEAR = 0.02


def comparisons(counts: Mapping[str, Counts], classifications: Classifications) -> Rows:
    """A row for each loaded `total` whose `parts` are all there. `counts` are by kind."""
    found = [
        rows.assign(finding=finding.value, kind=kind, cause=_causes(rows))[list(_NOTHING_COMPARED)]
        for kind, loaded in counts.items()
        for finding, totals, sums in _totals_and_sums(loaded, kind, classifications)
        for rows in side_by_side(totals, sums)
    ]
    rows = Rows.concat([_NOTHING_COMPARED, *found])
    return rows.assign(differs=abs(rows.total - rows.parts) > TOLERANCE * rows.total + ROUNDING)


def _causes(keys: Rows) -> Text:
    return keys.cause if "cause" in keys else Text.constant(ALL, len(keys))


def _totals_and_sums(
    counts: Counts, kind: str, classifications: Classifications
) -> Iterator[tuple[Shown, Counts, Counts]]:
    if "cause" in counts.keys:
        tree = classifications.cause_tree
        loaded = causes.without_empty_parents(counts, tree)
        counts = causes.parent_causes(counts, classifications)
        for level in tree.levels():
            sums = causes.sums_of_causes(counts, level, classifications)
            in_doubt = ~sums.keys.cause.isin(classifications.partly_divided)
            yield Shown.CAUSES_SHORT, loaded, sums.take(in_doubt)
        yield Shown.CAUSES_SHORT, loaded, causes.sums_of_lists(counts, tree)
        yield (
            Shown.SEXES_SHORT,
            counts,
            regions.sums_of_sexes(counts.take(counts.keys.cause == ALL)),
        )
        counts = _by_broadest_causes(counts, classifications.geography)
    else:
        yield Shown.SEXES_SHORT, counts, regions.sums_of_sexes(counts)
    if (is_pooled := counts.keys.year_from < counts.keys.year).any():
        counts = counts.filled_from(
            periods.of_years(counts.take(~is_pooled), counts.keys[is_pooled])
        )
    loaded = derive.both_sexes(counts)
    for sums in of_regions(loaded, classifications.geography_of(kind)):
        yield Shown.REGIONS_DIFFER, loaded, sums


def _by_broadest_causes(counts: Counts, geography: Geography) -> Counts:
    """All causes together, and those that a region with parts has in place of that total."""
    keys = counts.keys[counts.keys.region.isin(geography.totals) & causes.is_cause(counts.keys)]
    alone = keys.cause[counts.find(keys.assign(cause=ALL)) < 0]
    return counts.take(counts.keys.cause.isin([ALL, *frames.distinct(alone)]))


def of_regions(loaded: Counts, geography: Geography) -> Iterator[Counts]:
    """Every sum of regions, in each way that it can be made, if any total was loaded."""
    if not loaded.keys.region.isin(geography.totals).any():
        return
    for counts, area_map, barred in regions.by_map(derive.places(loaded, geography), geography):
        for links in area_map.links:
            yield regions.sums_of_regions(counts, links[~links.total.isin(barred)], area_map)


def side_by_side(totals: Counts, sums: Counts) -> Iterator[Rows]:
    """The sums' keys, with `total` and `parts` over the ages that both have, and their `cover`."""
    if not len(sums):
        return
    totals, found = totals.matching(sums.keys)
    totals, sums = aligned(totals, sums)
    for rows, edges in batches(totals.edges & sums.edges & found[:, None]):
        total, parts = totals.banded(rows, edges), sums.banded(rows, edges)
        both = ~np.isnan(total + parts)
        yield sums.keys[rows].assign(
            total=total.sum(axis=1, where=both),
            parts=parts.sum(axis=1, where=both),
            cover=sums.covers[rows],
        )


def with_one_part(slices: Rows, classifications: Classifications) -> list[Finding]:
    """The regions that have a population or a life table of their own, and a single part."""
    geography = classifications.geography
    loaded = slices[slices.kind.isin(["population", "life-table"])]
    loaded = loaded[loaded.region.isin(geography.totals)]
    return [
        Finding(Shown.UNCHECKED.value, region, year)
        for region, year in sorted(frames.distinct_rows(loaded, ["region", "year"]))
        if len(geography.map_of(year).children.get(region, ())) == 1
        and not geography.is_declared_whole(region)
    ]


def agreements(compared: Rows) -> set[Finding]:
    """A total near its sum vouches for its own parts; one equal to it, for theirs too."""
    gap = abs(compared.total - compared.parts)
    rows = compared.assign(equal=gap < 0.5)
    rows = rows[(gap <= TOLERANCE * compared.total) & (compared.total >= CONVINCING)]
    return {
        Finding(Shown.AGREED.value, step.sum.total, year, kind, hierarchy=step.sum.hierarchy)
        for kind, region, year, cover, equal in {
            *rows.tuples("kind", "region", "year", "cover", "equal")
        }
        for step in cover.steps
        if equal or step.sum.total == region
    }


def differences(compared: Rows) -> list[Finding]:
    """The worst of each total and year. Parts above their total count only for population."""
    of_regions, of_people = compared.finding == Shown.REGIONS_DIFFER, compared.kind == "population"
    covering = compared[of_regions & of_people & ~compared.differs]
    covered = frames.isin(compared, covering, ["region", "year"])
    unplaced = of_regions & ~of_people & (covered | (compared.kind != "deaths"))
    rows = compared.assign(
        finding=Text.of(np.where(unplaced, Shown.UNPLACED.value, compared.finding)),
        share=compared.parts / compared.total.clip(1),
    )
    rows = rows[rows.differs & ((rows.parts < rows.total) | (of_regions & of_people))]
    key = ["finding", "region", "year", "kind", "cause"]
    rows = frames.unique(frames.in_order(rows, ["share", "region"]), key)
    # One region is enough to show that a cause has more in it than its children.
    of_a_cause = (rows.finding == Shown.CAUSES_SHORT) & (rows.cause != ALL)
    is_repeat = frames.groups(rows, ["finding", "kind", "year", "cause"]).so_far() > 1
    rows = rows[~(of_a_cause & is_repeat)]
    return [Finding(*each) for each in rows.assign(share=rows.share.round(4)).tuples(*key, "share")]


def nearest_periods(counts: Counts, geography: Geography) -> Rows:
    """For each region, the keys of the sum that is nearest in time to one of its own counts.

    That count's period is in `own_from` and `own_to`. No change of ground lies between the two.
    """
    keys = counts.keys
    everyone = (keys.subgroup == ALL) & (_causes(keys) == ALL)
    is_sum = covers.are_sums(counts.covers)
    own = keys[everyone & ~is_sum].renamed(year_from="own_from", year="own_to")
    pairs = frames.join(keys[everyone & is_sum], own)
    first, last = np.minimum(pairs.year_from, pairs.own_from), np.maximum(pairs.year, pairs.own_to)
    between = pairs.assign(year_from=first + 1, year=last)
    pairs = pairs.assign(years=last - first)[~regions.in_years(between, geography.breaks)]
    return frames.unique(frames.in_order(pairs, ["years", "year", "own_to", "sex"]), ["region"])


def across_years(counts: Counts, pairs: Rows, kind: str) -> Iterator[Finding]:
    """A finding for each of the `nearest_periods` whose parts are lower than time explains."""
    sums = counts.matching(pairs)[0]
    own = counts.matching(pairs.assign(year_from=pairs.own_from, year=pairs.own_to))[0]
    own = own.keyed(year_from=sums.keys.year_from, year=sums.keys.year)
    for rows in side_by_side(own, sums):
        rows = frames.join(rows[["region", "total", "parts"]], pairs)
        total = rows.total / (rows.own_to - rows.own_from + 1)
        parts = rows.parts / (rows.year - rows.year_from + 1)
        fall = FALL[kind] + _FALL_A_YEAR * np.maximum(rows.years - 1, 0)
        chance = ROUNDING if kind == "population" else 6 * total**0.5
        short = rows.assign(share=ratio(parts, total))[parts < (1 - fall) * total - chance]
        for region, year, share in short.tuples("region", "own_to", "share"):
            yield Finding(Shown.OTHER_YEAR.value, region, year, kind, ALL, round(share, 4))
