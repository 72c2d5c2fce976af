"""Preventable, treatable and avoidable mortality, by the OECD and Eurostat list."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain import avoidable, derive, frames, icd
from registry.domain.avoidable import AGE_LIMIT
from registry.domain.counts import aligned, rounding_allowance
from registry.domain.flags import Flag, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.basis import Basis
from registry.estimates.family import Family, Figure, Indicator, Link, Working
from registry.estimates.figures import disclosed
from registry.estimates.inputs import Inputs
from registry.estimates.mortality import rates
from registry.estimates.mortality.rates import Bands
from registry.estimates.tallies import QUANTITIES
from registry.methods.arrays import Floats
from registry.methods.disclosure import small

UNLISTED = 0.01  # the share by which the causes may miss an all-cause total from another file


def compute(inputs: Inputs) -> Iterator[Rows]:
    keys = inputs.wanted(inputs.deaths).keys
    cells = frames.unique(keys[CELL][derive.is_cause(keys)])
    for code, bands, people in _bands(inputs, cells):
        bands, estimate = rates.standardised(bands, inputs.settings.rate_interval)
        yield bands.results(code, estimate, people).assign(age=0)


def _bands(inputs: Inputs, cells: Rows) -> Iterator[tuple[str, Bands, Floats]]:
    """For each indicator, its deaths on the standard's bands, and the count that it discloses."""
    if not len(cells):
        return
    totals, tallies, _ = aligned(inputs.total_deaths, inputs.tallied_deaths, inputs.exposure)
    total, has_total = totals.matching(cells)
    total.values[~has_total] = np.nan
    total, exposure = rates.with_exposure(inputs, total)
    tallied, coded = tallies.matching(total.keys)
    tallied = replace(tallied, flags=tallied.flags | when(~coded, Flag.CODES_TOO_COARSE))
    quantities = [replace(tallied, values=tallied.values[:, i]) for i in range(len(QUANTITIES))]
    standard = inputs.classifications.standard(inputs.settings.standard)
    for bands in rates.in_bands(total, exposure, *quantities):
        bands = _checked(bands.under(max(AGE_LIMIT, bands.ages[0] + 1)).on(standard))
        everyone, people, preventable, treatable, *_ = bands.counts
        either = preventable + treatable
        kinds = np.sum([preventable, treatable, np.nan_to_num(everyone - either)], axis=-1)
        rests = np.abs(kinds - _in_large_causes(inputs, bands.keys))
        parts = disclosed(*kinds[:2], *rests[:2])
        both = disclosed(kinds[0] + kinds[1], kinds[2], rests[0] + rests[1], rests[2])
        for name, deaths, count in (
            ("preventable", preventable, parts),
            ("treatable", treatable, parts),
            ("avoidable", either, both),
        ):
            yield f"{name}_death_rate", replace(bands, counts=(deaths, people)), count


def _in_large_causes(inputs: Inputs, cells: Rows) -> Floats:
    """The preventable, treatable and other deaths that a reader could subtract, by (kind, cell).

    They are those of the causes that the list does not cut, and that are large enough for a rate.
    """
    uncut = inputs.shared(_uncut_causes)
    deaths = inputs.deaths
    young = np.nansum(deaths.values[:, deaths.ages < AGE_LIMIT], axis=1)
    needed = inputs.settings.cause_factor * inputs.settings.min_count
    large = deaths.keys.cause.isin(uncut) & ~small(young, needed)
    keys = deaths.keys.assign(young=young, cell=frames.find(deaths.keys, cells, CELL))
    keys = keys[large & (keys.cell >= 0)]
    keys = keys[
        derive.nearest_ancestors(keys, keys[[*CELL, "cause"]], inputs.classifications.cause_tree)
        < 0
    ]
    listed = np.array([uncut[cause] for cause in keys.cause]).reshape(-1, 2).T
    kinds = (*listed, 1 - listed.sum(axis=0))
    return np.array([np.bincount(keys.cell, keys.young * share, len(cells)) for share in kinds])


