"""Files with a row for each person: surveys and panels."""

import re

import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import DEAD, HEALTHY, MAX_AGE, UNKNOWN
from registry.intake.bands.unknowns import is_vague
from registry.intake.table import ROW, Table
from registry.intake.waves import PERSON, assign_waves

LOST = "lost"
_AGE_SLACK = 2  # years, between a change of age and a change of calendar year


def tidy_survey(table: Table) -> None:
    rows = table.rows
    table.reject(
        rows.state == DEAD, "state", "a survey has no dead respondents", "Load it as a panel"
    )
    for column in ("stratum", "cluster"):
        if column in rows:
            table.reject(rows[column] == "", column, "the cell is empty", "Fill it on every row")
        else:
            table.fill(column, "")
    _check_weights(table)
    _check_states(table)
    # Counted before any row is set aside: a domain keeps every cluster of the design.
    unit = rows.cluster.cat.codes if (rows.cluster != "").any() else pd.Series(rows.index)
    by_stratum = unit.groupby([rows.year, rows.measure, rows.stratum])
    rows["stratum_clusters"] = by_stratum.transform("nunique")
    table.leave_out(is_vague(rows) | (rows.age < 0), "age, sex or region unknown")
    _number_rows(table, ["age", "age_to", "stratum", "cluster", "state", "weight"])


def tidy_panel(table: Table) -> None:
    table.leave_out(table.rows.state == LOST, "people lost to follow-up need no row")
    rows = table.rows
    dead = rows.state == DEAD
    for column, known in (("year", rows.event_year), ("age", rows.event_age)):
        table.reject(known.isna() & ~dead, column, f"an interview needs its {column}", "Fill it")
    table.reject(rows.event_age >= MAX_AGE - 10, "age", "it is beyond any human age", "Give years")
    for column in ("sex", "region"):
        table.reject(rows[column] == UNKNOWN, column, "it is unknown", "Leave this person out")
    _check_weights(table)
    _check_states(table)
    table.stop_if_faulty()
    assign_waves(table)
    if "year" in table.mapping.set:  # the wave's year, which says nothing of when someone died
        rows["event_year"] = rows.event_year.mask(dead)
    _number_rows(table, ["person", "event_age", "event_year"])


def _check_weights(table: Table) -> None:
    """A death or a missed interview needs no weight."""
    rows = table.rows
    answered = ~rows.state.isin([DEAD, UNKNOWN])
    if "weight" in table.headers:
        unweighted = answered & rows.weight.isna()
        table.reject(unweighted, "weight", "the weight is missing", "Give every respondent one")
        if (rows.weight[answered] == 0).all():
            table.reject(rows[answered][:1], "weight", "every weight is 0", "Give the real ones")
    else:
        table.notes.append("No column of weights: everyone counts the same.")
    if table.kind.name == "panel":
        rows["weight"] = rows.weight.fillna(rows.groupby(PERSON).weight.transform("first"))
    rows["weight"] = rows.weight.fillna(1.0)


def _check_states(table: Table) -> None:
    rows = table.rows
    living = [state for state in frames.distinct(rows.state) if state not in (DEAD, UNKNOWN)]
    if HEALTHY not in living and (len(living) > 1 or (living and table.kind.name == "survey")):
        table.reject(
            rows[:1],
            "state",
            f"nobody is healthy: the states are {listed(living)}",
            "Say which state is free of disability, as in --recode state:STATE=healthy",
        )
    disabled = listed([state for state in living if state != HEALTHY]) or "none"
    table.notes.append(f"States taken as disability: {disabled}.")


def _number_rows(table: Table, order: list[str]) -> None:
    """Numbered in an order of their own, so that a shuffled file is the same file."""
    table.rows = frames.in_order(table.rows, [*table.kind.slice_key, *order])
    table.rows["respondent"] = table.rows.groupby(table.kind.slice_key).cumcount()


def check_histories(table: Table, everyone: pd.DataFrame) -> None:
    """Each person's rows, stored and new, must tell one possible life. Nobody is named."""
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
    """Interviews of one year and wave have no order but the file's, which may run either way."""
    listing = rows[~rows.dead].sort_values("listed", kind="stable")
    steps = listing.groupby([*PERSON, "when", "order"]).event_age.diff()
    rises = (steps > 0).groupby([listing[name] for name in PERSON]).transform("any")
    return ((steps < 0) & rises).reindex(rows.index, fill_value=False)


def wave_order(rows: pd.DataFrame) -> pd.Series:
    """Orders waves of one year: by the number in their label. One with no number comes last."""
    digits = frames.recode(rows.wave, lambda wave: re.sub("[^0-9]", "", wave)[:9] or "9" * 9)
    return pd.Series(digits, rows.index).astype(int)


def _reject_pairs(
    table: Table, rows: pd.DataFrame, before: pd.DataFrame, column: str, problem: str
) -> None:
    """Blame the later row if it is in the file, else the earlier one."""

    def said(row: pd.Series) -> str:
        in_file = pd.notna(row.other_row)
        other = f"row {row.other_row:.0f}" if in_file else f"load {row.other_load:.0f}"
        return f"{problem} (compare with {other})"

    later_is_new = rows[ROW].notna()
    for own, other, blamed in ((rows, before, later_is_new), (before, rows, ~later_is_new)):
        table.reject(
            own.assign(other_row=other[ROW], other_load=other.load_id)[blamed & own[ROW].notna()],
            column,
            said,
            "Correct one of the two, or check that the identifier is not reused",
        )
