"""The figures that would give away a withheld one of another indicator or period."""

from graphlib import TopologicalSorter

import numpy as np

from registry.disclosure.withheld import Withheld
from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.kinds import CELL, RESULT
from registry.domain.rows import Rows
from registry.estimates.family import Family, Integral, Link
from registry.indicators import catalogue
from registry.methods.arrays import Bools


def sources_of(family: Family) -> set[str]:
    """The other families' indicators whose withheld figures it follows."""
    return {link.source for link in family.links} - {*family.codes}


def regions_followed(family: Family, rows: Rows, classifications: Classifications) -> set[str]:
    """The rows' regions, and those of the cells that the rows are made from."""
    found = set(frames.distinct(rows.region))
    for link in family.links:
        if isinstance(link, Link) and link.cells and len(rows):
            cells = link.cells(frames.unique(rows, CELL), classifications)
            found.update(frames.distinct(cells.region))
    return found


def sources_first(family: Family) -> list[str]:
    """The family's indicators, each after those whose masks it follows."""
    sources = {
        code: [link.source for link in family.links if code in link.followers]
        for code in family.codes
    }
    return [code for code in TopologicalSorter(sources).static_order() if code in sources]


def only_follows(family: Family, code: str) -> bool:
    """Whether it rests on the counts of a source, whose choice of cells then protects it too."""
    every_link = [link for each in (family, *catalogue.FAMILIES) for link in each.links]
    follows = any(isinstance(link, Link) and code in link.followers for link in family.links)
    return follows and all(link.source != code for link in every_link)


def added_up_in(family: Family, code: str) -> list[str]:
    """The expectancies that add up the indicator, if it is a prevalence."""
    integrals = [link for link in family.links if isinstance(link, Integral)]
    return [each for link in integrals if link.source == code for each in link.followers]


def following(
    family: Family, rows: Rows, withheld: Withheld, classifications: Classifications
) -> Bools:
    """Which of one indicator's figures are linked to a withheld one."""
    found = np.zeros(len(rows), bool)
    for link in family.links:
        if not isinstance(link, Link) or rows.indicator[0] not in link.followers:
            continue
        if (source := withheld.of(link.source)) is not None:
            cells = rows.assign(row=np.arange(len(rows)))
            cells = link.cells(cells, classifications) if link.cells else cells
            found[cells.row[frames.isin(cells, source, [*CELL, *link.same])]] = True
    return found


def pooling(rows: Rows, withheld: Withheld) -> Bools:
    """Which periods, all of one length, hold a shorter and withheld one.

    The other years, or two sliding periods, would give that one away.
    """
    span, found = int(rows.year[0] - rows.year_from[0]), np.zeros(len(rows), bool)
    if not span or (alike := withheld.of(rows.indicator[0])) is None:
        return found
    shorter = alike[alike.year - alike.year_from < span]
    for later in range(span + 1 if len(shorter) else 0):
        around = shorter.assign(year=shorter.year + later, year_from=shorter.year + later - span)
        found |= frames.isin(rows, around[around.year_from <= shorter.year_from], RESULT)
    return found
