"""Crude, standardised and premature death rates, and years of life lost."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from registry.domain.counts import Counts
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.basis import Basis
from registry.estimates.family import Family, Figure, Indicator, Link, Working
from registry.estimates.figures import disclosed_beside
from registry.estimates.inputs import Inputs
from registry.estimates.mortality import rates
from registry.estimates.mortality.rates import Bands
from registry.methods.arrays import Floats, ratio
from registry.methods.rates import Estimate, weighted_sum, years_before

# An indicator's code, its bands, its estimate, and the count that it would disclose.
_Found = tuple[str, Bands, Estimate, Floats | None]


def compute(inputs: Inputs) -> Iterator[Rows]:
    for code, bands, estimate, people in _estimates(inputs, rates.by_cause(inputs)):
        yield bands.results(code, estimate, people)


def _estimates(inputs: Inputs, deaths: Counts) -> Iterator[_Found]:
    settings = inputs.settings
    standard, interval = inputs.classifications.standard(settings.standard), settings.rate_interval
    for bands in rates.in_bands(deaths):
        for young, years, _ in _premature(inputs, bands):
            lost = weighted_sum(young.deaths, years, interval)
            yield "years_of_life_lost", young.flagged(young.coarseness()), lost, None
    for bands in rates.in_bands(*rates.with_exposure(inputs, deaths)):
        yield "crude_death_rate", *rates.crude(bands), None
        yield "standardised_death_rate", *rates.standardised(bands.on(standard), interval), None
        for young, years, people in _premature(inputs, bands):
            young = replace(young, counts=(*young.counts, young.deaths * years)).on(standard)
            yield "premature_death_rate", *rates.standardised(young, interval), people
            # The mean of a band's deaths, whose ages may be known more finely than the standard's.
            mean = ratio(young.counts[2], young.deaths)
            mean = np.where(young.deaths > 0, mean, _years(inputs, young))
            yield "years_of_life_lost_rate", *rates.standardised(young, interval, mean), None


def _premature(inputs: Inputs, bands: Bands) -> Iterator[tuple[Bands, Floats, Floats]]:
    """The bands under the limit if there are any, and the years that a death in each loses."""
    if bands.ages[0] < (limit := inputs.settings.premature_age):
        young = bands.under(limit)
        deaths = young.deaths.sum(axis=1)
        older = np.nan_to_num(bands.deaths.sum(axis=1) - deaths)
        yield (
            young,
            _years(inputs, young),
            disclosed_beside(deaths, older, inputs.settings.min_count),
        )


def _years(inputs: Inputs, bands: Bands) -> Floats:
    completed = inputs.settings.years_lost == "completed"
    return years_before(inputs.settings.premature_age, bands.ages, completed=completed)


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    deaths = rates.by_cause(inputs)
    at = deaths.find(Rows.of(figure))
    for code, bands, _, _ in _estimates(inputs, deaths.take(at[at >= 0])):
        if code == figure["indicator"] == "years_of_life_lost":
            years = _years(inputs, bands)
            return rates.laid_out(bands).assign(years=years, years_lost=years * bands.deaths[0])
        if code == figure["indicator"]:
            lost = {"years_lost": bands.counts[2][0]} if code == "years_of_life_lost_rate" else {}
            return rates.laid_out(bands).assign(**lost)
    return pd.DataFrame()


_PREMATURE = Basis(standardised=True, under=lambda settings: settings.premature_age)
FAMILY = Family(
    name="rates",
    version=2,
    indicators=(
        Indicator(
            "crude_death_rate",
            units.PER_100_000,
            Words("Crude death rate", "Taux brut de mortalité"),
            Words(
                "Deaths per 100,000 person-years; an empty `cause` is all causes",
                "Décès pour 100 000 personnes-années ; sans cause indiquée, toutes causes",
            ),
            ranked=False,
            basis=Basis(),
            is_rate=True,
        ),
        Indicator(
            "standardised_death_rate",
            units.PER_100_000,
            Words("Standardised death rate", "Taux standardisé de mortalité"),
            Words(
                "The death rate that the standard population would have at these rates by age",
                "Le taux de mortalité qu’aurait la population type avec ces taux par âge",
            ),
            better="lower",
            basis=Basis(standardised=True),
            is_rate=True,
        ),
        Indicator(
            "premature_death_rate",
            units.PER_100_000,
            Words("Premature death rate", "Taux de mortalité prématurée"),
            Words(
                "The standardised death rate under the age limit",
                "Le taux standardisé de mortalité avant l’âge limite",
            ),
            better="lower",
            basis=_PREMATURE,
            is_rate=True,
        ),
        Indicator(
            "years_of_life_lost",
            units.YEARS_LOST,
            Words("Potential years of life lost", "Années potentielles de vie perdues"),
            Words(
                "The years from each death to the age limit, added up over the period",
                "Les années séparant chaque décès de l’âge limite, cumulées sur la période",
            ),
            ignores=("population",),
            ranked=False,
            basis=replace(_PREMATURE, standardised=False),
        ),
        Indicator(
            "years_of_life_lost_rate",
            units.YEARS_PER_100_000,
            Words("Rate of years of life lost", "Taux d’années de vie perdues"),
            Words(
                "Potential years of life lost per 100,000 person-years, standardised",
                "Années potentielles de vie perdues pour 100 000 personnes-années, standardisées",
            ),
            better="lower",
            basis=_PREMATURE,
            is_rate=True,
        ),
    ),
    method=Words(
        "Standardised rates apply the death rate at each age to a standard population, so that "
        "areas and years of different age structures can be compared. Their intervals take "
        "deaths to be Poisson counts.",
        "Les taux standardisés appliquent le taux de mortalité de chaque âge à une population "
        "type, pour comparer des territoires et des années de structures par âge différentes. "
        "Leurs intervalles supposent que les décès suivent une loi de Poisson.",
    ),
    compute=compute,
    working=Working(
        "A crude rate is 100,000 × the sum of deaths over the sum of exposure. A standardised rate "
        "is the sum of weight × death_rate, and its variance the sum of (weight × death_rate)² / "
        "deaths. Years lost are the sum of years_lost, and their rate the sum of weight × 100,000 "
        "× years_lost / exposure.",
        _working,
    ),
    links=(
        Link("life_expectancy", ("crude_death_rate",), same=("age",)),
        Link("crude_death_rate", ("standardised_death_rate", "premature_death_rate"), ("cause",)),
        Link("premature_death_rate", ("years_of_life_lost",), same=("cause",)),
        Link("years_of_life_lost", ("years_of_life_lost_rate",), same=("cause",)),
    ),
    needs=("deaths",),
    reads=("population", "deaths"),
    settings=(
        "rates.standard",
        "rates.interval",
        "rates.premature_age",
        "rates.years_lost",
        "disclosure.min_count",
    ),
    classifications=("regions", "causes", "standards"),
)
