"""Files with a row for each person: surveys and panels."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Tree
from registry.domain.errors import listed
from registry.domain.kinds import ALL, DEAD, HEALTHY, MAX_AGE, PLACE, UNKNOWN
from registry.intake.answers.catalogue import advice
from registry.intake.bands.unknowns import leave_out_unplaced
from registry.intake.survey import no_answer, replicates
from registry.intake.survey.replicate_columns import set_aside_in
from registry.intake.survey.weights import check_weights, warn_of_unused_design
from registry.intake.table import Table
from registry.intake.waves import assign_waves
from registry.store.replicates import Replicates

LOST = "lost"


def tidy_survey(table: Table) -> dict[int, Replicates]:
    """Checks and orders the respondents. Returns the replicate weights, by slice in key order."""
    rows = table.rows
    table.reject(
        rows.state == DEAD, "state", "a survey has no dead respondents", "Load it as a panel"
    )
    for column in ("stratum", "cluster"):
        if column in rows:
            table.reject(rows[column] == "", column, "the cell is empty", "Fill it on every row")
        else:
            table.fill(column, "")
    check_weights(table)
    _check_states(table)
    no_answer.warn_of_ages(table, rows.age[rows.age == rows.age_to])
    if not (methods := replicates.settle(table)):
        warn_of_unused_design(table)
    rows = table.rows
    # Counted before any row is set aside: a domain keeps every cluster of the design.
    unit = rows.cluster.cat.codes if (rows.cluster != "").any() else pd.Series(rows.index)
    by_stratum = unit.groupby([rows.year, rows.measure, rows.stratum])
    rows["stratum_clusters"] = by_stratum.transform("nunique")
    leave_out_unplaced(table)
    table.leave_out(table.rows.subgroup == UNKNOWN, "subgroup unknown")
    _check_wholes(table, table.rows)
    order = ["age", "age_to", "stratum", "cluster", "state", "weight"]
    if names := set_aside_in(table):
        table.rows["_replicates"] = frames.hashes(table.rows[names])
        order.append("_replicates")
    _number_rows(table, order)
    return replicates.by_slice(table, methods) if names else {}


def tidy_panel(table: Table) -> None:
    table.leave_out(table.rows.state == LOST, "people lost to follow-up need no row")
    rows = table.rows
    dead = rows.state == DEAD
    for column, given in (("year", rows.event_year), ("age", rows.event_age)):
        table.reject(given.isna() & ~dead, column, f"an interview needs its {column}", "Fill it")
    table.reject(rows.event_age >= MAX_AGE - 10, "age", "it is beyond any human age", "Give years")
    for column in ("sex", "region"):
        table.reject(rows[column] == UNKNOWN, column, "it is unknown", "Leave this person out")
    check_weights(table)
    _check_states(table)
    no_answer.warn_of_ages(table, rows.event_age[rows.event_age % 1 == 0])
    warn_of_unused_design(table)
    table.stop_if_faulty()
    assign_waves(table)
    _check_wholes(table, table.rows[table.rows.state != DEAD])
    if "year" in table.mapping.set:  # the wave's year, which says nothing of when someone died
        rows["event_year"] = rows.event_year.mask(dead)
    _number_rows(table, ["person", "event_age", "event_year"])


def _check_wholes(table: Table, rows: pd.DataFrame) -> None:
    """Rejects respondents coded to a whole, such as a country, if its parts have more people."""
    for column in ("region", "sex", "subgroup"):
        codes = frames.distinct(rows[column])
        tree = Tree({code: ALL for code in codes if code != ALL})
        above = (table.classifications.region_tree if column == "region" else tree).ancestors
        for whole in sorted({each for code in codes for each in above(code)} & set(codes)):
            cell = frames.groups(rows, [name for name in (*PLACE, "measure") if name != column])[0]
            is_whole = rows[column] == whole
            is_part = rows[column].isin([code for code in codes if whole in above(code)])
            fewer = np.bincount(cell, is_whole) < np.bincount(cell, is_part)
            table.reject(
                rows[is_whole & fewer[cell]].head(1),
                column,
                f'those coded "{whole}" would stand for all of it, yet its parts have more people',
                f"If their {column} is not known, leave them out under [exclude] in a mapping; "
                "if they are a sample of the whole, load them from a file of their own",
            )


def _check_states(table: Table) -> None:
    rows = table.rows
    living = [state for state in frames.distinct(rows.state) if state not in (DEAD, UNKNOWN)]
    if HEALTHY not in living and (len(living) > 1 or (living and table.kind.name == "survey")):
        table.reject(
            rows[:1],
            "state",
            f"nobody is healthy: the states are {listed(living)}",
            advice("nobody_healthy", STATES=living),
        )
    disabled = listed([state for state in living if state != HEALTHY]) or "none"
    table.note(f"States taken as disability: {disabled}.")
    no_answer.warn_of_states(table)


def _number_rows(table: Table, order: list[str]) -> None:
    """Sorts the rows and numbers them in each slice, so that a shuffled file is the same file."""
    table.rows = frames.in_order(table.rows, [*table.kind.slice_key, *order])
    table.rows["respondent"] = table.rows.groupby(table.kind.slice_key).cumcount()


def wave_order(rows: pd.DataFrame) -> pd.Series:
    """A sort key for waves of one year: the number in the label. One with none comes last."""
    digits = frames.recode(rows.wave, lambda wave: re.sub("[^0-9]", "", wave)[:9] or "9" * 9)
    return pd.Series(digits, rows.index).astype(int)
