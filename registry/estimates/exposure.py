"""From populations as they are loaded to person-years at risk."""

from dataclasses import replace

from registry.domain.counts import Counts, stacked
from registry.domain.derive.regions import in_years
from registry.domain.flags import Flag, when
from registry.domain.geography import Geography
from registry.domain.rows import Rows


def person_years(
    slices: Rows, people: Counts, restated: Counts | None, geography: Geography
) -> Counts:
    """Person-years: the mean of a 1 January stock and the next or, flagged, the one stock.

    `people` has a row for each slice. A stock on new ground closes the year before only if it is
    also `restated` on the old, unless that year is on the new ground too. `restated` is None where
    there are no stocks.
    """
    if restated is None:
        return people
    is_stock = slices.basis == "jan1"
    people = people.flagged(in_years(people.keys, geography.doubtful), Flag.PARTS_UNCHECKED)
    on_new_ground = [(c, e.year + 1) for e in geography.restated for c in (e.region, e.piece)]
    restated = restated.take(~in_years(restated.keys, on_new_ground))
    closing = restated.filled_from(people.take(is_stock & ~in_years(people.keys, geography.breaks)))
    closing = closing.keyed(year=closing.keys.year - 1, year_from=closing.keys.year - 1)
    sums = stacked([people.take(is_stock), closing]).summed(2)
    alone = replace(people, flags=people.flags | when(is_stock, Flag.SINGLE_STOCK))
    return replace(sums, values=sums.values / 2).filled_from(alone)
