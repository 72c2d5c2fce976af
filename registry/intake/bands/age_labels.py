"""Age labels that only make sense beside the others: bare numbers, and `Y_OPEN`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.errors import listed
from registry.domain.kinds import ALL, band_label
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.ages import OLDER_AGES
from registry.intake.table import Table
from registry.intake.values.cells import BARE
from registry.methods.arrays import Floats, Ints

YOUNGEST_UNLABELLED_OPEN_AGE = 75
_NOBODY_OLDER = 105


def part_touching_bands(table: Table) -> None:
    """`0-5, 5-10, 10-15`: where every band ends at the start of another, it stops short of it."""
    rows, age, age_to = table.rows, table.values("age"), table.values("age_to")
    starts = pd.unique(age)
    if 1 in starts and 2 not in starts and (infants := (age == 0) & (age_to == 1)).any():
        rows["age_to"] = age_to = np.where(infants, 0, age_to)  # `0-1` before `1-4`
    if len({*pd.unique(age_to[age_to > age])} & {*starts}) < 3:
        return
    bands = rows.loc[rows.age_to > rows.age, ["age", "age_to"]].drop_duplicates()
    touching = bands.age_to.isin(starts) & ~(bands.age_to + 1).isin(starts)
    if touching.sum() >= 3 and (touching | (bands.age == 0)).all():  # `under 3` is plain enough
        wide = (rows.age_to > rows.age) & rows.age_to.isin(bands.age_to[touching])
        rows["age_to"] = rows.age_to.mask(wide, rows.age_to - 1)
        table.note("Each band ends where the next starts: 5-10 is taken as ages 5 to 9.")


def open_the_oldest_age(table: Table) -> None:
    """Single ages that run until nobody is left need no open band."""
    rows = table.rows
    if (oldest := table.values("age").max(initial=0)) < _NOBODY_OLDER:
        return
    if not (rows.age_to.isna() & ((rows.age >= 0) | (rows.age == OLDER_AGES))).any():
        rows["age_to"] = rows.age_to.mask(rows.age == oldest)


def widen_bare_ages(table: Table) -> None:
    """Where no label is a closed band, each bare number runs to the next, and the last is open."""
    rows = table.rows
    bare = table.values(BARE)
    if not bare.any():
        return
    age, age_to = rows.age.to_numpy(), rows.age_to.to_numpy(copy=True)
    labelled = (~np.isnan(age_to) & ~bare) | (age == OLDER_AGES)
    grid = _grids(table)
    doubtful: set[str] = set()
    for number in np.flatnonzero(
        (np.bincount(grid, bare) > 0) & (np.bincount(grid, labelled) == 0)
    ):
        members = np.flatnonzero(grid == number)
        unlabelled = members[bare[members]]
        starts = np.flatnonzero(np.bincount(age[members][age[members] >= 0]))
        ends = _ends(starts)
        age_to[unlabelled] = ends[np.searchsorted(starts, age[unlabelled])]
        if table.kind.additive:
            doubtful.update(_out_of_step(starts, ends))
        if (last := starts[-1]) < YOUNGEST_UNLABELLED_OPEN_AGE:
            table.reject(
                rows.take(unlabelled[age[unlabelled] == last][:1]),
                "age",
                f"{last} is the last age, and too young to be taken for an open band",
                advice("last_age", last=str(last)),
            )
    rows["age_to"] = age_to
    if doubtful:
        table.warn(
            f"ages {listed(sorted(doubtful))} are taken as one band, wider than its "
            "neighbours. Check that no row is missing, and that no age is a code for unknown."
        )


def _grids(table: Table) -> Ints:
    """A number for rows that should share their ages. A sparse file shows them only as a whole."""
    rows = table.rows
    keys = pd.DataFrame({"totals": rows.cause == ALL if "cause" in rows else False}, rows.index)
    if not table.mapping.complete:
        keys = keys.join(rows[[name for name in ("year", "measure") if name in rows]])
    else:  # but a year whose many ages all go by fives has bands of its own
        ages = rows.age.where(rows.age > 1).groupby(rows.year)
        fives = ages.agg(lambda of_year: of_year.nunique() > 5 and not (of_year % 5 > 0).any())
        keys["fives"] = rows.year.isin(fives.index[fives.astype(bool)])
    return frames.identities(keys, list(keys.columns))


def _ends(starts: Ints) -> Floats:
    """The last age of each band. A double step amid even ones is a missing row, and stays a gap."""
    steps = np.diff(starts)
    widths = steps.copy()
    for i in range(len(steps) - 1):
        regular = steps[i - 1] == steps[i + 1] if i else steps[0] == 2 and steps[1] == 1
        if regular and steps[i] % steps[i + 1] == 0:
            widths[i] = steps[i + 1]
    return np.append(starts[:-1] + widths - 1, np.nan)


def _out_of_step(starts: Ints, ends: Floats) -> Iterator[str]:
    """Bands wider than the two even ones that follow them or, for the last, that come before."""
    widths = (ends - starts + 1)[:-1]
    for i in range(1, len(widths)):
        even = widths[i + 1 : i + 3] if i < len(widths) - 1 else widths[1:i][-2:]
        if len(even) == 2 and widths[i] > even[0] == even[1]:
            yield band_label(starts[i], ends[i])


def place_open_ages(table: Table, key: list[str]) -> None:
    """`Y_OPEN` follows the last closed band that has a value, which varies by place and year."""
    if OLDER_AGES not in table.values("age"):
        return
    rows, unplaced = table.rows, table.rows.age == OLDER_AGES
    ends = rows.age_to.where(rows[table.kind.value].notna())
    slices, _ = frames.groups(rows, key)
    start = ends.groupby(slices).transform("max") + 1
    inside = (rows.age >= start) & rows.age_to.notna() & unplaced.groupby(slices).transform("any")
    rows["age"] = rows.age.mask(unplaced, start.fillna(0).astype(np.int16))
    table.leave_out(inside, "empty ages inside the open band")
    stranded = (unplaced & start.isna())[~inside]
    table.leave_out(stranded, "open bands with no younger age to say where they start")
