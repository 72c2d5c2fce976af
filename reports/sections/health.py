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
    if not subject.measures:
        return
    blocks: list[Block] = [Paragraph(subject.say("health.introduction"))]
    colours, weight = {HEALTHY: "healthy"}, subject.classifications.weight
    for measure in subject.measures:
        layers = {HEALTHY: (evsi := subject.expectancies(measure).latest)}
        others = subject.read(IN_STATE, WEIGHTED, measure=measure, year=evsi.first.year)
        disabled = others.where(indicator=IN_STATE)
        mildest_first = sorted(disabled.distinct("state"), key=lambda s: -(weight(measure, s) or 0))
        for state in mildest_first:
            layers[state] = disabled.where(state=state)
            colours.setdefault(state, series_colour(len(colours) - 1))
        blocks += _by_state(subject, measure, layers, colours)
        if weighted := others.where(indicator=WEIGHTED).known.youngest:
            blocks.append(Paragraph(subject.by_sex("health.weighted", weighted)))
    blocks += [*survival.of(subject), standardised := _standardised(subject)]
    shown = ["evsi", STANDARDISED] if standardised.rows else ["evsi"]
    yield Section("health", subject.say("health.title"), blocks, indicators=shown)


def _standardised(subject: Subject) -> Table:
    words, results = subject.words, subject.read(STANDARDISED, state="")
    rows: list[tuple[str, Row]] = []
    for measure in subject.measures:
        if (latest := results.where(measure=measure).latest.youngest).known:
            basis = capitalised(words.basis(STANDARDISED, latest.first.age))
            name = capitalised(f"{words.measure(measure)}, {latest.period}")
            rows.append((basis, [name, *subject.cells(latest, results.apart, scale=100)]))
    header = words.header("indicator", results.apart)
    return Table(words.say("health.standardised"), header, under_headings(rows))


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
