"""The prevalences that follow from those by cause: parent causes, totals and zeros."""

from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, stacked
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, CELL
from registry.methods import sullivan

STUDY = [*CELL, "measure"]
TABLE = [*STUDY, "cause"]
BAND = [*TABLE, "age", "age_to"]


def with_sums(
    rows: pd.DataFrame, complete: pd.DataFrame, classifications: Classifications
) -> pd.DataFrame:
    """Add parent causes and, in the `complete` studies, the total of all causes."""
    tree = classifications.cause_tree
    for level in tree.levels():
        children = rows[rows.cause.isin(level)]
        parents = frames.recode(children.cause, tree.parent_or_self)
        sizes = [*map(classifications.terms_of_cause, parents.categories)]
        needed = np.where(
            frames.find(children, complete, STUDY) >= 0, 1, np.array(sizes, int)[parents.codes]
        )
        rows = _with_sum(rows, children.assign(term=children.cause, cause=parents, needed=needed))
    if complete.empty:
        return rows
    causes = rows[(frames.find(rows, complete, STUDY) >= 0) & (rows.cause != ALL)]
    tops = causes[~causes.cause.isin(tree.parents)]
    tops = tops.assign(term=tops.cause, cause=frames.constant(ALL, len(tops)), needed=1)
    return _with_sum(rows, tops)


def _with_sum(rows: pd.DataFrame, terms: pd.DataFrame) -> pd.DataFrame:
    """Add each sum that was not loaded. One that lacks a term in any band is marked `partial`.

    It is of no use, but stays in `rows` so that its own parent does not take it for a zero.
    """
    terms = terms[frames.find(terms, rows, TABLE) < 0]
    if terms.empty:
        return rows
    table, band = (frames.groups(terms, key)[0] for key in (TABLE, BAND))
    in_table, in_band = (terms.term.groupby(by).transform("nunique") for by in (table, band))
    short = terms.partial | (in_band < np.maximum(in_table, terms.needed))

    group, first = frames.groups(terms, [*BAND, "state"])
    column = terms.groupby(group).cumcount().to_numpy()
    p, se = np.zeros((2, len(first), column.max() + 1))
    p[group, column], se[group, column] = terms.prevalence, terms.se
    value, variance = sullivan.combine_states(p, se, np.ones(p.shape[1]))
    overlap = np.bincount(band, terms.prevalence)[band[first]] > 1 + 1e-6
    flags = when(overlap, Flag.CAUSE_EXCEEDS_TOTAL)
    np.bitwise_or.at(flags, group, terms["flags"].to_numpy())
    sums = terms.take(first).assign(
        prevalence=np.minimum(value, 1),
        se=np.sqrt(variance),
        people=np.bincount(group, terms.people),
        respondents=terms.respondents.groupby(group).min().to_numpy(),
        institution_share=terms.institution_share.groupby(group).max().to_numpy(),
        flags=flags,
        partial=np.bincount(table, short)[table[first]] > 0,
    )
    return frames.concat([rows, sums[rows.columns]])


def with_zeros(tables: Counts, listed: pd.DataFrame, classifications: Classifications) -> Counts:
    """Add a table of zeros for each cause that a complete list leaves out.

    `listed` are the keys of the lists' loaded causes. A cause inside one of them is not zero: it
    lies somewhere in it.
    """
    if listed.empty:
        return tables
    tree = classifications.cause_tree
    related = pd.DataFrame(
        [
            (cause, relative)
            for cause in frames.distinct(listed.cause)
            for relative in (*tree.ancestors(cause), *tree.family(cause))
        ],
        columns=["cause", "relative"],
    )
    not_zero = listed.merge(related)
    # On the bands of the list's first cause, so that a zero cuts no band.
    models = listed.take(frames.groups(listed, STUDY)[1])
    wanted = models[STUDY].assign(model=frames.find(models, tables.keys, TABLE))
    wanted = wanted.merge(
        pd.Series(sorted({*classifications.causes} - {ALL}), name="cause"), how="cross"
    )
    wanted = wanted[frames.find(wanted, not_zero.assign(cause=not_zero.relative), TABLE) < 0]
    zeros = tables.take(wanted.model).keyed(cause=pd.Categorical(wanted.cause))
    empty = replace(zeros, values=np.zeros_like(zeros.values), flags=np.zeros_like(zeros.flags))
    return stacked([tables, empty])
