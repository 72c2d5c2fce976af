"""EVSI from entries into disability, recoveries and deaths (Robine and others)."""

import zlib
from collections.abc import Iterator

import numpy as np

from registry.domain.flags import Flag, when
from registry.domain.kinds import ALL, DEAD, SEXES
from registry.domain.rows import Rows
from registry.domain.words import Words
from registry.estimates import units
from registry.estimates.family import (
    Family,
    Indicator,
    Integral,
    StoredByAge,
    Working,
)
from registry.estimates.figures import NO_COUNT, figures
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.tables import WIDEST_INTERVAL
from registry.estimates.panel.intervals import intervals
from registry.estimates.panel.panels import Panel, panels
from registry.estimates.panel.prevalence import carried_flags, observed
from registry.estimates.prevalence.respondents import OLDEST_NEEDED
from registry.methods.arrays import Floats, Ints
from registry.methods.multistate.cohort import Cohort, draw, follow
from registry.methods.multistate.fit import Fit, UnsupportedError, fit_supported
from registry.methods.multistate.model import Model

DRAWS = 1000
OLDEST = 100
RARE_SEX = 0.1  # of interviews; under it, its lack of events could cost the other sex a transition


def compute(inputs: Inputs) -> Iterator[Rows]:
    for panel in inputs.shared(panels):
        for seen in filter(None, (observed(panel, sex) for sex in panel.sexes)):
            yield seen.figures("panel_prevalence")
        for sexes in _fitted_together(panel):
            yield from _fit_and_follow(inputs, panel, sexes)


def _fitted_together(panel: Panel) -> list[tuple[str, ...]]:
    """Women and men share one model, unless either is rare. Sex `all` has its own."""
    fewest = min(len(panel.of(sex)) for sex in SEXES)
    if panel.sexes == (*SEXES, ALL) and fewest >= RARE_SEX * len(panel.steps):
        return [SEXES, (ALL,)]
    return [(sex,) for sex in panel.sexes]


def _fit_and_follow(inputs: Inputs, panel: Panel, sexes: tuple[str, ...]) -> Iterator[Rows]:
    steps = panel.steps if sexes == (ALL,) else panel.steps[panel.steps.sex.isin(sexes)]
    states, reversible = panel.states, inputs.classifications.reversible(panel.cell["measure"])
    if panel.flags & Flag.NO_FOLLOW_UP or len(states) == 1:
        reason = Flag.NO_FOLLOW_UP & panel.flags or Flag.TOO_FEW_EVENTS
        yield from _no_value(panel, sexes, panel.flags | reason, [])
        return
    data, recovered = intervals(steps, states, reversible)
    flags = panel.flags | Flag.RECOVERY_IGNORED.only_if(recovered)
    living = len(states)
    moves = [(i, j) for i in range(living) for j in range(living + 1) if i != j]
    seen = set(zip(data.state.tolist(), data.outcome.tolist(), strict=True))
    # Without recovery, states have an order; the data say which.
    moves = [m for m in moves if reversible or m[1] == living or m[0] == 0 or m in seen]
    centre = float(np.round(data.start.mean())) if len(data.start) else 0.0
    model = Model(living, tuple(moves), centre, sexes == SEXES, not reversible)
    label = {(i, j): f"{states[i]}>{[*states, DEAD][j]}" for i, j in moves}
    try:
        if not len(data.start):
            raise UnsupportedError(moves[0])
        found = fit_supported(model, data)
    except UnsupportedError as error:
        if sexes == SEXES:  # what one sex cannot support, the other may
            for sex in sexes:
                yield from _fit_and_follow(inputs, panel, (sex,))
        else:
            flags |= Flag.UNSUPPORTED_TRANSITION
            yield from _no_value(panel, sexes, flags, [label[error.transition]])
        return
    if dropped := [label[move] for move in moves if move not in found.model.transitions]:
        flags |= Flag.TRANSITION_DROPPED
        for sex in sexes:
            yield _lacking(
                "transition_rate", panel, sex, dropped, flags | Flag.UNSUPPORTED_TRANSITION
            )
    yield from _results(
        inputs, panel, sexes, found, [label[m] for m in found.model.transitions], flags
    )


