"""Death rates and life expectancy by health state, and the moves between waves (Bélanger 1991)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import pairwise

import numpy as np
import pandas as pd

from registry.domain.flags import Flag, when
from registry.domain.kinds import DEAD, UNKNOWN
from registry.domain.settings import Settings
from registry.indicators.family import Family, Indicator
from registry.indicators.figures import figures
from registry.indicators.inputs import Inputs, all_causes
from registry.indicators.panel_counts import Counter
from registry.indicators.panels import LOST, Panel, panels
from registry.indicators.tables import WIDEST_INTERVAL
from registry.methods import laws, life_table
from registry.methods.arrays import Z95, Floats, Ints, ratio

OPEN_AGE = 95
FEWEST_DEATHS = 10
TABLE_AGES = np.array([0, 65, 75, 85])  # the age groups of Robine's table V


def compute(inputs: Inputs) -> Iterator[pd.DataFrame]:
    for panel in inputs.shared(panels):
        for sex in panel.sexes:
            yield from _transitions(panel, sex)
            if not panel.flags & Flag.NO_FOLLOW_UP:
                yield from _by_state(inputs, panel, sex)


def _transitions(panel: Panel, sex: str) -> Iterator[pd.DataFrame]:
    steps = panel.of(sex)
    steps = steps[(steps.to != "") & (steps.state != UNKNOWN)]
    if len(steps):
        group = TABLE_AGES[np.searchsorted(TABLE_AGES, steps.completed, "right") - 1]
        table = pd.crosstab((steps.state + ">" + steps.to).to_numpy(), group)
        counts = table.to_numpy(float)
        rows = figures(
            "panel_transitions",
            panel.keys(sex, list(table.index)),
            table.columns.to_numpy(),
            counts,
            people=counts,
        )
        yield rows.assign(flags=0)  # a count is exact, however small


def _by_state(inputs: Inputs, panel: Panel, sex: str) -> Iterator[pd.DataFrame]:
    followed = panel.of(sex)
    followed = followed[~followed.to.isin([LOST, ""])]
    if followed.empty:
        return
    died = followed[followed.to == DEAD]
    two_mid_years = bool(
        panel.flags & Flag.COMPLETED_AGES
        and followed.person.is_unique
        and (followed.later[followed.to != DEAD] == 2).all()
        and not (died.later > 2).any()
        and (died.end > died.earliest).all()
    )
    youngest, oldest = (
        int(followed.completed.min()),
        int(followed.completed.max() if two_mid_years else followed.end.max()),
    )
    ages = np.arange(max(youngest + 2 * two_mid_years, 1), min(oldest, OPEN_AGE) + 1)

    expected, exposed = np.zeros((2, len(ages)))
    for state in panel.states:
        counter = Counter(followed[followed.state == state], two_mid_years)
        exposure = counter.exposure()[ages]
        curve, flags = _fit(inputs.settings, counter, ages[exposure > 0])
        yield from _observed(panel, sex, state, counter, ages[exposure > 0], curve)
        yield from _fitted(panel, panel.keys(sex, [state]), curve, panel.flags | flags, ages)
        expected += exposure * (
            curve.rates(ages.astype(float)) if curve else np.where(exposure > 0, np.nan, 0)
        )
        exposed += exposure
    yield from _against_registry(
        inputs, panel, sex, ages[exposed > 0], expected[exposed > 0], exposed[exposed > 0]
    )


def _fit(settings: Settings, counter: Counter, ages: Ints) -> tuple[laws.Curve | None, int]:
    deaths, exposure = counter.events(DEAD)[ages], counter.exposure()[ages]
    if counter.events(DEAD, weighted=False)[ages].sum() < FEWEST_DEATHS or (deaths > 0).sum() < 4:
        return None, Flag.TOO_FEW_EVENTS
    poisson = settings.law_fit == "poisson" or not (deaths > 0).all()
    fit = laws.fit_poisson if poisson else laws.fit_counts
    curve, weight = fit(settings.law, ages.astype(float), deaths, exposure), counter.steps.weight
    unequal_weights = (weight**2).sum() / weight.sum()
    return replace(curve, covariance=curve.covariance * unequal_weights), Flag.POISSON_FIT * poisson


def _observed(
    panel: Panel, sex: str, state: str, counter: Counter, ages: Ints, curve: laws.Curve | None
) -> Iterator[pd.DataFrame]:
    exposure = counter.exposure()[ages]
    for to in (DEAD, *(other for other in panel.states if other != state)):
        rate, people = counter.events(to)[ages] / exposure, counter.events(to, weighted=False)[ages]
        code, label = (
            ("state_death_rate_observed", state)
            if to == DEAD
            else ("transition_rate_observed", f"{state}>{to}")
        )
        flags = panel.flags | when(curve.outliers if curve and to == DEAD else False, Flag.OUTLIER)
        yield figures(
            code,
            panel.keys(sex, [label]),
            ages,
            rate,
            flags,
            variance=ratio(rate**2, people),
            people=people,
        )


def _fitted(
    panel: Panel, keys: pd.DataFrame, curve: laws.Curve | None, flags: int, observed: Ints
) -> Iterator[pd.DataFrame]:
    ages = np.arange(min(max(panel.first_age, 1), OPEN_AGE), OPEN_AGE + 1)
    if curve is None:
        for code in ("state_death_rate", "state_life_expectancy"):
            yield figures(code, keys, ages[:1], np.array(np.nan), flags)
        return
    x = ages.astype(float)
    rates, log_se = curve.rates(x), np.minimum(curve.log_se(x), 20)
    by_age = flags | when(~np.isin(ages, observed), Flag.EXTRAPOLATED)
    interval = (rates * np.exp(-Z95 * log_se), rates * np.exp(Z95 * log_se))
    yield figures(
        "state_death_rate",
        keys,
        ages,
        rates,
        by_age,
        variance=(rates * log_se) ** 2,
        interval=interval,
    )

    nudge = 1e-7  # the delta method: one table as fitted, and one for each parameter
    nudged = rates * np.exp(nudge * np.vstack([np.zeros(len(x)), curve.log_gradient(x).T]))
    life = life_table.remaining(life_table.from_rates(ages, nudged, life_table.Conventions()))
    slopes = (life[1:] - life[0]) / nudge
    variance = np.maximum((slopes * (curve.covariance @ slopes)).sum(axis=0), 0)
    wide = when(2 * Z95 * np.sqrt(variance) > WIDEST_INTERVAL, Flag.WIDE_INTERVAL)
    yield figures("state_life_expectancy", keys, ages, life[0], by_age | wide, variance=variance)

    for i, name in enumerate(("intercept", "slope")):
        yield figures(
            f"state_fit_{name}",
            keys,
            ages[:1],
            curve.parameters[i],
            flags,
            variance=abs(curve.covariance[i, i]),
            bounds=(-np.inf, np.inf),
        )
    if not flags & Flag.POISSON_FIT:
        yield figures("state_fit_r2", keys, ages[:1], np.array(curve.adjusted_r2), flags)


def _against_registry(
    inputs: Inputs, panel: Panel, sex: str, ages: Ints, expected: Floats, exposed: Floats
) -> Iterator[pd.DataFrame]:
    """The states' fitted rates, weighted by exposure, beside the registry's for those years."""
    keys = panel.keys(sex)
    flags = panel.flags | when(np.isnan(expected), Flag.TOO_FEW_EVENTS)
    yield figures("panel_death_rate", keys, ages, expected / exposed, flags)

    years = pd.concat(keys.assign(year=y) for y in range(keys.year_from[0], keys.year[0] + 1))
    (deaths, dead), (people, living) = (
        c.matching(years) for c in (all_causes(inputs.yearly_deaths), inputs.yearly_exposure)
    )
    both = dead & living
    if not both.any():
        return
    edges = reduce(np.intersect1d, (c.ages[c.edges[both].all(axis=0)] for c in (deaths, people)))
    for start, end in pairwise(edges):
        band = (ages >= start) & (ages < end)
        if band.sum() == end - start:
            d, p = (
                c.values[both][:, (c.ages >= start) & (c.ages < end)].sum()
                for c in (deaths, people)
            )
            value = ratio(expected[band].sum() / exposed[band].sum(), ratio(d, p))
            yield figures(
                "panel_death_rate_ratio",
                keys,
                np.array([start]),
                value,
                np.bitwise_or.reduce(flags[band]),
            )


_RATE = "per person-year"
FAMILY = Family(
    name="state_mortality",
    version=1,
    indicators=(
        Indicator(
            "state_death_rate_observed",
            _RATE,
            "Observed death rate by state",
            "Taux de mortalité observé selon l’état",
            "By single age and `state` at the interview before",
        ),
        Indicator(
            "state_death_rate",
            _RATE,
            "Fitted death rate by state",
            "Taux de mortalité ajusté selon l’état",
            "The same, smoothed by the law of `state_mortality.law`",
        ),
        Indicator(
            "state_life_expectancy",
            "years",
            "Life expectancy at one state’s mortality",
            "Espérance de vie à la mortalité d’un état",
            "Life expectancy if the fitted rates of `state` held for life; open at 95",
        ),
        Indicator(
            "state_fit_intercept",
            "coefficient",
            "Intercept of the fit",
            "Ordonnée à l’origine de l’ajustement",
            "α of the law, for rates per person-year",
        ),
        Indicator(
            "state_fit_slope",
            "coefficient",
            "Slope of the fit",
            "Pente de l’ajustement",
            "β of the law",
        ),
        Indicator(
            "state_fit_r2",
            "coefficient",
            "Adjusted R² of the fit",
            "R² ajusté",
            "Of the second least-squares fit",
        ),
        Indicator(
            "panel_death_rate",
            _RATE,
            "Death rate of the panel",
            "Taux de mortalité du panel",
            "The states' fitted rates, weighted by their exposure",
        ),
        Indicator(
            "panel_death_rate_ratio",
            "ratio",
            "Panel’s death rate over the population’s",
            "Mortalité du panel rapportée à celle de la population",
            "By the registry's age bands, over the panel's years",
        ),
        Indicator(
            "transition_rate_observed",
            _RATE,
            "Observed rate of change of state",
            "Taux observé de changement d’état",
            "Changes seen between interviews, counted like deaths",
        ),
        Indicator(
            "panel_transitions",
            "people",
            "People by change of state",
            "Effectifs selon le changement d’état",
            "Unweighted, from an interview to what came next, `lost` included; "
            "ages 0, 65, 75 and 85 start groups",
        ),
    ),
    compute=compute,
    needs=("panel",),
    reads=("panel", "population", "deaths"),
    settings=("panel.ages", "state_mortality.law", "state_mortality.fit"),
    classifications=("regions", "causes", "measures"),
    by_wave=True,
)
