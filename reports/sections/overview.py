"""The first page: the finding, the key figures, the main points and the latest figures."""

from collections.abc import Iterator, Sequence

from reports.content import Cell, Row, Section, Table
from reports.first_page import MOST_POINTS, FirstPage
from reports.language import Language
from reports.results import Results
from reports.sections import headline, key_chart, key_figures
from reports.sections.key_figures import Leading
from reports.sections.subject import Subject

# The topics whose main point may reach the first page, from the first to be kept.
NEWS = (
    *("regions", "gradient", "deaths", "avoidable", "gaps", "causes", "groupings"),
    *("hospital", "panel"),
)


def latest(subject: Subject) -> Table:
    language, words = subject.language, subject.words
    found = {m: subject.expectancies(m).latest for m in ("", *subject.measures)}
    sexes = Results([row for rows in found.values() for row in rows]).sexes
    rows: list[Row] = []
    for measure, results in found.items():
        if results:
            rows.append([f"{words.expectancy(measure)}, {results.period}"])
        for age in subject.two_ages(results):
            rows.append([words.age_heading(age), *subject.cells(results.where(age=age), sexes)])
    return Table(language.say("overview.caption"), words.header("indicator", sexes), rows)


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
        " ".join([*history, key_figures.note(subject, leading)]).strip(),
        key_chart.of(subject, leading) if leading else None,
        points[:MOST_POINTS],
    )


def main_points(subject: Subject, sections: Sequence[Section]) -> list[str]:
    """Sentences that stand without the key figures, as in a mail or in a theme's summary."""
    points = [*_levels(subject), *(point for each in sections for point in each.main_points)]
    if points and subject.provisional:
        periods = subject.language.listing(subject.provisional)
        points[0] += " " + subject.language.say("overview.provisional", periods=periods)
    return points[:MOST_POINTS] or [_no_point(subject, sections)]


def _at_old_age(subject: Subject, leading: list[Leading]) -> Iterator[str]:
    language, words = subject.language, subject.words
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
            row, life = latest.where(age=age).first, words.years_by_sex(points[0])
            yield subject.sentence(key, row, every, life=life, evsi=evsi)


def _no_point(subject: Subject, sections: Sequence[Section]) -> str:
    say, region = subject.language.say, subject.words.region(subject.region)
    if any(section.figures for section in sections):
        return say("overview.see_below", region=region)
    nothing = say("overview.nothing", region=region)
    return subject.words.with_reasons(nothing, subject.expectancies().latest.flags)


def _levels(subject: Subject) -> Iterator[str]:
    language, words = subject.language, subject.words
    for measure in ("", *subject.measures[:1]):  # the table under them has every measure
        results = subject.expectancies(measure).latest.known
        if not results:
            continue
        age = subject.ages(results)[0]
        results = results.where(age=age)
        points = results.by_sex()
        texts = {sex: language.years(point.value) for sex, point in points.items()}
        if measure:
            shares = subject.read("evsi_share", measure=measure, age=age, year=results.first.year)
            for share in shares.known:
                if share.sex in texts:
                    texts[share.sex] = language.say(
                        "overview.with_share" if share.sex == min(texts) else "overview.with_part",
                        value=texts[share.sex],
                        share=language.number(share.value, 0),
                    )
        key = "overview.evsi" if measure else "overview.life"
        yield subject.sentence(key, results.first, points.values(), values=words.by_sex(texts))