def _uncut_causes(inputs: Inputs) -> dict[str, tuple[float, ...]]:
    """The preventable and treatable shares of each cause that the list does not cut."""
    codes = {c: icd.parse(e.icd10, "icd10") for c, e in inputs.classifications.causes.items()}
    shares = {cause: avoidable.shares(each) for cause, each in codes.items() if each}
    return {cause: each[:2] for cause, each in shares.items() if each and not each.uncertain}


def _checked(bands: Bands) -> Bands:
    """The bands, flagged unless every death under the limit has a code that the list can place."""
    total, _, _, _, uncertain, too_coarse, listed = (each.sum(axis=1) for each in bands.counts)
    coarse = (too_coarse > 1e-6) | (bands.flags & Flag.CODES_TOO_COARSE > 0)
    slack = UNLISTED * total + rounding_allowance(1)
    return bands.flagged(
        when(bands.ages[0] > 0, Flag.BANDS_DO_NOT_FIT)
        | when(coarse, Flag.CODES_TOO_COARSE)
        | when(~coarse & (listed < total - slack), Flag.MISSING)
        | when(listed > total + slack, Flag.CAUSE_EXCEEDS_TOTAL)
        | when(~coarse & (uncertain > 1e-6), Flag.THREE_CHARACTER_CODES)
    )


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    for code, bands, _ in _bands(inputs, Rows.of(figure)[CELL]):
        if code == figure["indicator"] and not bands.flags[0] & Flag.CODES_TOO_COARSE:
            return rates.laid_out(bands)
    return pd.DataFrame()


def _indicator(code: str, name: Words, meaning: Words) -> Indicator:
    basis = Basis(standardised=True, under=lambda settings: AGE_LIMIT)
    unit = units.PER_100_000
    return Indicator(code, unit, name, meaning, better="lower", basis=basis, is_rate=True)


FAMILY = Family(
    name="avoidable",
    version=2,
    indicators=(
        _indicator(
            "preventable_death_rate",
            Words("Preventable mortality", "Mortalité évitable par la prévention"),
            Words(
                "The standardised rate of deaths under 75 that prevention could mostly avoid",
                "Le taux standardisé des décès avant 75 ans évitables surtout par la prévention",
            ),
        ),
        _indicator(
            "treatable_death_rate",
            Words("Treatable mortality", "Mortalité évitable par les soins"),
            Words(
                "The standardised rate of deaths under 75 that timely care could mostly avoid",
                "Le taux standardisé des décès avant 75 ans évitables surtout par les soins",
            ),
        ),
        _indicator(
            "avoidable_death_rate",
            Words("Avoidable mortality", "Mortalité évitable"),
            Words(
                "Preventable and treatable mortality together",
                "La somme des mortalités évitables par la prévention et par les soins",
            ),
        ),
    ),
    method=Words(
        "Avoidable mortality follows the list of the OECD and Eurostat (2022): each death under 75 "
        "counts, by its ICD-10 code, as preventable, as treatable, as half of each, or as neither.",
        "La mortalité évitable suit la liste de l'OCDE et d'Eurostat (2022) : selon son code "
        "CIM-10, un décès avant 75 ans est évitable par la prévention, par les soins, pour moitié "
        "par les deux, ou ne l'est pas.",
    ),
    compute=compute,
    working=Working(
        "The sum of weight × death_rate. The deaths are those on the list, some of which count for "
        "a half; the interval takes their sum for a Poisson count, which is cautious.",
        _working,
    ),
    links=(
        Link("premature_death_rate", ("avoidable_death_rate",), same=("cause",)),
        Link("avoidable_death_rate", ("preventable_death_rate",), same=()),
        Link("preventable_death_rate", ("treatable_death_rate",), same=()),
    ),
    needs=("deaths",),
    reads=("population", "deaths"),
    settings=(
        "rates.standard",
        "rates.interval",
        "disclosure.min_count",
        "disclosure.cause_factor",
    ),
    classifications=("regions", "causes", "standards"),
    across_regions=True,
)
