"""The samples of areas and of their parents, on the bands that they all share."""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from registry.domain import frames
from registry.domain.geography import Geography
from registry.domain.rows import Rows
from registry.estimates.prevalence.samples import KEY, Samples
from registry.methods.arrays import Ints, ratio


def on_shared_bands(batches: list[Samples], geography: Geography) -> Iterator[Samples]:
    """A batch for each measure, period, sex and subgroup under one top region."""
    alike: dict[object, list[tuple[Samples, Ints]]] = {}
    for batch in batches:
        keys = batch.keys.assign(region=batch.keys.region.map(geography.top))
        number, first = frames.groups(keys, KEY)
        for key, rows in zip(keys[first].tuples(*KEY), frames.split(number), strict=True):
            alike.setdefault(key, []).append((batch, rows))
    for members in alike.values():
        if len(ages := reduce(np.intersect1d, (batch.ages for batch, _ in members))):
            parts = [_joined(batch, rows, ages) for batch, rows in members]
            arrays = (np.concatenate(each) for each in zip(*parts, strict=True))
            yield Samples(Rows.concat(b.keys[rows] for b, rows in members), ages, *arrays)


def _joined(batch: Samples, rows: Ints, ages: Ints) -> list[np.ndarray]:
    """The arrays of `Samples` on wider bands, each weighing as its sample or else the same."""

    def summed(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values[rows], np.searchsorted(batch.ages, ages), axis=1)

    weight = np.nan_to_num(batch.size, nan=1)
    share = ratio(summed(np.where(weight > 0, batch.share * weight, 0)), summed(weight))
    return [share, *map(summed, (batch.size, batch.respondents, batch.cases)), batch.flags[rows]]
