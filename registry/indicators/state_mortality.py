"""Death rates and life expectancy by health state, and the moves between waves (Bélanger 1991)."""

from collections.abc import Iterator

import numpy as np

from registry.domain.flags import Flag, when
from registry.domain.kinds import DEAD, UNKNOWN
from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Indicator,
    StoredByAge,
    Working,
)
from registry.estimates.figures import figures
from registry.estimates.inputs import Inputs
from registry.estimates.panel.comparison import against_population
from registry.estimates.panel.counts import StateCounts, is_belangers_design
from registry.estimates.panel.laws import OPEN_AGE, fit, fitted_figures
from registry.estimates.panel.panels import Panel, panels
from registry.estimates.panel.steps import LOST
from registry.methods.arrays import Ints, ratio
from registry.methods.rates import scaled_count

TABLE_AGES = np.array([0, 65, 75, 85])  # the age groups of Robine's table V


def compute(inputs: Inputs) -> Iterator[Rows]:
    for panel in inputs.shared(panels):
        for sex in panel.sexes:
            yield from _transitions(panel, sex)
            if not panel.flags & Flag.NO_FOLLOW_UP:
                yield from _by_state(inputs, panel, sex)


def _transitions(panel: Panel, sex: str) -> Iterator[Rows]:
    steps = panel.of(sex)
    steps = steps[(steps.to != "") & (steps.state != UNKNOWN)]
    if len(steps):
        groups = TABLE_AGES[np.searchsorted(TABLE_AGES, steps.completed, "right") - 1]
        moves = Text.of([f"{state}>{to}" for state, to in steps.tuples("state", "to")])
        ages, column = np.unique(groups, return_inverse=True)
        counts = np.zeros((len(moves.labels), len(ages)))
        np.add.at(counts, (moves.codes, column), 1)
        keys = panel.keys(sex, moves.distinct())
        rows = figures("panel_transitions", keys, ages, counts, people=counts)
        yield rows.assign(flags=0)  # a count is exact, however small


def _by_state(inputs: Inputs, panel: Panel, sex: str) -> Iterator[Rows]:
    steps = panel.of(sex)
    steps = steps[~steps.to.isin([LOST, ""])]
    if not len(steps):
        return
    belanger = bool(panel.flags & Flag.COMPLETED_AGES) and is_belangers_design(steps)
    youngest = int(steps.completed.min()) + 2 * belanger
    oldest = int(steps.completed.max() if belanger else np.fmax.reduce(steps.end))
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
    code: str, keys: Rows, counts: StateCounts, to: str, ages: Ints, flags: Ints | int
) -> Rows:
    exposure = (counts.exposure if to == DEAD else counts.exposure_to_moves)[ages]
    people, events, squares = (counts.events(to, power)[ages] for power in range(3))
    # Events are too few for normal limits. These are Poisson's, for events of their typical weight.
    usual = ratio((counts.steps.weight**2).sum(), counts.steps.weight.sum())
    weight = np.where(events > 0, ratio(squares, events), usual)
    limits = scaled_count(events / weight, weight / exposure)
    return figures(
        code,
        keys,
        ages,
        events / exposure,
        flags,
        variance=np.where(events > 0, squares / exposure**2, np.nan),
        interval=(limits.low, limits.high),
        people=people,
    )


FAMILY = Family(
    name="state_mortality",
    version=3,
    indicators=(
        Indicator(
            "state_death_rate_observed",
            units.PER_PERSON_YEAR,
            Words("Observed death rate by state", "Taux de mortalité observé selon l’état"),
            Words(
                "By single age and `state` at the interview before",
                "Par année d’âge et selon l’état à l’entretien précédent",
            ),
        ),
        Indicator(
            "state_death_rate",
            units.PER_PERSON_YEAR,
            Words("Fitted death rate by state", "Taux de mortalité ajusté selon l’état"),
            Words(
                "The same, smoothed by the law of `state_mortality.law`",
                "Le même, lissé par la loi de `state_mortality.law`",
            ),
        ),
        Indicator(
            "state_life_expectancy",
            units.YEARS,
            Words(
                "Life expectancy at one state’s mortality",
                "Espérance de vie à la mortalité d’un état",
            ),
            Words(
                "Life expectancy if the fitted rates of `state` held for life; open at 95",
                "Si les taux ajustés de l’état valaient toute la vie ; table ouverte à 95 ans",
            ),
        ),
        Indicator(
            "state_fit_intercept",
            units.COEFFICIENT,
            Words("Intercept of the fit", "Ordonnée à l’origine de l’ajustement"),
            Words(
                "α of the law, for rates per person-year",
                "α de la loi, pour des taux par personne-année",
            ),
        ),
        Indicator(
            "state_fit_slope",
            units.COEFFICIENT,
            Words("Slope of the fit", "Pente de l’ajustement"),
            Words("β of the law", "β de la loi"),
        ),
        Indicator(
            "state_fit_r2",
            units.COEFFICIENT,
            Words("Adjusted R² of the fit", "R² ajusté"),
            Words(
                "Of the second least-squares fit", "Du second ajustement par les moindres carrés"
            ),
        ),
        Indicator(
            "panel_death_rate",
            units.PER_PERSON_YEAR,
            Words("Death rate of the panel", "Taux de mortalité du panel"),
            Words(
                "The states' fitted rates, weighted by their exposure",
                "Les taux ajustés des états, pondérés par leur exposition",
            ),
        ),
        Indicator(
            "panel_death_rate_ratio",
            units.RATIO,
            Words(
                "Panel’s death rate over the population’s",
                "Mortalité du panel rapportée à celle de la population",
            ),
            Words(
                "By the registry's age bands, over the panel's years",
                "Par tranche d’âge du registre, sur les années du panel",
            ),
        ),
        Indicator(
            "transition_rate_observed",
            units.PER_PERSON_YEAR,
            Words("Observed rate of change of state", "Taux observé de changement d’état"),
            Words(
                "Changes seen between interviews, counted like deaths",
                "Changements vus entre deux entretiens, comptés comme les décès",
            ),
        ),
        Indicator(
            "panel_transitions",
            units.PEOPLE,
            Words("People by change of state", "Effectifs selon le changement d’état"),
            Words(
                "Unweighted, from an interview to what came next, `lost` included; "
                "ages 0, 65, 75 and 85 start groups",
                "Non pondérés, d’un entretien à ce qui a suivi, perdus de vue compris ; "
                "les groupes commencent à 0, 65, 75 et 85 ans",
            ),
        ),
    ),
    method=Words(
        "Death rates by state follow Bélanger (1991).",
        "Les taux de mortalité par état suivent Bélanger (1991).",
    ),
    compute=compute,
    working=Working(
        "Events over exposure, by age and by the state at the interview before (Bélanger). A law "
        "is fitted to the death rates, and a life table open at 95 is built on the fitted rates.",
        StoredByAge(("state_death_rate_observed", "state_death_rate")),
    ),
    links=(),
    needs=("panel",),
    reads=("panel", "population", "deaths"),
    settings=("panel.ages", "state_mortality.law", "state_mortality.fit"),
    classifications=("regions", "causes", "measures"),
    by_wave=True,
)
