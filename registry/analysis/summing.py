"""Whether a figure's counts were loaded as such, or are sums, and of what."""

from collections.abc import Iterator

import pandas as pd

from registry.domain.area_map import MERGER, TREE, AreaMap
from registry.domain.classifications import Classifications
from registry.domain.errors import listed
from registry.domain.kinds import ALL, EVERY_CAUSE, SEXES
from registry.estimates.family import Family, Figure
from registry.store import facts

_VERBS = {
    "prevalence": "the mean, by population, of",
    "survey": "pooled from",
    "panel": "pooled from",
}
_SHOWN = 12


def sums_behind(
    family: Family, figure: Figure, slices: pd.DataFrame, known: Classifications
) -> list[str]:
    """A sentence for each kind of input that was not loaded for the figure's own cell."""
    first, last = figure["year_from"], figure["year"]
    slices = slices[
        ((slices.stored_by != facts.EMPTY) | (slices.cause == EVERY_CAUSE))
        & slices.region.isin(known.geography.within(figure["region"]))
        & (slices.subgroup == figure["subgroup"])
        & slices.measure.isin(["", figure["measure"]])
        & (slices.year_from >= first)
        & (slices.year <= last)
        & (slices.sex.isin([figure["sex"], *SEXES * (figure["sex"] == ALL)]))
    ]
    return [
        f"{kind.capitalize()}{when}: {_VERBS.get(kind, 'the sum of')} {'; of '.join(terms)}."
        for kind, rows in slices[slices.kind.isin({*family.reads} - {"life-table"})].groupby("kind")
        for when, terms in _by_year(kind, rows, figure, known)
        if terms
    ]


def _by_year(
    kind: str, slices: pd.DataFrame, figure: Figure, known: Classifications
) -> Iterator[tuple[str, list[str]]]:
    """Years that are made up in the same way are told together."""
    first, last = figure["year_from"], figure["year"]
    pooled = slices[(slices.year_from == first) & (slices.year == last)]
    slices = pooled if len(pooled) else slices[slices.year_from == slices.year]
    found: dict[tuple[str, ...], list[str]] = {}
    for year, rows in slices.groupby("year"):
        area_map = known.geography_of(kind).map_of(year)
        found.setdefault(tuple(_terms(rows, figure, area_map, known)), []).append(str(year))
    for terms, years in found.items():
        if len(found) > 1:
            yield f" of {listed(years, _SHOWN)}", list(terms)
        else:
            yield "", [*terms, *[f"the years {listed(years, _SHOWN)}"] * (len(years) > 1)]


def _terms(
    slices: pd.DataFrame, figure: Figure, area_map: AreaMap, known: Classifications
) -> Iterator[str]:
    region = figure["region"]
    totals = slices[slices.cause.isin(["", ALL, EVERY_CAUSE])]
    here = totals[totals.region == region]
    if figure["sex"] not in {*here.sex} and not {*SEXES} <= {*here.sex}:
        loaded = set(totals.region)

        def is_there(code: str) -> bool:
            sums = area_map.sums_of(code)
            return code in loaded or any(s.whole and all(map(is_there, s.parts)) for s in sums)

        used = [s for s in area_map.sums_of(region) if s.whole and all(map(is_there, s.parts))]
        if not used:
            return
        what = {TREE: "its regions", MERGER: "the regions that later merged into it"}
        named = what.get(used[0].hierarchy, f"its parts in {used[0].hierarchy}")
        yield f"{named} ({listed(used[0].parts, _SHOWN)})"
    else:
        slices = slices[slices.region == region]
    if figure["sex"] == ALL and ALL not in {*slices.sex}:
        yield "women and men"
    causes = set(slices.cause)
    if EVERY_CAUSE in causes and ALL not in causes:
        yield "a complete list of causes"
    tree, cause = known.cause_tree, figure["cause"]
    if cause not in causes and not causes.isdisjoint(tree.family(cause)[1:]):
        yield f"the children of {cause} ({listed(tree.children[cause], _SHOWN)})"
