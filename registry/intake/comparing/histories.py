"""A panel's rows, stored and new, must tell one possible life for each person."""

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.kinds import DEAD
from registry.intake.respondents import wave_order
from registry.intake.table import ORIGIN, ROW, Table
from registry.intake.waves import PERSON
from registry.store import facts

_AGE_SLACK = 2  # years, between a change of age and a change of calendar year


def check_panel(connection: sa.Connection, table: Table, load_id: int) -> None:
    slices = facts.current_slices(connection, ["panel"], regions=table.distinct("region"))
    stored = facts.read_keyed(connection, table.kind, slices[slices.load_id != load_id]).frame()
    in_file = table.rows[
        frames.isin(table.rows, slices[slices.load_id == load_id], table.kind.slice_key)
    ]
    columns = [*table.kind.slice_key, "person", "event_year", "event_age", "state"]
    origin = dict(zip(ORIGIN, (np.nan, "", ""), strict=True))
    new = in_file[[*columns, *ORIGIN]].assign(load_id=load_id)
    _check_histories(table, frames.concat([new, stored[[*columns, "load_id"]].assign(**origin)]))


def _check_histories(table: Table, everyone: pd.DataFrame) -> None:
    """Nobody is named: a fault gives rows and loads."""
    rows = everyone.assign(
        dead=everyone.state == DEAD,
        when=everyone.event_year.fillna(everyone.year),
        order=wave_order(everyone),
        listed=everyone[ROW].fillna(0),
    )
    rows = frames.in_order(rows, [*PERSON, "when", "order", "dead", "event_age", "listed"])
    before = rows.groupby(PERSON).shift()
    follows, after_death, alive = before.dead.notna(), before.dead.eq(True), ~rows.dead
    aged = rows.event_age - before.event_age
    completed_at_death = rows.dead & (rows.event_age == before.event_age // 1)
    younger = (aged < 0) & ~completed_at_death
    dated = rows.groupby(PERSON).event_year.transform("nunique") > 1
    adrift = dated & ((aged - (rows.event_year - before.event_year)).abs() > _AGE_SLACK)
    revived = (after_death & alive) | (younger & rows.dead)
    backwards = alive & ((younger & ~after_death) | _listed_out_of_order(rows))
    repeated = alive & (aged == 0) & (rows.when == before.when)
    for wrong, column, problem in (
        (after_death & rows.dead, "state", "this person dies twice"),
        (revived, "state", "this person has an interview after death"),
        (backwards, "age", "this person's age goes backwards"),
        (follows & (rows.sex != before.sex), "sex", "this person's sex changes"),
        (adrift & ~younger, "age", "this person's age does not follow the years"),
        (repeated, "person", "a duplicate interview"),
    ):
        if wrong.any():
            _reject_pairs(table, rows[wrong], before[wrong], column, problem)
    table.reject(
        rows[rows.dead & ~follows].dropna(subset=ROW),
        "person",
        "a death of someone who was never interviewed",
        "Load the earlier wave first, or correct the identifier",
    )


def _listed_out_of_order(rows: pd.DataFrame) -> pd.Series:
    """Interviews at which age falls, in a year and wave that the file otherwise lists rising."""
    listing = rows[~rows.dead].sort_values("listed", kind="stable")
    steps = listing.groupby([*PERSON, "when", "order"]).event_age.diff()
    rises = (steps > 0).groupby([listing[name] for name in PERSON]).transform("any")
    return ((steps < 0) & rises).reindex(rows.index, fill_value=False)


def _reject_pairs(
    table: Table, rows: pd.DataFrame, before: pd.DataFrame, column: str, problem: str
) -> None:
    """Blame the later row if it is in the file, else the earlier one."""

    def said(row: pd.Series) -> str:
        in_file = pd.notna(row.other_row)
        other = f"row {row.other_row:.0f}" if in_file else f"load {row.other_load:.0f}"
        return f"{problem} (compare with {other})"

    later_is_new = rows[ROW].notna()
    for side, other, blamed in ((rows, before, later_is_new), (before, rows, ~later_is_new)):
        table.reject(
            side.assign(other_row=other[ROW], other_load=other.load_id)[blamed & side[ROW].notna()],
            column,
            said,
            "Correct one of the two, or check that the identifier is not reused",
        )
