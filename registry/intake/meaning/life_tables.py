"""A published life table against itself: survivors, years lived and printed expectancies."""

import numpy as np
import pandas as pd

from registry.intake.layout.headers import WITNESSES, figure_named
from registry.intake.parsing.numbers import decimal_marks, numbers_in
from registry.intake.table import Table
from registry.intake.values.cells import describe_place

PRINTED = "_printed"  # the years left to a row's survivors, by the file's own Tx or ex
_EXTINCT = 1e-4  # of the radix


def take_witness(table: Table) -> None:
    """Keeps the file's Tx, or else its ex times the survivors. Neither is stored."""
    table.rows[PRINTED] = np.nan
    columns = {
        name if name in WITNESSES else figure_named(table, name): name
        for name in reversed(table.spare_columns)
    }
    for witness in (name for name in reversed(WITNESSES) if name in columns):
        texts = table.texts(columns[witness])
        decimal = min(decimal_marks(texts), default="," if "," in "".join(texts) else ".")
        values = numbers_in(texts, decimal)[table.rows[columns[witness]].array.codes]
        years = (
            values * table.mapping.multiply if witness == "Tx" else values * table.rows.survivors
        )
        # Another unit, or a margin of error, is no witness.
        sound = pd.Series(years / table.rows.survivors).between(0.3, 100)
        if sound.sum() > 0.7 * (np.isfinite(values) & (table.rows.survivors > 0)).sum():
            table.rows[PRINTED] = pd.Series(years).where(sound).fillna(table.rows[PRINTED])


def check_life_table(table: Table) -> None:
    rows = table.rows
    which = rows.groupby(table.kind.slice_key).ngroup()
    radix = rows.survivors.groupby(which).transform("max")
    extinct = rows.survivors.isna() & (rows.survivors.groupby(which).ffill() <= _EXTINCT * radix)
    if extinct.any():
        rows["survivors"] = rows.survivors.mask(extinct.groupby(which).cummax(), 0)
        rows["flags"] = rows["flags"].mask(extinct, 0)
        rows["person_years"] = rows.person_years.mask(rows.survivors == 0, 0)
        table.note("Took empty cells as 0, where hardly anyone survived to the age before.")
    problem = "there are more survivors than at the age before"
    rises = rows.survivors.groupby(which).diff() > 0
    table.reject(rises, "survivors", problem, "Give the survivors l(x) of one table")
    width, following = rows.age_to - rows.age + 1, rows.survivors.groupby(which).shift(-1)
    slack = 1e-4 * rows.person_years + width * (radix >= 1000)
    table.reject(
        (rows.person_years > width * rows.survivors + slack)
        | (rows.person_years < width * following - slack),
        "person_years",
        "these years cannot have been lived by the band's survivors",
        "Give L(x), not T(x), on the same radix as the survivors",
    )
    table.stop_if_faulty()
    _close(table)
    _compare(table, which, radix, width, following)
    del rows[PRINTED]


def _close(table: Table) -> None:
    """The last row stands for all older ages, though a table cut short gives it one year's Lx."""
    rows = table.rows
    last, lived = rows.age_to.isna(), rows.person_years
    printed = last & rows[PRINTED].notna() & ~np.isclose(lived, rows[PRINTED], rtol=0.02)
    cut = last & ~printed & (lived < rows.survivors) & (rows.age < 100)
    rows["person_years"] = lived.mask(printed, rows[PRINTED]).mask(cut)
    if printed.any():
        table.note("Took the years lived from the last age on from the table's Tx or ex.")
    if cut.any():
        age = rows.age[cut].iloc[0]
        table.warn(f"the Lx of age {age} is for one year. The years from there on are estimated.")


def _compare(
    table: Table, which: pd.Series, radix: pd.Series, width: pd.Series, following: pd.Series
) -> None:
    """Without Lx, deaths are put in the middle of their band, and wide bands allow a wider gap."""
    rows = table.rows

    def from_here_on(values: pd.Series) -> pd.Series:
        return values[::-1].groupby(which).cumsum(skipna=False)[::-1] / rows.survivors

    lived = rows.person_years.fillna(width * (rows.survivors + following) / 2)
    lived = lived.mask(rows.survivors == 0, 0)
    found, printed = from_here_on(lived), rows[PRINTED] / rows.survivors
    slack = 0.1 + 0.1 * from_here_on((width * (rows.survivors - following)).fillna(0))
    compared = (rows.survivors >= 0.05 * radix) & (found - printed).notna() & width.notna()
    if (wrong := compared & (abs(found - printed) > slack)).any():
        at = wrong.idxmax()
        problem = (
            f"the survivors give a life expectancy of {found[at]:.2f} at age {rows.age[at]}, and "
            f"the file prints {printed[at]:.2f} ({describe_place(rows.loc[at])})"
        )
        table.doubt(problem, "printed_expectancy", rows.year[wrong].max())
    elif compared.any():
        table.agree("The survivors give the life expectancies that the file prints.")
