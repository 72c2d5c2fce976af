"""The cells that a scale puts in order: a region's subgroups, or the areas that divide it."""

import pandas as pd

from registry.domain.classifications import Classifications
from registry.domain.kinds import ALL
from registry.domain.rows import Rows


def region_divided(classifications: Classifications, scale: str) -> str | None:
    """The region that a scale's areas divide; None unless they are siblings or one grouping."""
    codes, geography = classifications.scales[scale], classifications.geography
    above, groupings = {*map(geography.above, codes)}, {*map(geography.grouping_of, codes)}
    if len(above) > 1 or len(groupings) > 1 or not above.isdisjoint(codes):
        return None
    (region,) = above
    siblings = {*classifications.region_tree.children.get(region, ())}
    return region if groupings != {None} or siblings == {*codes} else None


def is_whole(classifications: Classifications, scale: str) -> bool:
    """Whether it leaves out no rank, and none of its grouping's regions."""
    codes, geography = classifications.scales[scale], classifications.geography
    grouping = geography.grouping_of(codes[0]) if region_divided(classifications, scale) else None
    everyone = grouping is None or {*geography.groupings[grouping]} == {*codes}
    return everyone and classifications.subgroups[codes[-1]].rank == len(codes)


def covers(classifications: Classifications, scale: str, region: str, year: int) -> bool:
    """Whether a scale's areas make up the region that year."""
    sums = classifications.geography.map_of(year).sums_of(region)
    return any(each.whole and {*each.parts} <= {*classifications.scales[scale]} for each in sums)


def members(rows: Rows, classifications: Classifications) -> Rows:
    """The rows whose `subgroup` is a scale, once for each cell on it."""
    parts = [rows[:0]]
    for scale, codes in classifications.scales.items():
        on_scale = rows[rows.subgroup == scale]
        of_areas = on_scale[on_scale.region == (region_divided(classifications, scale) or "")]
        parts += [on_scale.assign(subgroup=code) for code in codes]
        parts += [of_areas.assign(region=code, subgroup=ALL) for code in codes]
    return Rows.concat(parts)


def served(slices: pd.DataFrame, classifications: Classifications) -> pd.DataFrame:
    """The reverse: slices, each `within` a region, and again under each scale that they serve."""
    parts = [slices]
    for scale, codes in classifications.scales.items():
        parts.append(slices[slices.subgroup.isin(codes)].assign(subgroup=scale))
        if region := region_divided(classifications, scale):
            of_areas = slices[slices.within.isin(codes) & (slices.subgroup == ALL)]
            parts.append(of_areas.assign(subgroup=scale, within=region))
    return pd.concat(parts, ignore_index=True)
