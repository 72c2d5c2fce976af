"""The checks of prevalences and of published life tables, whose rows do not add up."""

import numpy as np

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL, DEAD, HEALTHY, UNKNOWN
from registry.intake.table import Table
from registry.intake.values.cells import DISABLED, describe_place
from registry.methods.arrays import Bools

ROUNDING = 0.0005  # of each state's share, printed as a percentage with one decimal


def check_prevalence(table: Table) -> None:
    rows, band = table.rows, [*table.kind.slice_key, "age", "age_to"]
    table.reject(
        rows.state.isin([DEAD, UNKNOWN]),
        "state",
        lambda row: f'"{row.state}" is reserved, and has no prevalence',
        "Give shares of the living whose state is known",
    )
    for column in ("prevalence", "se", "institution_share"):
        table.reject(rows[column] > 1, column, "it is above 100%", "Give a proportion from 0 to 1")
    table.reject(rows.n == 0, "n", "the sample size is 0", "Leave it empty if it is not known")

    group, _ = frames.groups(rows, band)
    healthy = (rows.state == HEALTHY).to_numpy()
    states, with_healthy = np.bincount(group)[group], np.bincount(group, healthy)[group] > 0
    total = np.bincount(group, rows.prevalence.where(rows.prevalence <= 1))[group]
    slack = np.where(with_healthy, 10 * ROUNDING * states, 1e-9)
    wrong = (total > 1 + slack) | (with_healthy & (states > 1) & (total < 1 - slack))
    table.reject(
        rows.assign(_total=total, _group=group)[wrong].drop_duplicates("_group", keep="last"),
        "prevalence",
        lambda row: (
            f"the states' prevalences sum to {row['_total']:.4g}, "
            f"{'above' if row['_total'] > 1 else 'below'} 1 ({describe_place(row)})"
        ),
        "States exclude each other: put a state that includes another in a measure of its own",
    )
    _reject_if_nobody_is_healthy(table, ~with_healthy & (states > 1) & (total > 1 - 10 * ROUNDING))
    alone = healthy & (states == 1)
    if alone.any():
        rows["prevalence"] = rows.prevalence.mask(alone, 1 - rows.prevalence)
        rows["state"] = rows.state.astype(str).mask(alone, DISABLED).astype("category")
        table.notes.append("Took the prevalence of disability as 1 less the share that is healthy.")
    table.leave_out(healthy & ~alone, "the share that is healthy, which follows from the others")
    if (found := frames.distinct(table.rows.state)) != [DISABLED]:
        table.notes.append(f"States taken as disability: {listed(found)}.")


def _reject_if_nobody_is_healthy(table: Table, full: Bools) -> None:
    """States that hold everyone, at every age, include the healthy one under another name."""
    rows = table.rows.assign(_full=full).dropna(subset="prevalence")
    for measure, own in rows.groupby("measure"):
        if own["_full"].all() and not table.faults:
            table.reject(
                own[:1],
                "state",
                f"nobody is healthy: the states of {measure} ({listed(frames.distinct(own.state))})"
                " sum to 1 at every age",
                "Say which state is free of disability, as in --recode state:STATE=healthy",
            )


def valued_in_all_states(table: Table) -> Bools:
    """For each row, whether its band has a value for every state of its slice."""
    rows, key = table.rows, table.kind.slice_key
    band, _ = frames.groups(rows, [*key, "age", "age_to"])
    states = rows.groupby(key).state.transform("nunique").to_numpy()
    return np.equal(np.bincount(band, rows.prevalence.notna())[band], states)


def check_states_agree(table: Table) -> None:
    """A state absent at one age, or for one sex, would count as healthy there."""
    rows, key = table.rows, table.kind.slice_key
    band, _ = frames.groups(rows, [*key, "age", "age_to"])
    expected = rows.groupby(["region", "year", "measure", "cause"]).state.transform("nunique")
    short = (np.bincount(band)[band] < expected) & (rows.cause == ALL)
    if table.mapping.partial_ages:
        slices, _ = frames.groups(rows, key)
        table.leave_out(
            short.groupby(slices).transform("any"), "places that lack a state somewhere"
        )
    else:
        table.reject(
            rows[short].drop_duplicates([*key, "age"]),
            "state",
            lambda row: f"this age band lacks a state that others have ({describe_place(row)})",
            "Give every state on the same bands, with 0 where nobody is in it",
        )


def check_life_table(table: Table) -> None:
    rows = table.rows
    by_table = rows.groupby(table.kind.slice_key).survivors
    table.reject(
        by_table.diff() > 0,
        "survivors",
        "there are more survivors than at the age before",
        "Give the survivors l(x) of one table",
    )
    width = rows.age_to - rows.age + 1
    slack = 1e-4 * rows.person_years + width * (by_table.transform("max") >= 1000)
    table.reject(
        (rows.person_years > width * rows.survivors + slack)
        | (rows.person_years < width * by_table.shift(-1) - slack),
        "person_years",
        "these years cannot have been lived by the band's survivors",
        "Give L(x), not T(x), on the same radix as the survivors",
    )
