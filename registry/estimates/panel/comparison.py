"""A panel's death rate, set against that of the population over the same years."""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise

import numpy as np

from registry.domain.flags import Flag, by_band, when
from registry.domain.rows import Rows
from registry.estimates.figures import NO_COUNT, figures
from registry.estimates.inputs import Inputs
from registry.estimates.panel.panels import Panel
from registry.methods.arrays import Floats, Ints, ratio


def against_population(
    inputs: Inputs, panel: Panel, sex: str, ages: Ints, expected: Floats, exposure: Floats
) -> Iterator[Rows]:
    """The panel's rate and its ratio to the population's, from the deaths `expected` by age."""
    keys = panel.keys(sex)
    flags = panel.flags | when(np.isnan(expected), Flag.TOO_FEW_EVENTS)
    yield figures("panel_death_rate", keys, ages, expected / exposure, flags, people=NO_COUNT)

    years = Rows.concat(
        keys.assign(year=y, year_from=y) for y in range(keys.year_from[0], keys.year[0] + 1)
    )
    deaths, has_deaths = inputs.yearly_deaths.matching(years)
    people, has_people = inputs.exposure_as_loaded.matching(years)
    if not (has_both := has_deaths & has_people).any():
        return
    flags |= when(not has_both.all(), Flag.PARTIAL_PERIOD)
    counts = deaths.take(has_both), people.take(has_both)
    marks = np.bitwise_or.reduce(np.concatenate([each.flags for each in counts]), keepdims=True)
    edges = reduce(np.intersect1d, (each.ages[each.edges.all(axis=0)] for each in counts))
    for start, end in pairwise(edges):
        band = (start <= ages) & (ages < end)
        if band.sum() == end - start:
            died, lived = (c.values[:, (start <= c.ages) & (c.ages < end)].sum() for c in counts)
            value = ratio(
                expected[band].sum() / exposure[band].sum(), ratio(float(died), float(lived))
            )
            band_flags = np.bitwise_or.reduce(flags[band]) | by_band(
                marks, np.isnan([[died + lived]])
            )
            yield figures(
                "panel_death_rate_ratio",
                keys,
                np.array([start]),
                value,
                band_flags,
                people=NO_COUNT,
            )
