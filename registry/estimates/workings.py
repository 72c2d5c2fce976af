"""Pieces of the tables from which a reader of `explain` can redo a figure."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import ABSENT
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.family import Figure
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import RADIX, Tables, life_tables
from registry.estimates.prevalence.prevalences import Prevalences
from registry.estimates.prevalence.sources import at_every_age
from registry.methods.arrays import Bools, Floats
from registry.methods.life_table import LifeTable

WEIGHTED_SUM = "the sum of person_years × weight from that age on, over the survivors at that age"


def is_own(keys: Rows, figure: Figure, **others: str) -> Bools:
    """Which keys are of the figure's cell, and have the `others` codes."""
    wanted = {name: figure[name] for name in CELL} | others
    return frames.isin(keys, Rows.of(wanted), wanted)


def laid_out(tables: Tables | None, figure: Figure, **columns: Floats) -> pd.DataFrame:
    """A batch of one table, from the figure's age on. Ages that need an absent band are blank."""
    if tables is None:
        return pd.DataFrame()
    columns, whole = tables.columns() | columns, tables.flags[0] & ABSENT == 0
    shown = {name: np.where(whole, each[0], np.nan) for name, each in columns.items()}
    rows = pd.DataFrame({"age": tables.table.ages} | shown)
    return rows[rows.age >= figure["age"]].reset_index(drop=True)


def life_table_of(inputs: Inputs, figure: Figure) -> Tables | None:
    matching = (
        each.take(np.flatnonzero(is_own(each.keys, figure))) for each in life_tables(inputs)
    )
    return next((each for each in matching if len(each.keys)), None)


def prevalences_of(inputs: Inputs, figure: Figure, state: str, cause: str) -> list[Prevalences]:
    wanted = {"measure": figure["measure"], "state": state, "cause": cause}
    found = (each.take(is_own(each.keys, figure, **wanted)) for each in inputs.shared(at_every_age))
    return [each for each in found if len(each.keys)]


def without_cause(after: LifeTable, removed: Floats) -> dict[str, Floats]:
    return {
        "cause_deaths": removed,
        "survivors_without": RADIX * after.survivors,
        "person_years_without": RADIX * after.person_years,
    }
