"""The first page: the finding, the key figures, the main points and the latest figures."""

from collections.abc import Iterator, Sequence

from registry.domain.kinds import ALL, SEXES
from reports.cells import cell
from reports.content import Cell, Row, Section, Table, TextTable
from reports.first_page import MOST_POINTS, FirstPage
from reports.language import Language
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
    sexes = [sex for sex in (*SEXES, ALL) if any(rows.where(sex=sex) for rows in found.values())]
    rows: list[Row] = []
    for measure, results in found.items():
        if results:
            rows.append([f"{words.expectancy(measure)}, {results.period}"])
        for age in subject.two_ages(results):
            points = (results.where(age=age, sex=sex).point() for sex in sexes)
            rows.append([words.age_heading(age), *(cell(language, point) for point in points)])
    header = [language.say("words.indicator"), *map(words.sex, sexes)]
    return Table(language.say("overview.caption"), header, rows)


def as_text(table: Table, language: Language) -> TextTable:
    """Each row stands alone, with its marks in words."""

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
    return TextTable(list(table.header), rows)


def first_page(subject: Subject, leading: list[Leading], sections: Sequence[Section]) -> FirstPage:
    """Its points are what the key figures do not already say."""
    by_topic = {each.topic: each.main_points[0] for each in reversed(sections) if each.main_points}
    points = [*_at_old_age(subject, leading), *(by_topic[t] for t in NEWS if t in by_topic)]
    indicators, caveats = key_figures.indicators(subject, leading)
    return FirstPage(
        headline.of(subject, leading) if leading else _no_point(subject, sections).rstrip("."),
        indicators,
        caveats,
        " ".join(
            [
                *(text for text, _ in subject.words.history(subject.region)),
                key_figures.note(subject, leading),
            ]
        ).strip(),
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
        when = {"age": age, "year": latest.rows[0].year}
        points = [
            {sex: rows.where(sex=sex, **when).point() for sex in latest.apart}
            for rows in (subject.expectancies(each.measure) for each in leading)
        ]
        sentence = language.say(
            "overview.old_evsi" if leading[-1].measure else "overview.old",
            age=words.age(age),
            period=latest.period,
            life=words.years_by_sex(points[0]),
            evsi=language.listing(language.number(p.value) for p in points[-1].values()),
        )
        every = [point for by_sex in points for point in by_sex.values()]
        if all(point.known for point in every):
            yield subject.qualified(sentence, latest.period, every)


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
            shares = subject.read("evsi_share", measure=measure, age=age, year=results.rows[0].year)
            for share in shares.known:
                if share.sex in texts:
                    texts[share.sex] = language.say(
                        "overview.with_share" if share.sex == min(texts) else "overview.with_part",
                        value=texts[share.sex],
                        share=language.number(share.value, 0),
                    )
        sentence = language.say(
            "overview.evsi" if measure else "overview.life",
            period=results.period,
            age=words.age(age),
            measure=words.measure(measure),
            values=words.by_sex(texts),
        )
        yield subject.qualified(sentence, results.period, points.values())
