"""Files that name subgroups, and rank them on a scale."""

from dataclasses import replace

import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.domain.scales import region_divided
from registry.domain.subgroups import Subgroup
from registry.intake.parsing import terms
from registry.intake.parsing.text import CellError
from registry.intake.table import Table
from registry.intake.values import cells, codes


def tidy_subgroups(table: Table) -> pd.DataFrame:
    """A row for each subgroup. Those declared earlier stay on their scales."""
    for column in ("subgroup", "scale"):
        cells.parse_text(table, column, terms.parse_part)
    table.leave_out(table.rows.subgroup == ALL, "`all` is everyone, and needs no declaration")
    table.stop_if_empty()
    table.recode("rank", terms.without_point)
    table.rows["rank"] = cells.parsed(table, "rank", _rank, 0, int)
    table.stop_if_faulty()
    rows = table.rows
    listed_here = frames.distinct(rows.subgroup)
    codes.reject_lookalikes(
        table, "subgroup", table.classifications.subgroups, distinct=listed_here
    )
    codes.reject_lookalikes(table, "scale", table.classifications.scales)
    codes.reject_repeats(table, ["subgroup"])
    given = zip(rows.subgroup, rows.scale, rows["rank"], strict=True)
    subgroups = {**table.classifications.subgroups, **{c: Subgroup(s, r) for c, s, r in given}}
    _check_scales(table, replace(table.classifications, subgroups=subgroups))
    return table.rows


def _rank(text: str) -> int:
    if not (text.isascii() and text.isdigit() and 0 < int(text) <= 1000):
        raise CellError(text, "is not a rank", "Number the subgroups from 1, the most deprived")
    return int(text)


def _check_scales(table: Table, classifications: Classifications) -> None:
    subgroups, ordered = classifications.subgroups, classifications.scales
    table.reject(
        table.rows.scale.isin([ALL, *subgroups]) | table.has("subgroup", *ordered),
        "scale",
        "a scale has the code of a subgroup, and their figures could not be told apart",
        "Name the scale for what it measures, such as income",
    )
    for scale in table.distinct("scale"):
        members = ordered.get(scale, [])
        ranks = [subgroups[code].rank for code in members]
        tied = [code for code, rank in zip(members, ranks, strict=True) if ranks.count(rank) > 1]
        table.reject(
            table.has("subgroup", *tied),
            "rank",
            f"{listed(tied)} do not have a rank each on the scale {scale}",
            "Number them from 1, the most deprived",
        )
        if lacking := sorted({*range(1, max(ranks, default=0))} - {*ranks}):
            problem = f"the scale {scale} has no rank {listed(lacking)}"
            table.warn(f"{problem}: it has no index of inequality until it does.")
        table.note(f"{scale}, from the most deprived to the least: {listed(members, 20)}.")
        if members and (region := region_divided(classifications, scale)):
            table.note(f"These are regions: their slopes are among the figures of {region}.")
        elif any(map(classifications.geography.grouping_of, members)):
            problem = f"the regions of {scale} do not divide one region, and so give no slope"
            table.warn(f"{problem}. Put their members under a parent.")
