"""The slope and relative index of inequality of life expectancy and EVSI."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from registry.domain import frames, scales
from registry.domain.flags import ABSENT, Flag, when
from registry.domain.kinds import ALL, CELL, PERIOD, RESULT
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import Family, Figure, Indicator, Link, Working
from registry.estimates.figures import NO_COUNT, figures
from registry.estimates.inputs import Inputs
from registry.indicators import health, mortality
from registry.methods.arrays import Z95, Floats, Ints, ratio
from registry.methods.inequality import Gradient, ranks

USUAL_GROUPS = 5  # Public Health England asks for this many
_SOURCES = {"life_expectancy": mortality.compute, "evsi": health.compute}


@dataclass(frozen=True)
class _Slopes:
    """One scale's figures. Their keys are those of results, with the source as `indicator`."""

    keys: Rows
    people: Floats  # (figure, group)
    gradient: Gradient
    flags: Ints


def compute(inputs: Inputs) -> Iterator[Rows]:
    for slopes in _slopes(inputs, list(_SOURCES)):
        line = slopes.gradient
        slope, variance = line.slope[:, None], line.slope_variance[:, None]
        index, spread, limits = line.relative_index()
        for at in frames.split(frames.groups(slopes.keys, ["indicator", "age"]).number):
            source = slopes.keys.indicator[at[0]]
            rows = partial(
                figures,
                keys=slopes.keys[at],
                ages=slopes.keys.age[at[:1]],
                flags=slopes.flags[at, None],
                people=NO_COUNT,
            )
            yield rows(
                f"{source}_sii", value=slope[at], variance=variance[at], bounds=(-np.inf, np.inf)
            )
            yield rows(
                f"{source}_rii",
                value=index[at, None],
                variance=spread[at, None],
                interval=(limits[0][at, None], limits[1][at, None]),
            )


def _slopes(inputs: Inputs, sources: list[str]) -> Iterator[_Slopes]:
    classifications = inputs.classifications
    ordered = {scale: codes for scale, codes in classifications.scales.items() if len(codes) > 1}
    if not ordered:
        return
    divided = {scale: scales.region_divided(classifications, scale) for scale in ordered}
    areas = [
        inputs.units[inputs.units.region == divided[scale]].assign(region=code)
        for scale in ordered
        if divided[scale]
        for code in ordered[scale]
    ]
    wider = inputs.including(Rows.concat([inputs.units, *areas]))
    if (rows := _expectancies(wider, sources)) is None:
        return
    for scale, codes in ordered.items():
        groups = rows[rows.subgroup.isin(codes)]
        groups = groups.assign(group=groups.subgroup, subgroup=scale)
        if region := divided[scale]:
            parts = rows[rows.region.isin(codes) & (rows.subgroup == ALL)]
            parts = parts.assign(group=parts.region, subgroup=scale)
            short = [
                y
                for y in frames.distinct(parts.year)
                if not scales.covers(classifications, scale, region, y)
            ]
            marks = parts.flags | when(np.isin(parts.year, short), Flag.MISSING)
            parts = parts.assign(region=region, flags=marks)
            # Subgroups come first, should they have the codes of its regions.
            groups = Rows.concat([groups, parts[~frames.isin(parts, groups, CELL)]])
        if len(groups := groups[frames.isin(groups, inputs.units, PERIOD)]):
            flags = when(not scales.is_whole(classifications, scale), Flag.MISSING)
            yield _side_by_side(groups, codes, flags)


def _expectancies(inputs: Inputs, sources: list[str]) -> Rows | None:
    """The expectancies at the main ages, each with its whole population; None if there are none."""
    found = [
        rows[(rows.indicator == code) & np.isin(rows.age, inputs.settings.ages)]
        for code in sources
        for rows in _SOURCES[code](inputs)
    ]
    if not found:
        return None
    rows = Rows.concat(found)
    exposure, has_people = inputs.exposure.matching(rows)
    return rows.assign(population=np.where(has_people, exposure.values.sum(axis=1), np.nan))


