"""A survey's replicate weights, which are stored and replaced with its slices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.kinds import KINDS
from registry.domain.rows import Rows
from registry.methods.arrays import Floats, Ints
from registry.store import bulk, facts, schema

_AT_ONCE = 1_000_000  # weights


@dataclass(frozen=True)
class Replicates:
    """The replicate weights of one slice."""

    method: str
    scales: Floats
    weights: Floats  # (respondent, replicate)

    @property
    def digest(self) -> int:
        numbers = np.concatenate([self.scales, self.weights.ravel()])
        numbered = pd.DataFrame({"place": range(len(numbers)), "number": numbers})
        return int(frames.hashes(numbered.assign(method=self.method)).sum())


def digests(given: dict[int, Replicates], slices: int) -> Ints:
    """What they add to each slice's digest."""
    found = np.zeros(slices, np.int64)
    found[list(given)] = [each.digest for each in given.values()]
    return found


def store(
    connection: sa.Connection, load_id: int, slices: Rows, given: dict[int, Replicates]
) -> None:
    """Store the weights `given` by position in `slices`, unless an earlier load holds them."""
    if not given:
        return
    loaded = facts.slices_of_load(connection, "survey", load_id)
    stored = loaded[frames.find(slices, loaded, KINDS["survey"].slice_key)].records()
    for position, found in given.items():
        if stored[position]["stored_by"] == load_id:
            key = {name: stored[position][name] for name in ("slice_id", "region", "year")}
            scales = Rows({"replicate": np.arange(len(found.scales)) + 1})
            scales = scales.assign(replicate_scale=found.scales, replicate_method=found.method)
            respondent, replicate = np.indices(found.weights.shape).reshape(2, -1)
            weights = Rows({"respondent": respondent, "replicate": replicate + 1})
            weights = weights.assign(weight=found.weights.ravel())
            bulk.insert(connection, schema.replicate_scales, scales.assign(**key))
            bulk.insert(connection, schema.replicate_weights, weights.assign(**key))


def read_replicates(connection: sa.Connection, slices: Rows) -> dict[int, Replicates]:
    """The replicate weights by position in `slices`, for those that have any."""
    if not len(slices):
        return {}
    listed, stored = schema.replicate_scales, schema.replicate_weights.c
    wanted = bulk.among(connection, listed.c.slice_id, slices.slice_id.tolist())
    scales = bulk.rows(connection, sa.select(listed).where(wanted).order_by(listed.c.replicate))
    found = {}
    for slice_id, rows in frames.by(scales, "slice_id").items():
        query = sa.select(stored.respondent, stored.replicate, stored.weight)
        query = query.where(stored.slice_id == slice_id)
        step, parts = max(_AT_ONCE // len(rows), 1), list[Floats]()
        while not parts or len(parts[-1]) == step * len(rows):
            first = step * len(parts)
            some = query.where(stored.respondent.between(first, first + step - 1))
            parts.append(bulk.numbers(connection, some))
        cells = np.concatenate(parts)
        weights = np.empty((len(cells) // len(rows), len(rows)))
        weights[cells[:, 0].astype(int), cells[:, 1].astype(int) - 1] = cells[:, 2]
        position = int(np.flatnonzero(slices.slice_id == slice_id)[0])
        found[position] = Replicates(rows.replicate_method[0], rows.replicate_scale, weights)
    return found
