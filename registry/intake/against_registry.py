"""Checks of a file against what the registry holds, whichever of two files comes first."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, aligned, batches, rounding_allowance, stacked
from registry.domain.kinds import ALL, KINDS, MAX_AGE, PLACE, SLICE, band_label
from registry.intake.cells import describe_place
from registry.intake.respondents import check_histories
from registry.intake.table import ORIGIN, Table
from registry.methods.arrays import Floats
from registry.store import facts, journal, schema

MOST_DAYS = 366


def check(connection: sa.Connection, table: Table, load_id: int, known: Classifications) -> None:
    """Run once the load is stored, so that files loaded together are judged together."""
    kind = table.kind.name
    if kind == "panel":
        _check_panel(connection, table, load_id)
    if kind in ("deaths", "hospital-days"):
        _check_causes(table, _counts(connection, table, kind, load_id), known)
    if kind in ("population", "hospital-days"):
        _check_days(connection, table, load_id, known)
    table.stop_if_faulty()


def _counts(connection: sa.Connection, table: Table, kind: str, load_id: int) -> Counts:
    """The current counts of the file's regions and years.

    Its own are not read back, unless a later file of the same command may have replaced some.
    """
    rows, key = table.rows, table.kind.slice_key
    latest = load_id == journal.next_number(connection, schema.load_log.c.load_id) - 1
    at_hand = latest and kind == table.kind.name
    place = (rows.year.unique(), frames.distinct(rows.region))
    slices = facts.current_slices(
        connection, [kind], *place, other_than=load_id if at_hand else None
    )
    stored = facts.counts(connection, KINDS[kind], slices)
    if not at_hand:
        return stored
    position, first = frames.groups(rows, key)
    values = rows[table.kind.value].to_numpy()
    own = Counts.from_bands(rows[key].take(first), rows.assign(position=position), values)
    return stacked([stored, own])


def _excesses(parts: Counts, limits: Counts, slack: Floats) -> Iterator[pd.DataFrame]:
    """Row by row, the shared bands in which `parts` are above `limits`."""
    parts, limits = aligned(parts, limits)
    for rows, edges in batches(parts.edges & limits.edges):
        found, most = parts.banded(rows, edges), limits.banded(rows, edges)
        row, band = np.nonzero(found > most + slack[rows, None] + 1e-6 * most)
        ages = np.append(parts.ages[edges], MAX_AGE)
        yield parts.keys.take(rows[row]).assign(
            start=ages[band], end=ages[band + 1], found=found[row, band], most=most[row, band]
        )


def _blame(table: Table, excesses: list[pd.DataFrame], problem: str, remedy: str) -> None:
    """Each excess falls on the file's largest figure of that place and those ages."""
    if not any(map(len, excesses)):
        return
    wrong = frames.concat(excesses).rename(columns={"cause": "total", "sex": "sexes"})
    wrong = wrong.reset_index(names="excess").head(1000)
    rows = table.rows.merge(wrong, on=["region", "year", "subgroup"])
    rows = rows[
        rows.age.between(rows.start, rows.end - 1)
        & ((rows.sexes == ALL) | (rows.sex.astype(str) == rows.sexes.astype(str)))
    ]
    if "cause" in rows:  # a cause is a likelier culprit than the total
        rows = rows.assign(is_total=rows.cause == ALL)
    rows = rows.sort_values(table.kind.value, ascending=False)
    rows = rows.sort_values("is_total", kind="stable") if "is_total" in rows else rows

    def said(row: pd.Series) -> str:
        ages = band_label(row.start, np.nan if row.end == MAX_AGE else row.end - 1)
        total = (
            "the all-cause total"
            if row.get("total") == ALL
            else f'the total of "{row.get("total")}"'
        )
        place = describe_place(row.drop("cause", errors="ignore"))
        excess = problem.format(found=row.found, most=row.most, total=total)
        return f"at ages {ages} ({place}), {excess}"

    table.reject(rows.drop_duplicates("excess"), table.kind.value, said, remedy)


def _check_causes(table: Table, counts: Counts, known: Classifications) -> None:
    is_cause = derive.is_cause(counts.keys)
    if not is_cause.any():
        return
    totals = derive.both_sexes(counts.take(counts.keys.cause == ALL))
    counts, causes = stacked([counts.take(is_cause), totals]), counts.take(is_cause)
    above = derive.nearest_ancestors(causes.keys, causes.keys, known.cause_tree)
    total = counts.find(causes.keys.assign(cause=frames.constant(ALL, len(causes))))
    target = np.where(above >= 0, above, total)
    parts = replace(
        causes, keys=pd.DataFrame({"target": target}), values=np.nan_to_num(causes.values)
    )
    sums = parts.take(target >= 0).summed()
    limits = counts.take(sums.keys.target.to_numpy())
    slack = rounding_allowance(np.bincount(target[target >= 0])[sums.keys.target])
    _blame(
        table,
        list(_excesses(replace(sums, keys=limits.keys), limits, slack)),
        "causes add up to {found:,.10g}, which exceeds {total}, {most:,.10g}",
        "Correct the figures; declare a cause that is part of another as its child; "
        "or load the revised causes and totals in one command",
    )


def _check_days(
    connection: sa.Connection, table: Table, load_id: int, known: Classifications
) -> None:
    days = _counts(connection, table, "hospital-days", load_id)
    if not len(days):
        return
    days = derive.causes_and_places(days, known)
    people, found = derive.both_sexes(_counts(connection, table, "population", load_id)).matching(
        days.keys
    )
    limits = replace(people, values=MOST_DAYS * people.values).take(found)
    _blame(
        table,
        [
            rows.drop(columns="cause").drop_duplicates([*PLACE, "start"])
            for rows in _excesses(days.take(found), limits, np.zeros(len(limits)))
        ],
        f"{{found:,.10g}} hospital days are more than {MOST_DAYS} a person ({{most:,.10g}} in all)",
        "Check the units of the days and of the population",
    )


def _check_panel(connection: sa.Connection, table: Table, load_id: int) -> None:
    slices = facts.current_slices(connection, ["panel"], regions=frames.distinct(table.rows.region))
    stored = facts.read_keyed(connection, table.kind, slices[slices.load_id != load_id])
    own = table.rows[
        frames.find(table.rows, slices[slices.load_id == load_id], table.kind.slice_key) >= 0
    ]
    columns = [*table.kind.slice_key, "person", "event_year", "event_age", "state"]
    origin = dict(zip(ORIGIN, (np.nan, "", ""), strict=True))
    check_histories(
        table,
        frames.concat(
            [
                own[[*columns, *ORIGIN]].assign(load_id=load_id),
                stored[[*columns, "load_id"]].assign(**origin),
            ]
        ),
    )
