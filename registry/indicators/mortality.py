"""Life expectancy, and the life tables that it comes from."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Figure,
    Indicator,
    Working,
)
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import LIFE_TABLE_SETTINGS, life_tables
from registry.estimates.workings import (
    laid_out,
    life_table_of,
)
from registry.methods.arrays import tail_sum
from registry.methods.life_table import remaining, variance


def compute(inputs: Inputs) -> Iterator[Rows]:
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


def table_rows(inputs: Inputs) -> Iterator[Rows]:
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
        keys = kept.keys[CELL][np.arange(count).repeat(len(table.ages))]
        yield keys.assign(**{name: values.ravel() for name, values in columns.items()})


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    return laid_out(life_table_of(inputs, figure), figure)


FAMILY = Family(
    name="mortality",
    version=3,
    indicators=(
        Indicator(
            "life_expectancy",
            units.YEARS,
            Words("Life expectancy", "Espérance de vie"),
            Words(
                "Years still to be lived, at every age of the table",
                "Années restant à vivre, à chaque âge de la table",
            ),
            better="higher",
        ),
    ),
    method=Words(
        "Life expectancy comes from period life tables, with Chiang's variance.",
        "L'espérance de vie provient de tables de mortalité du moment ; sa variance est celle "
        "de Chiang.",
    ),
    compute=compute,
    working=Working(
        "A period life table: q = n·m / (1 + (n − a)·m), and L = l/m in the open band. Life "
        "expectancy is the sum of person_years from that age on, over the survivors at that age. "
        "Its variance is Chiang's, with a term for the open band.",
        _working,
    ),
    links=(),
    life_tables=table_rows,
    needs=("deaths", "life-table"),
    reads=("population", "deaths", "life-table"),
    settings=LIFE_TABLE_SETTINGS,
)
