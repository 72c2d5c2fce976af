"""A panel's charts by age: death rates by state, prevalence, and the fate of a cohort."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from registry.domain.kinds import DEAD, HEALTHY, UNKNOWN
from registry.estimates.panel.prevalence import BAND_WIDTH, OPEN_AGE
from registry.estimates.panel.steps import LOST
from reports.content import Figure, Panel, Series
from reports.exhibits import same_scale
from reports.results import Point, Results
from reports.sections.subject import Subject
from reports.theme import series_colour

INDICATORS = (
    "state_death_rate",
    "state_death_rate_observed",
    "period_prevalence",
    "panel_prevalence",
    "cohort_share",
)


def ordered(states: Iterable[str]) -> list[str]:
    """The states, each once: healthy, those of disability by their codes, dead, unknown, lost."""
    place = {HEALTHY: 0, DEAD: 2, UNKNOWN: 3, LOST: 4}
    return sorted(set(states), key=lambda state: (place.get(state, 1), state))


def of(subject: Subject, measure: str, results: Results) -> Iterator[Figure]:
    words, say = subject.words, subject.say
    fitted, observed, modelled, seen, cohort = (results.where(indicator=c) for c in INDICATORS)
    living = ordered(row.state for row in (*fitted, *observed, *cohort))
    disabled = [state for state in living if state != HEALTHY]
    colours = {HEALTHY: "healthy"} | {s: series_colour(i) for i, s in enumerate(disabled)}

    def deaths(sex: str) -> Iterator[Series]:
        for state in living:
            name, colour = words.state(measure, state), colours[state]
            dots, line = (r.where(sex=sex, state=state).by_age(1000) for r in (observed, fitted))
            unfitted = not any(point.known for point in line)
            yield Series(say("panel.observed_in", state=name), dots, colour, "dots", unfitted)
            yield Series(say("panel.fitted_in", state=name), line, colour)

    def in_its_band(point: Point) -> Point:
        last = point.x + BAND_WIDTH - 1 if point.x < OPEN_AGE else math.nan
        return point._replace(x=point.x + BAND_WIDTH / 2, label=words.band(int(point.x), last))

    def prevalence(sex: str) -> Iterator[Series]:
        dots = [in_its_band(point) for point in seen.where(sex=sex).by_age(100)]
        line = modelled.where(sex=sex, state="").by_age(100)
        yield Series(say("panel.observed"), dots, "all", "dots")
        yield Series(say("panel.modelled"), line, "series2")

    def fate(sex: str) -> Iterator[Series]:
        alive = [
            Series(words.state(measure, state), points, colours[state])
            for state in living
            if (points := cohort.where(sex=sex, state=state).by_age(100))
        ]
        dead = [
            Point(same[0].label, 100 - sum(p.value for p in same), same[0].x, flags=same[0].flags)
            for same in zip(*(series.points for series in alive), strict=True)
        ]
        yield from (*alive, Series(words.state(measure, DEAD), dead, "dead"))

    def draw(
        key: str, lines: Callable[[str], Iterator[Series]], lead: Results, blank: Panel
    ) -> list[Figure]:
        """A figure with a panel for each sex of `lead`: a model may fit only both together."""
        panels = [replace(blank, title=words.sex(s), series=list(lines(s))) for s in lead.apart]
        title = say(f"panel.{key}", age=words.age(min(lead.distinct("age"), default=0)))
        unit, note = say(f"panel.{key}_unit", period=results.period), say(f"panel.{key}_note")
        scaled = panels if blank.limits else same_scale(panels)
        return subject.figure(title, unit, "age", scaled, note=note)

    blank = Panel("curves", "", [], say("words.age"))
    yield from draw("deaths", deaths, fitted.known or observed, replace(blank, log=True))
    yield from draw("prevalence", prevalence, modelled.known or seen, blank)
    yield from draw("cohort", fate, cohort, replace(blank, kind="areas", limits=(0, 100)))
