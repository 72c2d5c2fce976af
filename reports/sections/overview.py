"""The first page: the finding, the key figures, the main points and the latest figures."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reports.content import Figure, Panel, Section, Series
from reports.exhibits import same_scale
from reports.language import Language
from reports.results import Results
from reports.sections import headline, key_figures
from reports.sections.key_figures import MODELLED, KeyIndicator, Leading
from reports.sections.subject import Subject
from reports.tables import Cell, Row, Table

# The topics whose main point may reach the first page, from the first to be kept.
NEWS = (
    *("regions", "gradient", "deaths", "avoidable", "gaps", "causes", "groupings"),
    *("hospital", "panel"),
)
MOST_POINTS = 5


class FirstPage(NamedTuple):
    headline: str
    indicators: Sequence[KeyIndicator]
    caveats: Sequence[str]  # those that hold for every indicator
    note: str  # how to read the key figures
    chart: Figure | None
    points: Sequence[str]

    @property
    def every_caveat(self) -> list[str]:
        """The caveats of all the key figures, in one list for a mail."""
        return [*self.caveats, *(text for each in self.indicators for text in each.caveats)]


def latest(subject: Subject) -> Table:
    """The table of the latest life expectancy and EVSI, at two ages."""
    words = subject.words
    found = {m: subject.expectancies(m).latest for m in ("", *subject.measures)}
    sexes = Results(row for rows in found.values() for row in rows).sexes
    rows: list[Row] = []
    for measure, results in found.items():
        if results:
            rows.append([f"{words.expectancy(measure)}, {results.period}"])
        for age in subject.two_ages(results):
            rows.append([words.age_heading(age), *subject.cells(results.where(age=age), sexes)])
    return Table(subject.say("overview.caption"), words.header("indicator", sexes), rows)


def as_text(table: Table, language: Language) -> Table:
    """The table as plain text for a mail: each row stands alone, with its marks in words."""

    def text(figure: Cell) -> str:
        marks = language.marks(figure.flags)
        return f"{figure.text} ({marks})" if marks else figure.text

    rows, group = [], ""
    for heading, *cells in table.rows:
        if cells:
            figures = [text(each) for each in cells if isinstance(each, Cell)]
            rows.append([f"{group}, {str(heading).lower()}", *figures])
        else:
            group = str(heading)
    return Table(table.caption, table.header, rows)


def first_page(subject: Subject, leading: list[Leading], sections: Sequence[Section]) -> FirstPage:
    """The first page, whose points are only what the key figures do not already say."""
    by_topic = {each.topic: each.main_points[0] for each in reversed(sections) if each.main_points}
    points = [*_at_old_age(subject, leading), *(by_topic[t] for t in NEWS if t in by_topic)]
    indicators, caveats = key_figures.indicators(subject, leading)
    history = [text for text, _ in subject.words.history(subject.region)]
    return FirstPage(
        headline.of(subject, leading) if leading else _no_point(subject, sections).rstrip("."),
        indicators,
        caveats,
        " ".join([*history, *key_figures.note(subject, leading)]),
        _chart(subject, leading),
        points[:MOST_POINTS],
    )


def main_points(subject: Subject, leading: list[Leading], body: Sequence[Section]) -> list[str]:
    """Sentences that stand without the key figures, as in a mail or in a theme's summary."""
    points = [_level(subject, each) for each in leading if each.code not in MODELLED]
    points += [point for section in body for point in section.main_points]
    if points and subject.provisional:
        periods = subject.language.listing(map(str, subject.provisional))
        points[0] += " " + subject.say("overview.provisional", periods=periods)
    return points[:MOST_POINTS] or [_no_point(subject, body)]


def _at_old_age(subject: Subject, leading: list[Leading]) -> Iterator[str]:
    """A sentence on the key figures at 65, if each has a value."""
    language = subject.language
    if not leading or not (latest := subject.expectancies(leading[-1].measure).latest.known):
        return
    for age in subject.two_ages(latest)[1:]:
        when = {"age": age, "year": latest.first.year}
        points = [
            {sex: rows.where(sex=sex, **when).point() for sex in latest.apart}
            for rows in (subject.expectancies(each.measure) for each in leading)
        ]
        every = [point for by_sex in points for point in by_sex.values()]
        if all(point.known for point in every):
            key = "overview.old_evsi" if leading[-1].measure else "overview.old"
            evsi = language.listing(language.number(p.value) for p in points[-1].values())
            row, life = latest.where(age=age).first, subject.words.years_by_sex(points[0])
            yield subject.sentence(key, row, every, life=life, evsi=evsi)


def _no_point(subject: Subject, sections: Sequence[Section]) -> str:
    """What stands in for a main point: where to look, or why nothing can be published."""
    region = subject.words.region(subject.region)
    if any(section.figures for section in sections):
        return subject.say("overview.see_below", region=region)
    nothing = subject.say("overview.nothing", region=region)
    return subject.words.with_reasons(nothing, subject.expectancies().latest.flags)


def _level(subject: Subject, lead: Leading) -> str:
    """A sentence that gives a key indicator for each sex."""
    texts = {}
    for row in lead.latest:
        texts[row.sex] = years = subject.language.years(row.value)
        if share := key_figures.share_of_life(subject, row):
            phrase = "overview.with_share" if row is lead.latest.first else "overview.with_part"
            texts[row.sex] = subject.say(phrase, value=years, share=share)
    key, values = "overview.evsi" if lead.measure else "overview.life", subject.words.by_sex(texts)
    return subject.sentence(key, lead.latest.first, lead.latest.by_sex().values(), values=values)


def _chart(subject: Subject, leading: list[Leading]) -> Figure | None:
    """The key figures over time or, for a single period, by age."""
    if not leading or leading[0].code in MODELLED:  # which the section on small areas shows
        return None
    say, life, age = subject.say, leading[0].latest, leading[-1].age
    over_time = len(subject.expectancies().years) > 1

    def line(measure: str, sex: str) -> Series:
        rows = subject.expectancies(measure).where(sex=sex)
        name = say("overview.free" if measure else "words.life_expectancy")
        colour = "healthy" if measure else "accent"
        if over_time:
            return subject.line(name, rows.where(age=age), colour)
        return Series(name, rows.where(year=life.first.year).by_age(), colour)

    def panel(sex: str) -> Panel:
        lines = [line(each.measure, sex) for each in leading]
        axis = "" if over_time else say("words.age")
        return Panel("years" if over_time else "curves", subject.words.sex(sex), lines, axis)

    title = "overview.chart" + ("" if over_time else "_by_age") + ("_evsi" if leading[1:] else "")
    title = say(title, age=subject.words.age(age), period=life.period)
    rows, panels = "period" if over_time else "age", same_scale(map(panel, life.apart))
    return next(iter(subject.figure(title, say("words.in_years"), rows, panels)), None)
