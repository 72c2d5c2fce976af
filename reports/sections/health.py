"""Life expectancy divided between states of health, and survival in them."""

from collections.abc import Iterator

from registry.domain.kinds import HEALTHY
from reports.content import Block, Figure, Panel, Paragraph, Point, Row, Section, Series, Table
from reports.exhibits import figure
from reports.language import capitalised
from reports.results import Results
from reports.sections import survival
from reports.sections.subject import Subject
from reports.theme import series_colour

STANDARDISED = "standardised_prevalence"


def sections(subject: Subject) -> Iterator[Section]:
    say = subject.language.say
    blocks: list[Block] = []
    colours = {HEALTHY: "healthy"}
    for measure in subject.measures:
        evsi = subject.expectancies(measure).latest
        others = subject.read(
            "years_in_state", "weighted_expectancy", measure=measure, year=evsi.first.year
        )
        disabled = others.where(indicator="years_in_state")
        weights = {
            s: subject.snap.classifications.weight(measure, s) or 0
            for s in disabled.distinct("state")
        }
        layers = {HEALTHY: evsi}
        for state in sorted(weights, key=weights.__getitem__, reverse=True):  # the mildest first
            layers[state] = disabled.where(state=state)
            colours.setdefault(state, series_colour(len(colours) - 1))
        blocks += _by_state(subject, measure, layers, colours)
        weighted = others.where(indicator="weighted_expectancy").known
        for age in subject.ages(weighted)[:1]:
            blocks.append(Paragraph(subject.by_sex("health.weighted", weighted.where(age=age))))
    if blocks:
        introduction = Paragraph(say("health.introduction"))
        standardised = _standardised(subject)
        blocks = [introduction, *blocks, *survival.of(subject), *standardised]
        shown = ["evsi", STANDARDISED] if standardised else ["evsi"]
        yield Section("health", say("health.title"), blocks, indicators=shown)


def _standardised(subject: Subject) -> list[Table]:
    language, words = subject.language, subject.words
    results = subject.read(STANDARDISED, state="")
    rows: list[Row] = []
    heading = ""
    for measure in subject.measures:
        if (latest := results.where(measure=measure).latest).known:
            latest = latest.where(age=latest.known.distinct("age")[0])
            basis = subject.basis(STANDARDISED, latest.first.age)
            if heading != (heading := capitalised(basis)):
                rows.append([heading])
            cells = subject.cells(latest, results.apart, scale=100)
            name = f"{words.measure(measure)}, {latest.period}"
            rows.append([capitalised(name), *cells])
    header = words.header("indicator", results.apart)
    return [Table(language.say("health.standardised"), header, rows)] if rows else []


def _by_state(
    subject: Subject, measure: str, layers: dict[str, Results], colours: dict[str, str]
) -> list[Figure]:
    language, words, evsi = subject.language, subject.words, layers[HEALTHY]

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
    panels, note = map(panel, subject.two_ages(evsi)), language.say("health.totals")
    return figure(language, *about, language.say("words.sex"), panels, note=note)
