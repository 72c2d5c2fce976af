"""The prevalence that the standard population would have, with the survey's covariance."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag, by_band, when
from registry.domain.kinds import ALL, CELL
from registry.domain.rows import Rows
from registry.domain.standards import Standard
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.basis import Basis
from registry.estimates.family import Family, Figure, Indicator, Working
from registry.estimates.figures import NO_COUNT, figures
from registry.estimates.inputs import Inputs
from registry.estimates.prevalence.errors import sampling_error
from registry.estimates.prevalence.populations import people_by_age
from registry.estimates.prevalence.prevalences import Prevalences, smaller_side
from registry.estimates.prevalence.sources import PREVALENCE_SETTINGS, observed, published
from registry.estimates.prevalence.surveyed import regular_bands
from registry.estimates.workings import is_own
from registry.methods.arrays import Floats, ratio

CODE = "standardised_prevalence"


def compute(inputs: Inputs) -> Iterator[Rows]:
    standard = inputs.classifications.standard(inputs.settings.standard)
    for batch in _prevalences(inputs, standard):
        keys = batch.keys.without("cause")
        if (found := _weights(inputs, batch, standard)) is None:
            flags = by_band(batch.flags, np.array(False)) | Flag.BANDS_DO_NOT_FIT
            yield figures(CODE, keys, batch.ages[:1], np.array(np.nan), flags, people=NO_COUNT)
            continue
        weights, first = found
        value, people, respondents = (
            each[:, first:].sum(axis=1, keepdims=True)
            for each in (weights * batch.value, batch.people, batch.respondents)
        )
        error = sampling_error(np.nan_to_num(weights)[:, None], batch)
        yield figures(
            CODE,
            keys,
            batch.ages[[first]],
            value,
            by_band(batch.flags, np.isnan(value)) | when(~np.isnan(value), error.flags),
            variance=error.variance,
            interval=error.around(value, highest=1),
            people=smaller_side(value, people, respondents),
        )


def _prevalences(inputs: Inputs, standard: Standard) -> Iterator[Prevalences]:
    """The prevalences, with respondents on the standard's bands if the usual ones split them."""
    if {*regular_bands(inputs.settings)} <= {*standard.ages}:
        found = inputs.shared(observed)
    else:
        found = observed(inputs, [a for a in standard.ages if a <= inputs.settings.survey_open_age])
    for batch in (published(each.take(each.keys.cause == ALL)) for each in found):
        # A period that lacks a survey year is shown only where it has deaths, like `prevalence`.
        shown = batch.flags & Flag.PARTIAL_PERIOD == 0
        if not shown.all():
            shown |= frames.isin(batch.keys, inputs.total_deaths.keys, CELL)
        if shown.any():
            yield batch.take(shown)


def _weights(inputs: Inputs, batch: Prevalences, standard: Standard) -> tuple[Floats, int] | None:
    """(row, band), adding up to 1, and the first band that has one. None if the bands do not fit.

    Bands that lie within one of the standard's share its weight as their populations do.
    """
    if (fit := standard.fitted(batch.ages)) is None:
        return None
    first, sizes = int(fit.starts[0]), np.diff(fit.starts, append=len(batch.ages))
    weights = np.zeros(batch.value.shape)
    weights[:, first:] = fit.weights.repeat(sizes)
    if (sizes > 1).any():
        exposure = inputs.exposure
        fine = np.union1d(exposure.ages, batch.ages)
        people = people_by_age(exposure, exposure.find(batch.keys), fine)
        people = np.add.reduceat(people, np.searchsorted(fine, batch.ages), axis=1)
        joined = np.add.reduceat(people, fit.starts, axis=1).repeat(sizes, axis=1)
        weights[:, first:] *= np.where(sizes.repeat(sizes) > 1, ratio(people[:, first:], joined), 1)
    return weights, first


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    standard = inputs.classifications.standard(inputs.settings.standard)
    for batch in _prevalences(inputs, standard):
        row = batch.take(
            is_own(batch.keys, figure, measure=figure["measure"], state=figure["state"])
        )
        if len(row.keys) and (found := _weights(inputs, row, standard)):
            columns = {"weight": found[0], "prevalence": row.value, "se": np.sqrt(row.variance)}
            table = pd.DataFrame({"age": row.ages} | {n: each[0] for n, each in columns.items()})
            return table[found[1] :].reset_index(drop=True)
    return pd.DataFrame()


FAMILY = Family(
    name=CODE,
    version=2,
    indicators=(
        Indicator(
            CODE,
            units.PROPORTION,
            Words(
                "Standardised prevalence of disability", "Prévalence standardisée de l’incapacité"
            ),
            Words(
                "In the standard population, from `age` on; an empty `state` is any disability",
                "Dans la population type, à partir de cet âge ; sans état, toute incapacité",
            ),
            ignores=("deaths",),
            better="lower",
            basis=Basis(standardised=True),
        ),
    ),
    method=Words(
        "The standardised prevalence applies the prevalence at each age to a standard population. "
        "Its interval allows for the survey's covariance between ages.",
        "La prévalence standardisée applique la prévalence de chaque âge à une population type. "
        "Son intervalle tient compte de la covariance entre les âges dans l'enquête.",
    ),
    compute=compute,
    working=Working(
        "The sum of weight × prevalence. Its variance is the sum of (weight × se)² for a loaded "
        "table, and adds the covariances between ages for respondents.",
        _working,
    ),
    links=(),
    needs=("prevalence", "survey"),
    reads=("population", "deaths", "prevalence", "survey"),
    settings=(*PREVALENCE_SETTINGS, "rates.standard"),
    classifications=("regions", "causes", "measures", "standards"),
)
