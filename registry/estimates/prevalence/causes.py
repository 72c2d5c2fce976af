"""The prevalences that follow from those by cause: parent causes, totals and zeros."""

from dataclasses import replace

import numpy as np

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, stacked
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, CELL
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods import sullivan

STUDY = [*CELL, "measure"]
TABLE = [*STUDY, "cause"]
BAND = [*TABLE, "age", "age_to"]


def with_sums(rows: Rows, complete: Rows, classifications: Classifications) -> Rows:
    """Add parent causes and, in the `complete` studies, the total of all causes."""
    tree = classifications.cause_tree
    for level in tree.levels():
        children = rows[rows.cause.isin(level)]
        parents = children.cause.map(tree.parent_or_self)
        sizes = parents.numbers(classifications.terms_of_cause)
        needed = np.where(frames.isin(children, complete, STUDY), 1, sizes)
        rows = _with_sum(rows, children.assign(term=children.cause, cause=parents, needed=needed))
    tops = rows[frames.isin(rows, complete, STUDY) & ~rows.cause.isin([ALL, *tree.parents])]
    return _with_sum(rows, tops.assign(term=tops.cause, cause=ALL, needed=1))


def _with_sum(rows: Rows, terms: Rows) -> Rows:
    """Add each sum that was not loaded. One that lacks a term in any band is marked `partial`.

    It is of no use, but stays in `rows` so that its own parent does not take it for a zero.
    """
    if not len(terms := terms[~frames.isin(terms, rows, TABLE)]):
        return rows
    table, band, cell = (frames.groups(terms, key) for key in (TABLE, BAND, [*BAND, "state"]))
    short = band.variety(terms.term) < np.maximum(table.variety(terms.term), terms.needed)

    column = cell.so_far() - 1
    p, se = np.zeros((2, len(cell.first), column.max() + 1))
    p[cell.number, column], se[cell.number, column] = terms.prevalence, terms.se
    value, variance = sullivan.combine_states(p, se, np.ones(p.shape[1]))
    overlap = band.sums(terms.prevalence)[band.number[cell.first]] > 1 + 1e-6
    sums = terms[cell.first].assign(
        prevalence=np.minimum(value, 1),
        se=np.sqrt(variance),
        people=cell.sums(terms.people),
        respondents=cell.reduced(np.fmin, terms.respondents),
        institution_share=cell.reduced(np.fmax, terms.institution_share),
        flags=cell.reduced(np.bitwise_or, terms.flags) | when(overlap, Flag.CAUSE_EXCEEDS_TOTAL),
        partial=table.sums(terms.partial | short)[table.number[cell.first]] > 0,
    )
    return Rows.concat([rows, sums])


def with_zeros(tables: Counts, listed: Rows, classifications: Classifications) -> Counts:
    """Add a table of zeros for each cause that a complete list leaves out.

    `listed` are the keys of the lists' loaded causes. A cause inside one of them is not zero: it
    lies somewhere in it.
    """
    if not len(listed):
        return tables
    tree = classifications.cause_tree
    related = [
        (c, r) for c in listed.cause.distinct() for r in (*tree.ancestors(c), *tree.family(c))
    ]
    not_zero = frames.join(listed, Rows.listed(related, cause=str, relative=str))
    # On the bands of the list's first cause, so that a zero cuts no band.
    models = listed[frames.groups(listed, STUDY).first]
    every_cause = Rows({"cause": Text.of(sorted({*classifications.causes} - {ALL}))})
    wanted = frames.join(
        models[STUDY].assign(model=frames.find(models, tables.keys, TABLE)), every_cause
    )
    wanted = wanted[~frames.isin(wanted, not_zero.assign(cause=not_zero.relative), TABLE)]
    zeros = tables.take(wanted.model).keyed(cause=wanted.cause)
    empty = replace(zeros, values=np.zeros_like(zeros.values), flags=np.zeros_like(zeros.flags))
    return stacked([tables, empty])
