"""The zeros that a complete list of causes implies."""

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.kinds import ALL, MAX_AGE
from registry.intake.bands import icd_tallies
from registry.intake.bands.unknowns import is_vague
from registry.intake.table import Table


def place_key(table: Table) -> list[str]:
    return [name for name in table.kind.slice_key if name != "cause"]


def seed_absent_causes(table: Table) -> None:
    """Give each place a zero row for each of its year's causes that it lacks.

    Its other ages follow as gaps. Other years' causes get none: the list may have changed.
    """
    rows, vague, tree = table.rows, is_vague(table), table.classifications.cause_tree
    causes = pd.Index([code for code in frames.distinct(rows.cause) if code != ALL], dtype=str)
    located = rows[~vague] if vague.any() else rows
    place, first = frames.groups(located, place_key(table))
    column = causes.get_indexer(located.cause.cat.categories)[located.cause.cat.codes]
    present = np.zeros((len(first), len(causes) + 1), bool)  # `all` falls in the last column
    present[place, column] = True
    that_year = pd.DataFrame(present).groupby(located.year.to_numpy()[first]).transform("any")
    for i, cause in enumerate(causes):  # a parent whose children are there is their sum, not 0
        present[:, causes.get_indexer(tree.ancestors(cause))] |= present[:, [i]]
    places, lacking = np.nonzero((that_year.to_numpy() & ~present)[:, :-1])
    if not len(places):
        return
    # On the place's narrowest band: a zero for a wide one would blur the other causes' ages.
    width = (located.age_to.fillna(MAX_AGE) - located.age).reset_index(drop=True)
    narrowest = (width + 2 * MAX_AGE * (column < 0)).groupby(place).idxmin().to_numpy()
    absent = pd.Categorical.from_codes(lacking, causes)
    zeros = located.take(narrowest[places]).assign(
        cause=absent,
        flags=np.int16(0),
        **{table.kind.value: 0.0},
        **icd_tallies.usual(rows, absent),
    )
    table.rows = frames.concat([rows, zeros])
