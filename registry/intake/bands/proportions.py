"""The checks of prevalences and of published life tables, whose rows do not add up."""

import re

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL, DEAD, HEALTHY, UNKNOWN
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.values.cells import DISABLED, EVERYONE, describe_place, in_place
from registry.methods.arrays import Bools, Ints, ratio

ROUNDING = 0.0005  # of each state's share, printed as a percentage with one decimal
_NO_DISABILITY = re.compile(r"(no|not|sans|without|free of) (any )?(limit|disab|incapa)")


def shares_from_counts(table: Table) -> None:
    """Numbers of people over those of everyone: a total, the sum of the states, or else `n`."""
    rows, total = table.rows, table.has("state", EVERYONE)
    band, _ = frames.groups(rows, [*table.kind.slice_key, "age", "age_to"])
    counted = total if total.any() else np.full(len(rows), table.has("state", HEALTHY).any())
    everyone = np.bincount(band, np.where(counted, rows.prevalence, 0))[band]
    if not counted.any() and rows.n.isna().all():
        states = [state for state in table.distinct("state") if state != DISABLED]
        remedy = advice("no_denominator", STATES=states, HEADER=list(table.labels))
        raise table.refusal("no figure gives the number of people in all", remedy)
    rows["prevalence"] = ratio(
        rows.prevalence.to_numpy(), everyone if counted.any() else rows.n.to_numpy()
    )
    table.leave_out(total, "the numbers of people in all, which the others are divided by")


def check_prevalence(table: Table) -> None:
    rows, band = table.rows, [*table.kind.slice_key, "age", "age_to"]
    table.reject(
        table.has("state", DEAD, UNKNOWN),
        "state",
        lambda row: f'"{row.state}" is reserved, and has no prevalence',
        "Give shares of the living whose state is known",
    )
    for column in ("prevalence", "se", "institution_share"):
        above = table.values(column) > 1
        table.reject(
            above,
            column,
            "it is above 100%",
            advice("above_everyone", name=column, HEADER=list(table.labels)),
            once_per=["measure"],
        )
    unsampled = table.values("n") == 0
    table.reject(unsampled, "n", "the sample size is 0", "Leave it empty if it is not known")

    for measure in frames.distinct(rows.measure[table.has("state", DISABLED)]):
        if _NO_DISABILITY.match(words(measure)):
            problem = f'"{measure}" would be stored as a share with a disability'
            table.doubt(problem, "healthy_measure", measure, measure=measure)
    group, _ = frames.groups(rows, band)
    healthy, shares = table.has("state", HEALTHY), table.values("prevalence")
    states, with_healthy = np.bincount(group)[group], np.bincount(group, healthy)[group] > 0
    total = np.bincount(group, np.where(shares <= 1, shares, np.nan))[group]
    slack = np.where(with_healthy, 10 * ROUNDING * states, 1e-9)
    if (full := ~with_healthy & (abs(total - 1) < 10 * ROUNDING * states)).any():
        _reject_if_nobody_is_healthy(table, full)
    wrong = (total > 1 + slack) | (with_healthy & (states > 1) & (total < 1 - slack))
    if wrong.any() and not any(fault.code == "nobody_healthy" for fault in table.faults):
        last = rows.assign(_total=total)[wrong].drop_duplicates(band, keep="last")
        remedy = advice(
            "states_overlap", "States exclude each other", STATES=table.distinct("state")
        )
        table.reject(last, "prevalence", _wrong_sum, remedy, ["measure"])
    alone = healthy & (states == 1)
    if alone.any():
        rows["prevalence"] = rows.prevalence.mask(alone, 1 - rows.prevalence)
        rows["state"] = rows.state.astype(str).mask(alone, DISABLED).astype("category")
        table.note("Took the prevalence of disability as 1 less the share that is healthy.")
    table.leave_out(healthy & ~alone, "the share that is healthy, which follows from the others")
    if (found := table.distinct("state")) != [DISABLED]:
        table.note(f"States taken as disability: {listed(found)}.")


def _wrong_sum(row: pd.Series) -> str:
    total, side = row["_total"], "above" if row["_total"] > 1 else "below"
    return f"the states' prevalences sum to {total:.5g}, {side} 1 ({describe_place(row)})"


def _reject_if_nobody_is_healthy(table: Table, full: Bools) -> None:
    """States that hold everyone, at every age, include the healthy one under another name."""
    rows = table.rows.assign(_full=full).dropna(subset="prevalence")
    for measure, of_measure in rows.groupby("measure"):
        if of_measure["_full"].all() and of_measure.state.nunique() == 1:
            table.doubt(f"everyone has a disability ({measure}), at every age", "all_disabled")
        elif of_measure["_full"].mean() > 0.9 and not table.faults:
            states = listed(frames.distinct(of_measure.state))
            table.reject(
                of_measure[:1],
                "state",
                f"nobody is healthy: the states of {measure} ({states}) sum to 1 at every age",
                advice("nobody_healthy", STATES=frames.distinct(of_measure.state)),
            )


def valued_in_all_states(table: Table) -> Bools:
    """For each row, whether its band has a value for every state of its slice."""
    rows, key = table.rows, table.kind.slice_key
    valued = ~np.isnan(table.values(table.kind.value))
    if "state" not in rows or len(table.texts("state")) < 2:
        return valued
    band, _ = frames.groups(rows, [*key, "age", "age_to"])
    return np.equal(np.bincount(band, valued)[band], _states_among(rows, key))


def _states_among(rows: pd.DataFrame, key: list[str]) -> Ints:
    """For each row, the number of states among the rows that share its key."""
    group, states = frames.groups(rows, key)[0], rows["state"].array
    count = len(states.categories)
    return np.bincount(pd.unique(group * count + states.codes) // count)[group]


def check_states_agree(table: Table) -> None:
    """A state absent at one age, or for one sex, would count as healthy there."""
    rows, key = table.rows, table.kind.slice_key
    if len(table.texts("state")) < 2:
        return
    band, _ = frames.groups(rows, [*key, "age", "age_to"])
    expected = _states_among(rows, ["region", "year", "measure", "cause"])
    short = (np.bincount(band)[band] < expected) & table.has("cause", ALL)
    if table.mapping.partial_ages:
        slices, _ = frames.groups(rows, key)
        table.leave_out(np.isin(slices, slices[short]), "places that lack a state somewhere")
    else:
        table.reject(
            short,
            "state",
            in_place("this age band lacks a state that others have"),
            "Give every state on the same bands, with 0 where nobody is in it",
            once_per=[*key, "age"],
        )
