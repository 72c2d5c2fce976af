"""Prevalence from both sources, and its pairing with life tables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from registry.domain import frames, likeness
from registry.domain.counts import Counts
from registry.domain.derive.regions import with_restatements
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import Tables
from registry.estimates.prevalence.loaded import from_tables
from registry.estimates.prevalence.prevalences import ANY, LOSS, Prevalences
from registry.estimates.prevalence.ratios import extended
from registry.estimates.prevalence.surveyed import from_respondents
from registry.methods.arrays import Ints

# What a family declares in order to use prevalences, with the regions, causes and measures.
PREVALENCE_KINDS = ("population", "prevalence", "survey", "health-ratios")
PREVALENCE_SETTINGS = ("survey.band_width", "survey.open_age", "disclosure.min_count")


def prevalences(inputs: Inputs) -> list[Prevalences]:
    """The prevalences that can be laid over life tables made from counts."""
    return _set_against(inputs, inputs.exposure)


def for_published_tables(inputs: Inputs) -> list[Prevalences]:
    """The prevalences that can be laid over life tables that were loaded."""
    tables = Counts.of_keys(inputs.slices_of("life-table")[CELL])
    return _set_against(
        inputs, with_restatements(tables, inputs.classifications.geography_of("life-table"))
    )


def _set_against(inputs: Inputs, other: Counts) -> list[Prevalences]:
    """The prevalences that are of the same ground as `other`, or may be and are flagged."""
    found = []
    for batch in inputs.shared(at_every_age):
        theirs = likeness.covers_in(other, batch.keys, batch.covers)
        kept, flags = likeness.set_against(
            batch.keys, batch.covers, theirs, inputs.classifications.geography
        )
        found.append(replace(batch, flags=batch.flags | flags).take(kept))
    return [batch for batch in found if len(batch.keys)]


def at_every_age(inputs: Inputs) -> list[Prevalences]:
    """The prevalences, extended by any ratios to the ages that were not surveyed."""
    return extended(inputs, inputs.shared(observed))


def observed(inputs: Inputs, bands: Sequence[int] | None = None) -> list[Prevalences]:
    """Each cell's loaded table or, failing one, its respondents' prevalence, in any `bands`."""
    loaded, estimated = list(from_tables(inputs)), list(from_respondents(inputs, bands))
    if loaded and estimated:
        taken, key = Rows.concat(batch.keys for batch in loaded), [*CELL, "measure", "cause"]
        estimated = [b.take(~frames.isin(b.keys, taken, key)) for b in estimated]
    return loaded + estimated


def published(batch: Prevalences) -> Prevalences:
    """Any disability and, where there are several, each state."""
    keys = batch.keys
    is_state = ~keys.state.isin([ANY, LOSS])
    study = frames.groups(keys, [*CELL, "measure"])
    states = study.sums(is_state)[study.number]
    return batch.take((keys.state == ANY) | (is_state & (states > 1)))


def paired(tables: Tables, batches: Iterable[Prevalences]) -> Iterator[tuple[Tables, Prevalences]]:
    """Every table beside every prevalence of its cell, row by row."""
    for rows, batch in beside(tables.keys, batches):
        yield tables.take(rows), batch


def beside(keys: Rows, batches: Iterable[Prevalences]) -> Iterator[tuple[Ints, Prevalences]]:
    """The same, with the position of each key in place of its table."""
    for batch in batches:
        left, right = frames.pairs(keys, batch.keys, CELL)
        if len(left):
            yield left, batch.take(right)