def _lacking(code: str, panel: Panel, sex: str, states: list[str], flags: int) -> Rows:
    return figures(
        code,
        panel.keys(sex, states),
        np.array([panel.first_age]),
        np.array(np.nan),
        flags,
        people=NO_COUNT,
    )


def _no_value(
    panel: Panel, sexes: tuple[str, ...], flags: int, at_fault: list[str]
) -> Iterator[Rows]:
    for sex in sexes:
        yield _lacking("evsi_period", panel, sex, [], flags)
        yield _lacking("evsi_from_state", panel, sex, panel.states, flags)
        if at_fault:
            yield _lacking("transition_rate", panel, sex, at_fault, flags)


def _results(
    inputs: Inputs, panel: Panel, sexes: tuple[str, ...], found: Fit, moves: list[str], flags: int
) -> Iterator[Rows]:
    weighted = np.ptp(panel.steps.weight) > 1e-9
    seed = zlib.crc32(repr(sorted(panel.cell.items())).encode())
    draws = draw(found.parameters, found.sandwich if weighted else found.covariance, DRAWS, seed)
    healthy_at, first, states = inputs.settings.healthy_at, panel.first_age, panel.states
    ages = np.arange(first, max(min(int(np.fmax.reduce(panel.steps.end)), OLDEST), first) + 1)
    cohort = follow(found.model, draws, min(first, healthy_at))
    prevalence, years = cohort.period_prevalence(healthy_at), cohort.period_expectancy(healthy_at)
    seen = np.stack([_drawn_prevalence(panel, sex, cohort, seed + 1) for sex in sexes], axis=1)
    several = slice(1, None if len(states) > 2 else 1)

    results: list[tuple[str, list[str], Floats]] = [
        (
            "transition_rate",
            moves,
            found.model.intensities(draws, np.arange(cohort.first_age, ages[-1] + 1.0)),
        ),
        ("evsi_from_state", states, cohort.expectancy[:, 0]),
        ("cohort_share", states, cohort.fate(first)),
        (
            "period_prevalence",
            ["", *states[several]],
            np.concatenate([1 - prevalence[:1], prevalence[several]]),
        ),
        ("evsi_period", [""], years[:1]),
        ("evsi_panel_sullivan", [""], cohort.sullivan(healthy_at, seen)[None]),
        ("years_in_state_period", states[1:], years[1:]),
        ("life_expectancy_period", [""], years.sum(axis=0, keepdims=True)),
    ]
    for code, labels, values in results:
        shown = ages >= (healthy_at if "period" in code or "sullivan" in code else first)
        widest = np.inf if code == "transition_rate" else WIDEST_INTERVAL
        for column, sex in enumerate(sexes):
            drawn = values[:, :, column, ages[shown] - cohort.first_age]
            low, high = np.quantile(drawn[:, 1:], [0.025, 0.975], axis=1)
            coverage = _coverage_flags(code, panel, sex, ages[shown])
            yield figures(
                code,
                panel.keys(sex, labels),
                ages[shown],
                drawn[:, 0],
                flags | coverage | when(high - low > widest, Flag.WIDE_INTERVAL),
                people=NO_COUNT,
                variance=drawn[:, 1:].var(axis=1),
                interval=(low, high),
            )


def _coverage_flags(code: str, panel: Panel, sex: str, ages: Ints) -> Ints:
    """Where a figure rests on ages at which that sex was not seen. An expectancy needs the old."""
    steps = panel.of(sex)
    youngest, oldest = int(steps.start.min()), np.fmax(steps.start, steps.end).max()
    is_expectancy = code not in ("transition_rate", "cohort_share", "period_prevalence")
    unseen = (ages < youngest) | (ages > oldest) | (is_expectancy and oldest < OLDEST_NEEDED)
    carried = carried_flags(panel, sex) if code == "evsi_panel_sullivan" else 0
    return when(unseen, Flag.EXTRAPOLATED) | carried


def _drawn_prevalence(panel: Panel, sex: str, cohort: Cohort, seed: int) -> Floats:
    """(draw, age). An age takes its band's prevalence or, failing one, the nearest below."""
    seen, ages = observed(panel, sex), cohort.first_age + np.arange(cohort.moves.shape[-1])
    if seen is None:
        return np.full((DRAWS + 1, len(ages)), np.nan)
    band = np.maximum(np.searchsorted(seen.ages, ages, "right") - 1, 0)
    return draw(seen.value[0], seen.covariance[0], DRAWS, seed)[:, band]


