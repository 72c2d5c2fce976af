"""Death rates and life expectancy by health state, and the moves between waves (Bélanger 1991)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from registry.domain.flags import Flag, when
from registry.domain.kinds import DEAD, UNKNOWN
from registry.estimates.family import Family, Indicator
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.panel.comparison import against_population
from registry.estimates.panel.counts import StateCounts, is_belangers_design
from registry.estimates.panel.laws import OPEN_AGE, fit, fitted_figures
from registry.estimates.panel.panels import Panel, panels
from registry.estimates.panel.steps import LOST
from registry.methods.arrays import Ints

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
    steps = panel.of(sex)
    steps = steps[~steps.to.isin([LOST, ""])]
    if steps.empty:
        return
    belanger = bool(panel.flags & Flag.COMPLETED_AGES) and is_belangers_design(steps)
    youngest = int(steps.completed.min()) + 2 * belanger
    oldest = int(steps.completed.max() if belanger else steps.end.max())
    ages = np.arange(max(youngest, 1), min(oldest, OPEN_AGE) + 1)

    expected, exposure = np.zeros((2, OPEN_AGE + 1))
    for state in panel.states:
        counts, keys = StateCounts(steps[steps.state == state], belanger), panel.keys(sex, [state])
        seen = ages[counts.exposure[ages] > 0]
        curve, flags = fit(inputs.settings, counts, seen)
        marks = panel.flags | when(curve.outliers if curve else False, Flag.OUTLIER)
        yield _observed("state_death_rate_observed", keys, counts, DEAD, seen, marks)
        for to in (other for other in panel.states if other != state):
            move, at = keys.assign(state=f"{state}>{to}"), seen[counts.exposure_to_moves[seen] > 0]
            yield _observed("transition_rate_observed", move, counts, to, at, panel.flags)
        yield from fitted_figures(keys, curve, panel.flags | flags, panel.first_age, seen)
        expected[seen] += counts.exposure[seen] * (curve.rates(seen * 1.0) if curve else np.nan)
        exposure[seen] += counts.exposure[seen]
    seen = np.flatnonzero(exposure)
    yield from against_population(inputs, panel, sex, seen, expected[seen], exposure[seen])


def _observed(
    code: str, keys: pd.DataFrame, counts: StateCounts, to: str, ages: Ints, flags: Ints | int
) -> pd.DataFrame:
    exposure = (counts.exposure if to == DEAD else counts.exposure_to_moves)[ages]
    people, events, squares = (counts.events(to, power)[ages] for power in range(3))
    variance = np.where(events > 0, squares / exposure**2, np.nan)
    return figures(code, keys, ages, events / exposure, flags, variance=variance, people=people)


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