def _side_by_side(groups: Rows, codes: list[str], flags: Ints) -> _Slopes:
    """The groups' figures side by side. One that is lacking gives its reason to the slope."""
    row, first = frames.groups(groups, RESULT)
    cell = row, groups.group.positions(codes)

    def spread(values: np.ndarray, absent: float = np.nan) -> np.ndarray:
        grid = np.full((len(first), len(codes)), absent)
        grid[cell] = values
        return grid

    # An interval that few clusters have widened stands for a larger error.
    errors = np.maximum(groups.se, (groups.ci_high - groups.ci_low) / (2 * Z95))
    people = spread(groups.population)
    shares = ratio(people, people.sum(axis=1, keepdims=True))
    flags = flags | np.bitwise_or.reduce(spread(groups.flags, int(Flag.MISSING)), axis=1)
    flags |= when(np.isnan(people).any(axis=1) & (flags & ABSENT == 0), Flag.MISSING)
    flags |= when(len(codes) < USUAL_GROUPS, Flag.FEW_GROUPS)
    gradient = Gradient(shares, spread(groups.value), spread(errors) ** 2)
    return _Slopes(groups[RESULT][first], people, gradient, flags)


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    source = figure["indicator"].rpartition("_")[0]
    wanted = Rows.of(figure).assign(indicator=source)
    for slopes in _slopes(inputs, [source]):
        if (at := frames.find(wanted, slopes.keys, RESULT)[0]) >= 0:
            line = slopes.gradient
            columns = {
                "population": slopes.people,
                "share": line.shares,
                "rank": ranks(line.shares),
                "value": line.values,
                "se": np.sqrt(line.variances),
                "contrast": line.contrast,
            }
            groups = {"group": inputs.classifications.scales[figure["subgroup"]]}
            return pd.DataFrame(groups | {name: each[at] for name, each in columns.items()})
    return pd.DataFrame()


def _indices(source: str, name: Words, ignores: tuple[str, ...] = ()) -> Iterator[Indicator]:
    yield Indicator(
        f"{source}_sii",
        units.YEARS,
        Words(f"Slope index of inequality in {name.en}", f"Indice de pente de {name.fr}"),
        Words(
            "Years gained from the most deprived to the least, on the scale that `subgroup` names",
            "Années gagnées des plus défavorisés aux plus favorisés, sur l’échelle considérée",
        ),
        ignores,
        ranked=False,
    )
    yield Indicator(
        f"{source}_rii",
        units.FINE_RATIO,
        Words(
            f"Relative index of inequality in {name.en}",
            f"Indice relatif d’inégalité de {name.fr}",
        ),
        Words(
            "The least deprived over the most deprived, on the scale that `subgroup` names",
            "Rapport des plus favorisés aux plus défavorisés, sur l’échelle considérée",
        ),
        ignores,
        ranked=False,
    )


FAMILY = Family(
    name="inequality",
    version=2,
    indicators=(
        *_indices(
            "life_expectancy",
            Words("life expectancy", "l’espérance de vie"),
            ignores=tuple(
                kind for kind in health.FAMILY.reads if kind not in mortality.FAMILY.reads
            ),
        ),
        *_indices("evsi", Words("disability-free life expectancy", "l’EVSI")),
    ),
    method=Words(
        "The slope index of inequality ranks the groups from the most deprived to the least, and "
        "fits a line weighted by their populations. It is the gap between the two ends of that "
        "line; the relative index is their ratio.",
        "L'indice de pente range les groupes du plus défavorisé au plus favorisé et ajuste une "
        "droite pondérée par leurs populations. Il mesure l'écart entre les deux extrémités de "
        "cette droite ; l'indice relatif est leur rapport.",
    ),
    compute=compute,
    working=Working(
        "The SII b is the sum of contrast × value, and its variance the sum of (contrast × se)². "
        "With m the sum of share × value, the RII is (m + b/2) / (m − b/2), with Fieller's limits.",
        _working,
    ),
    links=tuple(
        Link(source, (f"{source}_sii", f"{source}_rii"), ("age", "measure"), cells=scales.members)
        for source in _SOURCES
    ),
    needs=mortality.FAMILY.needs,
    reads=health.FAMILY.reads,
    settings=(*health.FAMILY.settings, "ages"),
    classifications=(*health.FAMILY.classifications, "subgroups"),
)
