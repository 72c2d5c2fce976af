"""Life expectancy divided between states of health, and survival in them."""

from collections.abc import Iterator

from registry.domain.kinds import HEALTHY
from reports.content import Block, Figure, Panel, Paragraph, Section, Series
from reports.language import capitalised
from reports.results import Point, Results
from reports.sections import survival
from reports.sections.subject import Subject
from reports.tables import Row, Table, under_headings
from reports.theme import series_colour

IN_STATE, WEIGHTED = "years_in_state", "weighted_expectancy"
STANDARDISED = "standardised_prevalence"


def sections(subject: Subject) -> Iterator[Section]:
    blocks: list[Block] = []
    colours = {HEALTHY: "healthy"}
    for measure in subject.measures:
        evsi = subject.expectancies(measure).latest
        others = subject.read(IN_STATE, WEIGHTED, measure=measure, year=evsi.first.year)
        disabled = others.where(indicator=IN_STATE)
        layers = {HEALTHY: evsi}
        for state in _mildest_first(subject, measure, disabled.distinct("state")):
            layers[state] = disabled.where(state=state)
            colours.setdefault(state, series_colour(len(colours) - 1))
        blocks += _by_state(subject, measure, layers, colours)
        weighted = others.where(indicator=WEIGHTED).known
        if weighted:
            blocks.append(Paragraph(subject.by_sex("health.weighted", weighted.youngest)))
    if blocks:
        introduction = Paragraph(subject.say("health.introduction"))
        standardised = list(_standardised(subject))
        blocks = [introduction, *blocks, *survival.of(subject), *standardised]
        shown = ["evsi", STANDARDISED] if standardised else ["evsi"]
        yield Section("health", subject.say("health.title"), blocks, indicators=shown)


def _mildest_first(subject: Subject, measure: str, states: list[str]) -> list[str]:
    return sorted(states, key=lambda state: -(subject.classifications.weight(measure, state) or 0))


def _standardised(subject: Subject) -> Iterator[Table]:
    """The table of standardised prevalences, if there is one."""
    words, results = subject.words, subject.read(STANDARDISED, state="")
    rows: list[tuple[str, Row]] = []
    for measure in subject.measures:
        if (latest := results.where(measure=measure).latest.youngest).known:
            basis = capitalised(words.basis(STANDARDISED, latest.first.age))
            name = capitalised(f"{words.measure(measure)}, {latest.period}")
            rows.append((basis, [name, *subject.cells(latest, results.apart, scale=100)]))
    if rows:
        header = words.header("indicator", results.apart)
        yield Table(words.say("health.standardised"), header, under_headings(rows))


def _by_state(
    subject: Subject, measure: str, layers: dict[str, Results], colours: dict[str, str]
) -> list[Figure]:
    words, evsi = subject.words, layers[HEALTHY]

    def bar(age: int, x: int, sex: str) -> list[Point]:
        """A bar's parts: all withheld if one is, since the rest would give it away."""
        parts = [rows.where(age=age, sex=sex).point(words.sex(sex), x) for rows in layers.values()]
        return [p.withheld() for p in parts] if any(p.confidential for p in parts) else parts

    def panel(age: int) -> Panel:
        bars = [bar(age, x, sex) for x, sex in enumerate(evsi.apart)]
        series = [
            Series(words.state(measure, state), points, colours[state])
            for state, *points in zip(layers, *bars, strict=True)
        ]
        return Panel("stacks", words.age_heading(age), series)

    about = words.about("health.figure", evsi.first), words.about("words.years_in", evsi.first)
    panels, note = map(panel, subject.two_ages(evsi)), subject.say("health.totals")
    return subject.figure(*about, "sex", panels, note=note)
