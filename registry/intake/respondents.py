"""Files with a row for each person: surveys and panels."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import DEAD, HEALTHY, MAX_AGE, UNKNOWN
from registry.intake.table import ROW, Table
from registry.intake.totals import unknowns

PERSON = ["region", "measure", "person"]
LOST = "lost"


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
    _check_weights_and_states(table)
    # Counted before any row is set aside: a domain keeps every cluster of the design.
    unit = rows.cluster.cat.codes if (rows.cluster != "").any() else pd.Series(rows.index)
    rows["stratum_clusters"] = unit.groupby([rows.year, rows.measure, rows.stratum]).transform(
        "nunique"
    )
    table.leave_out(unknowns(rows).any(axis=1) | (rows.age < 0), "age, sex or region unknown")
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
    _check_weights_and_states(table, dead)
    table.stop_if_faulty()
    _assign_waves(table)
    if "year" in table.mapping.set:  # the wave's year, which says nothing of when someone died
        rows["event_year"] = rows.event_year.mask(dead)
    _number_rows(table, ["person", "event_age", "event_year"])


def _check_weights_and_states(table: Table, exempt: pd.Series | bool = False) -> None:
    rows = table.rows
    if "weight" in table.headers or "weight" in table.mapping.set:
        unweighted = rows.weight.isna() & (rows.state != UNKNOWN) & ~np.asarray(exempt)
        table.reject(unweighted, "weight", "the weight is missing", "Give every respondent one")
    rows["weight"] = rows.weight.fillna(1.0)
    living = [state for state in frames.distinct(rows.state) if state not in (DEAD, UNKNOWN)]
    if HEALTHY not in living and (len(living) > 1 or (living and table.kind.name == "survey")):
        table.reject(
            rows[:1],
            "state",
            f"nobody is healthy: the states are {listed(living)}",
            f"Say which state is free of disability, as in --recode state:{living[0]}=healthy",
        )


def _assign_waves(table: Table) -> None:
    """Give each row its wave, and the wave's year, which is that of its last interviews.

    Without a wave column, each year of interviews is a wave, and a death belongs to the wave that
    found it: the first after the person's last interview. So a death in the year of an earlier
    wave never replaces that wave.
    """
    rows = table.rows
    dead = rows.state == DEAD
    interview_year = rows.event_year.mask(dead)
    if "wave" in rows:
        table.reject(rows.wave == "", "wave", "the cell is empty", "Name the wave that found it")
    else:
        seen = interview_year.groupby([rows[name] for name in PERSON]).transform("max")
        earliest = np.fmax(seen + 1, rows.event_year).fillna(0)
        year = interview_year.copy()
        for _, members in rows.groupby(["region", "measure"]).indices.items():
            waves = np.sort(interview_year.iloc[members].dropna().unique())
            found = members[dead.iloc[members]]
            if len(waves):
                year.iloc[found] = waves[
                    np.searchsorted(waves, earliest.iloc[found]).clip(max=len(waves) - 1)
                ]
        rows["wave"] = year.map("{:.0f}".format).mask(year.isna(), "deaths").astype("category")
    by_wave = [rows.region, rows.measure, rows.wave]
    year = interview_year.groupby(by_wave).transform("max")
    year = year.fillna(rows.event_year.groupby(by_wave).transform("max"))
    table.reject(year.isna(), "year", "no row of this wave has a year", "Give --set year=YEAR")
    table.stop_if_faulty()
    rows["year"] = year.astype(np.int16)


def _number_rows(table: Table, order: list[str]) -> None:
    """Numbered in an order of their own, so that a shuffled file is the same file."""
    table.rows = frames.in_order(table.rows, [*table.kind.slice_key, *order])
    table.rows["respondent"] = table.rows.groupby(table.kind.slice_key).cumcount()


def check_histories(table: Table, everyone: pd.DataFrame) -> None:
    """Each person's rows, stored and new, must tell one possible life. Nobody is named."""
    rows = everyone.assign(dead=everyone.state == DEAD, listed=everyone[ROW].fillna(0))
    rows["when"] = rows.event_year.fillna(rows.year)
    rows["order"] = wave_order(rows)
    rows = frames.in_order(rows, [*PERSON, "when", "order", "dead", "event_age", "listed"])
    before = rows.groupby(PERSON).shift()
    after_death, follows = before.dead.eq(True), before.dead.notna()
    backwards = rows.event_age < before.event_age
    # Rows of one year and wave have no order but the file's.
    listing = frames.in_order(rows.reset_index(), [*PERSON, "when", "order", "listed"]).set_index(
        "index"
    )
    steps = listing[~listing.dead].groupby([*PERSON, "when", "order"]).event_age.diff()
    turns = (
        steps.groupby([listing[name] for name in PERSON]).transform(lambda s: s.max() > 0)
        if (steps < 0).any()
        else False
    )
    shuffled = ((steps < 0) & turns).reindex(rows.index, fill_value=False)
    ageing = (rows.event_age - before.event_age) - (rows.event_year - before.event_year)
    dated = rows.groupby(PERSON).event_year.transform("nunique") > 1
    for wrong, column, problem in (
        (after_death & rows.dead, "state", "this person dies twice"),
        (
            (after_death & ~rows.dead) | (backwards & rows.dead),
            "state",
            "this person has an interview after death",
        ),
        (
            ((backwards & ~after_death) | shuffled) & ~rows.dead,
            "age",
            "this person's age goes backwards",
        ),
        (follows & (rows.sex != before.sex), "sex", "this person's sex changes"),
        (
            dated & ~backwards & (ageing.abs() > 2),
            "age",
            "this person's age does not follow the years",
        ),
        (
            ~rows.dead & (rows.event_age == before.event_age) & (rows.when == before.when),
            "person",
            "a duplicate interview",
        ),
    ):
        _reject_pairs(table, rows[wrong], before[wrong], column, problem)
    table.reject(
        rows[rows.dead & ~follows].dropna(subset=ROW),
        "person",
        "a death of someone who was never interviewed",
        "Load the earlier wave first, or correct the identifier",
    )


def wave_order(rows: pd.DataFrame) -> pd.Series:
    """Orders waves of one year: by the number in their label."""
    digits = frames.recode(
        rows.wave, lambda wave: "".join(filter(str.isdigit, wave))[:9] or "9" * 9
    )
    return pd.Series(digits, rows.index).astype(int)


def _reject_pairs(
    table: Table, rows: pd.DataFrame, before: pd.DataFrame, column: str, problem: str
) -> None:
    """Blame the later row if it is in the file, else the earlier one."""
    later_is_new = rows[ROW].notna()
    for own, other, keep in ((rows, before, later_is_new), (before, rows, ~later_is_new)):
        other_place = (
            ("row " + other[ROW].map("{:.0f}".format)).where(
                other[ROW].notna(), "load " + other.load_id.map("{:.0f}".format)
            )
            if len(other)
            else ""
        )
        table.reject(
            own.assign(_other=other_place)[keep].dropna(subset=ROW),
            column,
            lambda row: f"{problem} (compare with {row['_other']})",
            "Correct one of the two, or check that the identifier is not reused",
        )
