"""The loaded slices behind each side of a figure, and the sums that are made of them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from registry.domain import covers, frames
from registry.domain.area_map import MERGER, TREE
from registry.domain.classifications import Tree
from registry.domain.covers import Cover
from registry.domain.errors import listed
from registry.domain.kinds import ALL, CELL, EVERY_CAUSE, KINDS
from registry.domain.rows import Rows
from registry.estimates.family import Family, Figure
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence import cells

_VERBS = {
    "prevalence": "the mean, by population, of",
    "survey": "pooled from",
    "panel": "pooled from",
}
_PARTS = {TREE: "its regions", MERGER: "the regions that later merged into it"}
_SHOWN = 12


@dataclass(frozen=True)
class Side:
    """One kind of input to a figure."""

    kind: str
    cover: Cover
    slices: Rows


def sides_of(family: Family, figure: Figure, inputs: Inputs, causes: Tree) -> list[Side]:
    """A side for each kind of input that the figure has slices of. `inputs` must be traced."""
    is_published = "published_table" in figure["flags"]
    unused = ("deaths", "population") if is_published else ("life-table",)
    found = (_side(kind, figure, inputs, causes) for kind in sorted({*family.reads} - {*unused}))
    return [side for side in found if len(side.slices)]


def _side(kind: str, figure: Figure, inputs: Inputs, causes: Tree) -> Side:
    slices, cell = inputs.slices_of(kind), Rows.of(figure)[CELL]
    if KINDS[kind].additive:
        counts = inputs.totals(kind).in_periods(cell)
        at = counts.find(Rows.concat(cell.assign(cause=cause) for cause in (ALL, figure["cause"])))
        cover = covers.union(counts.covers[at[at >= 0]])
        return Side(kind, cover, slices[np.array(sorted(cover.slices), int)])
    if kind == "life-table":
        return Side(kind, covers.AS_NAMED, slices[frames.find(slices, cell, CELL) >= 0])
    slices = slices[slices.measure == figure["measure"]]
    places = frames.unique(slices[CELL])
    found = cells.in_periods(inputs, kind, places)
    if (row := frames.find(cell, found.keys, CELL)[0]) < 0:
        return Side(kind, covers.AS_NAMED, slices[:0])
    slices = slices[frames.find(slices, places[np.array(found.terms[row])], CELL) >= 0]
    wanted = slices.cause.isin(["", ALL, *causes.family(figure["cause"])])
    return Side(kind, found.covers[row], slices[wanted] if ALL in {*slices.cause} else slices)


def sentences(side: Side, figure: Figure, causes: Tree) -> Iterator[str]:
    """How a side is summed, if it is. Years that are made up in the same way are told together."""
    years: dict[tuple[str, ...], list[int]] = {}
    for year, slices in frames.by(side.slices[side.slices.year <= figure["year"]], "year").items():
        years.setdefault(tuple(_terms(side.cover, slices, figure, causes)), []).append(year)
    for terms, alike in years.items():
        when = f" of {listed(alike, _SHOWN)}" if len(years) > 1 else ""
        if len(years) == 1 and len(alike) > 1:
            terms = (*terms, f"the years {listed(alike, _SHOWN)}")
        if terms:
            verb = _VERBS.get(side.kind, "the sum of")
            yield f"{side.kind.capitalize()}{when}: {verb} {'; of '.join(terms)}."


def _terms(cover: Cover, slices: Rows, figure: Figure, causes: Tree) -> Iterator[str]:
    """What is added up in one year's slices."""
    place = figure["region"], slices.year[0]
    sums = {step.sum for step in cover.steps if (step.sum.total, step.year) == place}
    for each in sorted(sums, key=lambda each: each.parts):
        named = _PARTS.get(each.hierarchy, f"its parts in {each.hierarchy}")
        yield f"{named} ({listed(each.parts, _SHOWN)})"
    if figure["sex"] == ALL and ALL not in {*slices.sex}:
        yield "women and men"
    loaded, cause = set(slices.cause) - {EVERY_CAUSE}, figure["cause"]
    if loaded and loaded.isdisjoint(["", ALL]) and not loaded <= {*causes.family(cause)}:
        yield "a complete list of causes"
    if cause not in loaded and not loaded.isdisjoint(causes.family(cause)[1:]):
        yield f"the children of {cause} ({listed(causes.children[cause], _SHOWN)})"