FAMILY = Family(
    name="multistate",
    version=3,
    indicators=(
        Indicator(
            "transition_rate",
            units.PER_PERSON_YEAR,
            Words("Transition rate", "Force de transition"),
            Words(
                "Fitted intensity of `state` (`from>to`) at an exact age",
                "Intensité ajustée du passage d’un état à un autre, à un âge exact",
            ),
        ),
        Indicator(
            "period_prevalence",
            units.PROPORTION,
            Words("Period prevalence", "Prévalence du moment"),
            Words(
                "In a synthetic cohort that starts healthy; an empty `state` is any disability",
                "Dans une cohorte fictive partie sans incapacité ; sans état, toute incapacité",
            ),
        ),
        Indicator(
            "panel_prevalence",
            units.PROPORTION,
            Words("Prevalence observed in the panel", "Prévalence observée dans le panel"),
            Words(
                "Of any disability, by five-year band, over the interviews of all the waves",
                "De toute incapacité, par tranche de cinq ans, toutes vagues confondues",
            ),
        ),
        Indicator(
            "evsi_panel_sullivan",
            units.YEARS,
            Words(
                "Sullivan’s disability-free life expectancy in the panel",
                "Espérance de vie sans incapacité de Sullivan dans le panel",
            ),
            Words(
                "From `panel_prevalence` and the panel's own mortality, "
                "to set beside `evsi_period`",
                "D’après la prévalence et la mortalité du panel, à comparer à l’EVSI du moment",
            ),
        ),
        Indicator(
            "evsi_period",
            units.YEARS,
            Words(
                "Period disability-free life expectancy",
                "Espérance de vie sans incapacité du moment",
            ),
            Words(
                "From incidence: the by-state expectancies, weighted by period prevalence",
                "D’après l’incidence : les espérances par état, "
                "pondérées par la prévalence du moment",
            ),
        ),
        Indicator(
            "evsi_from_state",
            units.YEARS,
            Words(
                "Disability-free life expectancy from a state",
                "Espérance de vie sans incapacité selon l’état initial",
            ),
            Words(
                "For someone in `state` at that age", "Pour une personne dans cet état à cet âge"
            ),
        ),
        Indicator(
            "years_in_state_period",
            units.YEARS,
            Words(
                "Period years in a state of disability", "Années du moment vécues avec incapacité"
            ),
            Words(
                "Years in `state`; with `evsi_period` they add up to `life_expectancy_period`",
                "Années dans l’état ; avec l’EVSI du moment, elles font l’espérance de vie",
            ),
        ),
        Indicator(
            "life_expectancy_period",
            units.YEARS,
            Words("Life expectancy from the panel", "Espérance de vie d’après le panel"),
            Words("Of the same synthetic cohort", "De la même cohorte fictive"),
        ),
        Indicator(
            "cohort_share",
            units.PROPORTION,
            Words("Fate of a healthy cohort", "Devenir d’une cohorte sans incapacité"),
            Words(
                "Share in each living `state` of those healthy at the panel's first age",
                "Part dans chaque état des personnes sans incapacité au premier âge du panel",
            ),
        ),
    ),
    method=Words(
        "The period EVSI comes from a continuous-time Markov model whose transition rates are "
        "log-linear in age.",
        "L'EVSI du moment provient d'un modèle de Markov en temps continu dont les taux de "
        "transition sont log-linéaires en l'âge.",
    ),
    compute=compute,
    working=Working(
        "A continuous-time Markov model, with intensities log-linear in age, is fitted to the "
        "panel by maximum likelihood and integrated to age 120 (Brouard and Robine). Intervals "
        "come from seeded draws of its coefficients.",
        StoredByAge(("transition_rate", "period_prevalence")),
    ),
    links=(Integral("panel_prevalence", ("evsi_panel_sullivan",)),),
    needs=("panel",),
    reads=("panel", "population"),
    settings=("panel.ages", "multistate.healthy_at"),
    classifications=("regions", "measures"),
    by_wave=True,
)
