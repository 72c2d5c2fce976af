"""Life expectancy, and the life tables that it comes from."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import CELL
from registry.estimates.family import LIFE_TABLE_SETTINGS, Family, Indicator
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import life_tables
from registry.methods.arrays import tail_sum
from registry.methods.life_table import remaining, variance


def compute(inputs: Inputs) -> Iterator[pd.DataFrame]:
    for batch in inputs.shared(life_tables):
        yield figures(
            "life_expectancy",
            batch.keys,
            batch.table.ages,
            remaining(batch.table),
            batch.flags | when(np.isnan(batch.deaths), Flag.NO_SAMPLE_SIZE),
            variance=variance(batch.table, batch.deaths),
            people=tail_sum(batch.deaths),
        )


def table_rows(inputs: Inputs) -> Iterator[pd.DataFrame]:
    """The tables that give a life expectancy at their first age."""
    for batch in inputs.shared(life_tables):
        usable = (batch.flags[:, 0] & REASONS == 0) & np.isfinite(remaining(batch.table)).all(
            axis=1
        )
        kept = batch.take(np.flatnonzero(usable))
        table, count = kept.table, len(kept.keys)
        columns = {
            "age": np.tile(table.ages, count),
            "age_to": np.tile(np.append(table.ages[1:] - 1, np.nan), count),
            **kept.columns(),
        }
        keys = kept.keys[CELL].take(np.repeat(np.arange(count), len(table.ages)))
        yield keys.assign(**{name: values.ravel() for name, values in columns.items()})


FAMILY = Family(
    name="mortality",
    version=1,
    indicators=(
        Indicator(
            "life_expectancy",
            "years",
            "Life expectancy",
            "Espérance de vie",
            "Years still to be lived, at every age of the table",
        ),
    ),
    compute=compute,
    life_tables=table_rows,
    needs=("deaths", "life-table"),
    reads=("population", "deaths", "life-table"),
    settings=LIFE_TABLE_SETTINGS,
)
