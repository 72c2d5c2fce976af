"""Prevalence from both sources, and its pairing with life tables."""

from collections.abc import Iterable, Iterator

import numpy as np

from registry.domain import frames
from registry.domain.kinds import CELL
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import Tables
from registry.estimates.prevalence.loaded import from_tables
from registry.estimates.prevalence.prevalences import Prevalences
from registry.estimates.prevalence.surveyed import from_respondents

# What a family declares in order to use prevalences, with the regions, causes and measures.
PREVALENCE_KINDS = ("population", "prevalence", "survey")
PREVALENCE_SETTINGS = ("survey.band_width", "survey.open_age", "disclosure.min_count")


def prevalences(inputs: Inputs) -> list[Prevalences]:
    """A loaded table comes before an estimate from respondents."""
    loaded, estimated = list(from_tables(inputs)), list(from_respondents(inputs))
    if loaded and estimated:
        taken, key = frames.concat(batch.keys for batch in loaded), [*CELL, "measure", "cause"]
        estimated = [b.take(frames.find(b.keys, taken, key) < 0) for b in estimated]
    return loaded + estimated


def paired(tables: Tables, batches: Iterable[Prevalences]) -> Iterator[tuple[Tables, Prevalences]]:
    """Every table beside every prevalence of its cell, row by row."""
    left = tables.keys[CELL].assign(left=np.arange(len(tables.keys)))
    for batch in batches:
        pairs = left.merge(batch.keys[CELL].assign(right=np.arange(len(batch.keys))))
        if len(pairs):
            yield tables.take(pairs.left.to_numpy()), batch.take(pairs.right)
