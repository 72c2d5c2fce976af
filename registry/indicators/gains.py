"""Years of life, and years free of disability, gained without a cause (Millar and Hill; Colvez)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.flags import Flag, onwards, when
from registry.domain.kinds import ALL
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Figure,
    Indicator,
    Link,
    Working,
)
from registry.estimates.figures import disclosed, disclosed_beside, figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality import deletion
from registry.estimates.mortality.deletion import KEY, Deletion, delete
from registry.estimates.mortality.tables import Tables
from registry.estimates.prevalence.errors import sampling_error
from registry.estimates.prevalence.prevalences import ANY, Prevalences
from registry.estimates.prevalence.sources import PREVALENCE_KINDS, beside, paired, prevalences
from registry.estimates.workings import (
    WEIGHTED_SUM,
    laid_out,
    prevalences_of,
    without_cause,
)
from registry.indicators import health
from registry.methods import sullivan
from registry.methods.arrays import Floats, Ints, next_age, ratio, tail_sum


def compute(inputs: Inputs) -> Iterator[Rows]:
    disabled = [batch.take(batch.keys.state == ANY) for batch in inputs.shared(prevalences)]
    totals = [batch.take(batch.keys.cause == ALL) for batch in disabled]
    by_cause = [batch.take(batch.keys.cause != ALL) for batch in disabled]
    disabling = (batch.keys[(batch.value != 0).any(axis=1)] for batch in by_cause)
    keys = deletion.causes_of(inputs, *disabling)
    for tables in deletion.tables_without(inputs, keys):
        yield from gains(inputs, tables, totals, by_cause)


def gains(
    inputs: Inputs, tables: Tables, totals: list[Prevalences], by_cause: list[Prevalences]
) -> Iterator[Rows]:
    """The tables' gains. `by_cause` is the disability due to each one's cause, where known."""
    deleted = delete(tables, inputs.settings)
    kills = tables.flags[:, 0] & Flag.MORTALITY_UNCHANGED == 0
    without = deleted.take(np.flatnonzero(kills))
    gain, variance = without.gain()
    found = figures(
        "life_expectancy_gain",
        without.before.keys,
        without.ages,
        gain,
        without.flags,
        variance=variance,
        people=without.people,
    )
    yield found.assign(people=np.where(np.isnan(found.people), np.nan, _deaths(without, inputs)))

    for table, total in beside(tables.keys, totals):
        keys = tables.keys[table].assign(measure=total.keys.measure)
        left = kills[table]
        for batch in by_cause:
            at = frames.find(keys, batch.keys, [*KEY, "measure"])
            rows = np.flatnonzero(at >= 0)
            left[rows] = False
            if len(rows):
                yield _evsi_gain(deleted.take(table[rows]), total.take(rows), batch.take(at[rows]))
        if left.any():
            yield _evsi_gain(deleted.take(table[left]), total.take(left), None)


def _deaths(without: Deletion, inputs: Inputs) -> Floats:
    """The deaths that a gain discloses: from its age on or, with an earlier gain, up to its age."""
    older = without.people
    younger = disclosed(older[:, :1] - older, -np.diff(older, prepend=older[:, :1]))
    return disclosed_beside(older, younger, inputs.settings.min_count).ravel()


def _evsi_gain(without: Deletion, total: Prevalences, cause: Prevalences | None) -> Rows:
    before, after, at = without.before.table, without.after, without.at
    carried, disabled, flags = total.on(before)
    carried_after, still_disabled, _ = total.on(after)
    years = sullivan.years_by_survey_band(after, carried_after, at)
    added = years - sullivan.years_by_survey_band(before, carried, at)
    error = sampling_error(added, total).times(-1)
    people = without.people
    if cause is None:
        flags |= Flag.MORTALITY_ONLY
    else:
        carried, spared, cause_flags = cause.on(after)
        flags |= cause_flags | onwards(
            when(spared > still_disabled + 1e-3, Flag.CAUSE_EXCEEDS_TOTAL)
        )
        still_disabled = np.maximum(still_disabled - spared, 0)
        error = error.plus(sampling_error(sullivan.years_by_survey_band(after, carried, at), cause))
        people = disclosed(people, _respondents(cause, without.ages))
        if np.array_equal(cause.ages, total.ages):  # the same respondents are in both shares
            in_both = np.nan_to_num(ratio(1 - total.value, 1 - cause.value, 0))[:, None]
            shared = sullivan.sampling_covariance(added * in_both, years, cause.covariance)
            error = error.with_normal(-2 * shared)
    gain, mortality = without.gain(1 - disabled, 1 - still_disabled)
    error = error.with_normal(mortality)
    return figures(
        "evsi_gain",
        without.before.keys.assign(measure=total.keys.measure),
        without.ages,
        gain,
        without.flags | flags[:, at] | error.flags,
        variance=error.variance,
        interval=error.around(gain),
        people=people,
    )


def _respondents(cause: Prevalences, ages: Ints) -> Floats:
    """The respondents whom the cause disables: from each age on, or up to the next if fewer."""
    band = np.maximum(np.searchsorted(cause.ages, ages, "right") - 1, 0)
    older = tail_sum(np.nan_to_num(cause.people))[:, band]
    return disclosed(older, older - next_age(older))


def _working(inputs: Inputs, figure: Figure) -> pd.DataFrame:
    tables = next(deletion.tables_without(inputs, Rows.of(figure)[deletion.KEY]), None)
    if tables is None:
        return pd.DataFrame()
    without = deletion.delete(tables, inputs.settings)
    columns = without_cause(without.after, without.removed)
    totals = prevalences_of(inputs, figure, ANY, ALL) if figure["measure"] else []
    for _, total in paired(tables, totals):
        by_cause = prevalences_of(inputs, figure, ANY, figure["cause"])
        left = total.on(without.after)[1] - sum(each.on(without.after)[1] for each in by_cause)
        columns["weight"] = 1 - total.on(tables.table)[1]
        columns["weight_without"] = 1 - np.maximum(left, 0)
    return laid_out(tables, figure, **columns)


FAMILY = Family(
    name="gains",
    version=3,
    indicators=(
        Indicator(
            "life_expectancy_gain",
            units.YEARS,
            Words("Gain in life expectancy", "Gain d’espérance de vie"),
            Words("Years gained without `cause`", "Années gagnées sans la cause"),
        ),
        Indicator(
            "evsi_gain",
            units.YEARS,
            Words(
                "Gain in disability-free life expectancy", "Gain d’espérance de vie sans incapacité"
            ),
            Words(
                "Disability-free years gained without the deaths and the disability due to `cause`",
                "Années sans incapacité gagnées sans les décès ni l’incapacité dus à la cause",
            ),
        ),
    ),
    method=Words(
        "A gain is the difference between two life tables on the same age bands, with and "
        "without the cause.",
        "Un gain est la différence entre deux tables de mortalité aux mêmes tranches d'âge, "
        "avec et sans la cause.",
    ),
    compute=compute,
    working=Working(
        "The cause's deaths are removed and the table is rebuilt on the same bands (Millar and "
        f"Hill). The gain is the difference between the two tables in {WEIGHTED_SUM}; for life "
        "expectancy the weight is 1.",
        _working,
    ),
    links=(
        Link("life_expectancy", ("life_expectancy_gain", "evsi_gain"), same=("age",)),
        Link("crude_death_rate", ("life_expectancy_gain",), same=("cause",)),
        Link("life_expectancy_gain", ("evsi_gain",), same=("age", "cause")),
    ),
    needs=("deaths",),
    reads=(*PREVALENCE_KINDS, "deaths"),
    settings=(*health.FAMILY.settings, *deletion.SETTINGS, "disclosure.min_count"),
    classifications=health.FAMILY.classifications,
    reads_siblings=deletion.reads_siblings,
)
