"""From populations as they are loaded to person-years at risk."""

from dataclasses import replace

import pandas as pd

from registry.domain import derive
from registry.domain.counts import Counts, aligned, stacked
from registry.domain.flags import Flag, when
from registry.domain.geography import Geography
from registry.domain.kinds import CELL


def person_years(slices: pd.DataFrame, rows: pd.DataFrame, geography: Geography) -> Counts:
    """A 1 January stock becomes the mean of it and the next; alone, it is flagged.

    A stock on new ground closes the year before only if it is also given on the old.
    """
    opening = Counts.from_bands(slices[CELL], rows, rows.population.to_numpy())
    is_stock = (slices.basis == "jan1").to_numpy()
    if not is_stock.any():
        return opening
    on_old_ground = rows.previous_territory.fillna(rows.population).to_numpy()
    opening, closing = aligned(opening, Counts.from_bands(slices[CELL], rows, on_old_ground))
    restated = opening.keys.index.isin(rows.position[rows.previous_territory.notna()])
    closing = closing.take(is_stock & (restated | ~derive.at_breaks(opening.keys, geography)))
    closing = closing.keyed(year=closing.keys.year - 1, year_from=closing.keys.year - 1)
    sums = stacked([opening.take(is_stock), closing]).summed(2)
    alone = replace(opening, flags=opening.flags | when(is_stock, Flag.SINGLE_STOCK))
    return replace(sums, values=sums.values / 2).filled_from(alone)
