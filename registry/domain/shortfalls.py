"""Loaded totals beside the sums of their parts: regions, sexes and causes."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from registry.domain import derive, frames
from registry.domain.area_map import AreaMap
from registry.domain.areas import Area
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, batches
from registry.domain.findings import Finding, Shown
from registry.domain.geography import Geography
from registry.domain.kinds import ALL
from registry.methods.arrays import Bools

# 1% of the deaths is about 0.1 year of life expectancy. A few counts more are rounding.
TOLERANCE, ROUNDING = 0.01, 5
_COMPARISON = ["finding", "kind", "region", "year", "cause", "total", "parts"]


def comparisons(counts: Mapping[str, Counts], known: Classifications) -> pd.DataFrame:
    """A row for each loaded `total` whose `parts` are all there. `counts` are by kind."""
    found = [
        rows.assign(finding=finding.value, kind=kind).reindex(columns=_COMPARISON, fill_value=ALL)
        for kind, loaded in counts.items()
        for finding, totals, sums in _totals_and_sums(loaded, known)
        for rows in _side_by_side(totals, sums)
    ]
    rows = pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=_COMPARISON)
    return rows.assign(differs=_differs(rows))


def _differs(rows: pd.DataFrame) -> pd.Series:
    return (rows.total - rows.parts).abs() > TOLERANCE * rows.total + ROUNDING


def unlike_their_parts(counts: Counts, area_map: AreaMap) -> set[str]:
    return {
        region
        for links in area_map.links
        for rows in _side_by_side(counts, derive.sums_of_regions(counts, links))
        for region in rows.region[_differs(rows)]
    }


def _totals_and_sums(
    counts: Counts, known: Classifications
) -> Iterator[tuple[Shown, Counts, Counts]]:
    if "cause" in counts.keys:
        loaded = derive.without_empty_parents(counts, known.cause_tree)
        counts = derive.parent_causes(counts, known)
        for level in known.cause_tree.levels():
            sums = derive.sums_of_causes(counts, level, known)
            in_doubt = ~sums.keys.cause.isin(known.partly_divided)
            yield Shown.CAUSES_SHORT, loaded, sums.take(in_doubt)
        yield Shown.CAUSES_SHORT, loaded, derive.sums_of_lists(counts, known.cause_tree)
        counts = counts.take(counts.keys.cause == ALL)
    yield Shown.SEXES_SHORT, counts, derive.sums_of_sexes(counts)
    counts = counts.take(~_across_maps(counts.keys, known.geography))
    for area_map, years in known.geography.eras(counts.keys.year.unique()):
        loaded = derive.both_sexes(counts.take(counts.keys.year.isin(years)))
        if any(map(area_map.sums_of, loaded.keys.region.unique())):
            every = derive.places(loaded, known.geography)
            for level in area_map.links:
                yield Shown.REGIONS_DIFFER, loaded, derive.sums_of_regions(every, level)


def _across_maps(keys: pd.DataFrame, geography: Geography) -> Bools:
    """The pooled totals that hold ground which the parts of their last year did not always hold."""
    found = np.zeros(len(keys), bool)
    for first, last in frames.tuples(keys, ["year_from", "year"]):
        if first < last and (changed := geography.containing(*geography.unsteady(first, last))):
            in_period = (keys.year_from == first) & (keys.year == last)
            found |= (in_period & keys.region.isin(changed)).to_numpy()
    return found


def _side_by_side(totals: Counts, sums: Counts) -> Iterator[pd.DataFrame]:
    """Over the ages at which both are known."""
    if not len(sums):
        return
    totals, found = totals.matching(sums.keys)
    totals, sums = aligned(totals, sums)
    for rows, edges in batches(totals.edges & sums.edges & found[:, None]):
        total, parts = totals.banded(rows, edges), sums.banded(rows, edges)
        both = ~np.isnan(total + parts)
        yield sums.keys.take(rows).assign(
            total=total.sum(axis=1, where=both), parts=parts.sum(axis=1, where=both)
        )


def unchecked(
    slices: pd.DataFrame, compared: pd.DataFrame, known: Classifications
) -> list[Finding]:
    """A region with its own population or life table is not taken for its only declared part."""
    geography = known.geography
    of_regions = (compared.finding == Shown.REGIONS_DIFFER) & (compared.kind == "population")
    settled = {*zip(compared.region[of_regions], compared.year[of_regions], strict=True)}
    loaded = slices[slices.kind.isin(["population", "life-table"])]
    loaded = loaded[loaded.region.isin(geography.totals)]
    return [
        Finding(Shown.UNCHECKED.value, region, int(year))
        for region, year in sorted({*zip(loaded.region, loaded.year, strict=True)} - settled)
        if len(geography.map_of(year).children.get(region, ())) == 1
        and geography.areas.get(region, Area()).whole is None
    ]


def findings(compared: pd.DataFrame) -> list[Finding]:
    """The worst difference of each total and year. Only a population's excess is one."""
    of_regions, of_people = compared.finding == Shown.REGIONS_DIFFER, compared.kind == "population"
    covering = compared[of_regions & of_people & ~compared.differs]
    covered = frames.find(compared, covering, ["region", "year"]) >= 0
    unplaced = of_regions & ~of_people & (covered | (compared.kind != "deaths"))
    rows = compared.assign(finding=compared.finding.mask(unplaced, Shown.UNPLACED.value))
    rows = rows[rows.differs & ((rows.parts < rows.total) | (of_regions & of_people))]
    rows = rows.assign(share=rows.parts / rows.total.clip(lower=1)).astype({"region": str})
    rows = rows.sort_values(["share", "region"]).drop_duplicates(_COMPARISON[:5])
    # One region is enough to show that a cause has more in it than its children.
    rows = rows[(rows.cause == ALL) | ~rows.duplicated(["kind", "year", "cause"])]
    return [
        Finding(row.finding, row.region, int(row.year), row.kind, row.cause, round(row.share, 4))
        for row in rows.itertuples()
    ]
