"""Checks of the files that declare regions and groupings, against the geography that they make."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.area_map import MERGER, TREE, AreaMap
from registry.domain.areas import Membership
from registry.domain.classifications import Entry
from registry.domain.errors import Caution, listed
from registry.domain.geography import Geography
from registry.intake.parsing import terms
from registry.intake.table import ORIGIN, Table
from registry.intake.values import cells, codes

_DATES = ["first_year", "last_year"]
SHARED_CODE = (
    "If two areas share this code, as French region 11 and department 11 do, give one level "
    "codes of its own, such as R11 with --prefix region=R"
)


def _parse_dates(table: Table) -> None:
    for column in _DATES:
        table.rows[column] = cells.parsed(
            table, column, lambda text: terms.parse_year(text) if text else np.nan, np.nan, float
        )
    reversed_ = table.rows.first_year > table.rows.last_year
    table.reject(reversed_, "last_year", "it is before first_year", "Correct one of the two")
    table.stop_if_faulty()


def _records(rows: pd.DataFrame) -> list[dict]:
    """The rows as dictionaries, with whole years, and None for an empty cell."""
    rows = rows.astype(dict.fromkeys(_DATES, "Int64")).astype(object)
    return list(rows.where(rows.notna(), None).to_dict("records"))


def check_regions(table: Table) -> None:
    _parse_dates(table)
    rows = table.rows
    given = {
        r.pop("region"): Entry(declared=True, **r) for r in _records(rows[[*table.kind.columns]])
    }
    after = replace(
        table.classifications, regions={**table.classifications.regions, **given}, findings=()
    )
    for column, dated, step in (("merged_into", "last_year", 1), ("split_from", "first_year", -1)):
        linked = rows[rows[column] != ""]
        unknown, undated = ~linked[column].isin(after.regions.keys()), linked[dated].isna()
        table.reject(linked[unknown], column, "it is not a known region", "Add a row for it")
        table.reject(linked[undated], dated, f"{column} needs it", "Give the year")
        linked = linked[~undated]
        then = zip(linked[column], linked[dated] + step, strict=True)
        absent = np.array([not after.geography.exists(*each) for each in then], bool)
        table.reject(
            linked[absent | (linked[column].astype(str) == linked.region.astype(str))],
            column,
            f"it is no other region of the year {'after' if step > 0 else 'before'} {dated}",
            "Correct the code or the years",
        )
    table.stop_if_faulty()
    _check_sums(table, after.geography)
    takers = frames.distinct(rows.merged_into[rows.merged_into != ""])
    if older := [code for code in takers if after.regions[code].first_year is None]:
        table.note(
            f"Taken to have existed before they took in others, with a break: {listed(older)}. "
            "Give a new region its first_year, and its past is restated."
        )


def tidy_groupings(table: Table) -> pd.DataFrame:
    """A file replaces the whole of each grouping that it names."""
    for column in ("region", "member"):
        cells.parse_text(table, column, terms.parse_code)
    _parse_dates(table)
    key = ["grouping", "region", "member", *_DATES]
    table.leave_out(table.rows.duplicated(key), "they repeat another")
    rows, groups = table.rows, set(table.distinct("region"))
    members = set(frames.distinct(rows.member))
    codes.reject_lookalikes(table, "member", table.classifications.regions, distinct=members)
    as_group = rows[["grouping", "member"]].rename(columns={"member": "region"})
    table.reject(
        rows[frames.find(as_group, rows, ["grouping", "region"]) >= 0],
        "member",
        lambda row: f'"{row.member}" is also the code of a region of this grouping',
        SHARED_CODE,
    )
    for column in ("name", "name_fr"):
        names = rows[column].astype(str).replace("", None).groupby(rows.region)
        problem = "the rows of this region give it several names"
        several = rows[names.transform("nunique") > 1].drop_duplicates("region")
        table.reject(several, column, problem, "Name the region here, not its member")
        rows[column] = names.transform("first").fillna("")
    table.stop_if_faulty()

    named = set(frames.distinct(rows.grouping))
    kept = [each for each in table.classifications.memberships if each.grouping not in named]
    memberships = [*kept, *(Membership(**row) for row in _records(rows[key]))]
    geography = replace(table.classifications, memberships=memberships, findings=()).geography
    _check_sums(table, geography)
    table.notes += _described(geography, sorted(named))
    if table.classifications.regions and (
        unknown := sorted(members - groups - table.classifications.regions.keys())
    ):
        warning = f"members that are not known regions: {listed(unknown)}."
        table.warn(f"{warning} Their groups have no figure until they have data.")
    rows = rows[[*table.kind.columns, *ORIGIN]]
    return rows.assign(spell=rows.groupby(["grouping", "member"]).cumcount())


def _described(geography: Geography, groupings: list[str]) -> Iterator[str]:
    for grouping in groupings:
        yield f"Grouping {grouping}: {listed(geography.groupings[grouping])}."
        left_out = {
            (total, listed(sorted(rest - {total})))
            for area_map in geography.maps
            if (total := area_map.divided_by.get(grouping))
            and (rest := area_map.pieces(total) - area_map.pieces_of(geography.groupings[grouping]))
            - {total}
        }
        for total, regions in sorted(left_out)[:1]:
            yield Caution(f"these parts of {total} are in no region of {grouping}: {regions}.")


def _check_sums(table: Table, geography: Geography) -> None:
    """No death may count twice, and a code may stand for one area only."""
    for area_map in geography.maps:
        when = f" in {area_map.year}" if geography.changes else ""
        for regions, problem, remedy in _faults(area_map):
            rows = table.rows
            blamed = rows[rows.region.isin(regions)]
            if "member" in rows and (named := rows.member.isin(regions)).any():
                blamed = rows[named]
            table.reject((blamed if len(blamed) else rows)[-1:], "region", problem + when, remedy)
        table.stop_if_faulty()


def _faults(area_map: AreaMap) -> Iterator[tuple[list[str], str, str]]:
    """The regions at fault, what is wrong, and the remedy."""
    sums = area_map.declared
    if looped := [s.total for s in sums if s.total in area_map.inside(s.parts)]:
        yield looped, f'"{looped[0]}" would be a part of itself', SHARED_CODE
        return
    ground: dict[str, frozenset[str]] = {}
    holders: dict[tuple[str, str], dict[str, tuple[str, str]]] = {}
    for each in sums:
        is_group = each.hierarchy not in (TREE, MERGER)
        holder = holders.setdefault((each.hierarchy, "" if is_group else each.total), {})
        for part in each.parts:
            if shared := sorted(area_map.pieces(part) & holder.keys()):
                total, other = holder[shared[0]]
                places = " and in ".join(
                    f'"{t}"' + (f' (through "{p}")' if p != shared[0] else "")
                    for t, p in ((total, other), (each.total, part))
                )
                remedy = (
                    f"List it once, or date its rows with first_year and last_year. {SHARED_CODE}"
                )
                yield [part, other], f'"{shared[0]}" would count twice: in {places}', remedy
            holder.update(dict.fromkeys(area_map.pieces(part), (each.total, part)))
        if each.whole and each.hierarchy != MERGER:
            pieces = area_map.pieces_of(each.parts)
            if apart := sorted(ground.setdefault(each.total, pieces) ^ pieces):
                problem = f'"{each.total}" would be two areas, which differ by {listed(apart, 4)}'
                yield [each.total], problem, SHARED_CODE
