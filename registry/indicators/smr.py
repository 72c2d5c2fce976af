"""The standardised mortality ratio: a region's deaths against those expected of its parent."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain.classifications import Classifications
from registry.domain.counts import Counts
from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.basis import Basis
from registry.estimates.family import Family, Figure, Indicator, Link, Working
from registry.estimates.inputs import SIBLINGS, Inputs
from registry.estimates.mortality import rates
from registry.estimates.mortality.rates import Bands
from registry.methods.arrays import Floats, ratio
from registry.methods.rates import expected_deaths, scaled_count


def compute(inputs: Inputs) -> Iterator[Rows]:
    for bands, expected in _expected(inputs, rates.by_cause(inputs)):
        estimate = scaled_count(bands.deaths.sum(axis=1), ratio(100, expected.sum(axis=1)))
        flags = bands.coarseness() | when(bands.exposure.sum(axis=1) == 0, Flag.EMPTY_BAND)
        yield bands.flagged(flags).results("smr", estimate)


def _of_parents(keys: Rows, classifications: Classifications) -> Rows:
    """The same keys in the region that each is compared with; "" where there is none."""
    return keys.assign(region=classifications.geography.parents_of(keys))


def _expected(inputs: Inputs, deaths: Counts) -> Iterator[tuple[Bands, Floats]]:
    """The bands of each region and its parent, and the deaths expected at the parent's rates."""
    inputs.uses(SIBLINGS)
    deaths, exposure = rates.with_exposure(inputs, deaths)
    if not len(deaths):
        return
    above = _of_parents(deaths.keys, inputs.classifications)
    above = above.assign(cause=above.cause.map(lambda cause: cause or ALL))
    (parent_deaths, dead), (parent_exposure, exposed) = (
        counts.matching(above) for counts in (inputs.deaths, inputs.exposure)
    )
    counts = (deaths, exposure, parent_deaths, parent_exposure)
    for bands in rates.in_bands(*(each.take(dead & exposed) for each in counts)):
        yield bands, expected_deaths(*bands.counts[1:])


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    deaths = rates.by_cause(inputs)
    at = deaths.find(Rows.of(figure))
    for bands, expected in _expected(inputs, deaths.take(at[at >= 0])):
        reference = rates.PER * ratio(bands.counts[2], bands.counts[3])
        columns = {"parent_rate": reference, "expected": expected}
        return rates.laid_out(bands).assign(**{c: np.ravel(each) for c, each in columns.items()})
    return pd.DataFrame()


FAMILY = Family(
    name="smr",
    version=2,
    indicators=(
        Indicator(
            "smr",
            units.PER_100_EXPECTED,
            Words("Standardised mortality ratio", "Ratio standardisé de mortalité"),
            Words(
                "Deaths per 100 expected at the parent region's rates by age",
                "Décès pour 100 décès attendus aux taux par âge du territoire englobant",
            ),
            ranked=False,
            better="lower",
            basis=Basis(),
        ),
    ),
    method=Words(
        "The standardised mortality ratio sets an area's deaths against those expected at the "
        "rates of the region that contains it. Each area has its own age structure, so the ratios "
        "of two areas are not to be compared.",
        "Le ratio standardisé de mortalité rapporte les décès d'un territoire à ceux attendus aux "
        "taux du territoire qui l'englobe. Chaque territoire ayant sa structure par âge, les "
        "ratios de deux territoires ne se comparent pas.",
    ),
    compute=compute,
    working=Working(
        "100 × the sum of deaths over the sum of expected, which is exposure × parent_rate / "
        "100,000. The interval is that of the count of deaths: Byar's, or exact under 10.",
        _working,
    ),
    links=(
        Link("crude_death_rate", ("smr",), same=("cause",)),
        Link("crude_death_rate", ("smr",), same=("cause",), cells=_of_parents),
    ),
    needs=("deaths",),
    reads=("population", "deaths"),
    settings=(),
    reads_parent=True,
)
