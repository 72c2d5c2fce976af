"""The social gradient: expectancies along each ordered scale, and the slope through them."""

from collections.abc import Iterator

from reports.cells import cell
from reports.content import Block, Figure, Panel, Paragraph, Row, Section, Series, Table
from reports.exhibits import figure, same_scale
from reports.results import Results
from reports.sections import trends
from reports.sections.subject import Subject

SLOPES = ("life_expectancy_sii", "evsi_sii")
RATIOS = ("life_expectancy_rii", "evsi_rii")


def sections(subject: Subject) -> Iterator[Section]:
    language, say = subject.language, subject.language.say
    indices = subject.read(*SLOPES, *RATIOS, subgroup=None)
    for scale in indices.known.distinct("subgroup"):
        results = indices.where(subgroup=scale)
        slopes = Results([row for row in results if row.indicator in SLOPES])
        by_measure = [slopes.where(measure=m) for m in slopes.known.distinct("measure")]
        leading = [rows.where(age=subject.ages(rows)[0]) for rows in by_measure[:2]]
        if not leading:
            continue
        name = language.subgroup(scale)
        points = [_point(subject, name, [rows.latest for rows in leading])]
        blocks: list[Block] = [
            Paragraph(say("gradient.introduction")),
            *map(Paragraph, points),
            *(chart for rows in leading for chart in _steps(subject, scale, rows.latest)),
            _table(subject, results, by_measure),
            *_course(subject, leading),
        ]
        yield Section("gradient", say("gradient.title", scale=name), blocks, points)


def members_shown(subject: Subject) -> set[str]:
    """The subgroups that this section presents, and that of gaps therefore need not."""
    scales = subject.read(SLOPES[0], subgroup=None).known.distinct("subgroup")
    return {code for scale in scales for code in subject.snap.known.scales.get(scale, ())}


def _point(subject: Subject, scale: str, latest: list[Results]) -> str:
    """Of EVSI where there is one. A slope whose interval holds 0 is not called a gap."""
    language, words, rows = subject.language, subject.words, latest[-1]
    first, points = rows.rows[0], rows.by_sex()
    known = [point for point in points.values() if point.known]
    if all(point.low > 0 for point in known):
        phrase, values = "point", words.years_by_sex(points)
    else:
        cells = {sex: cell(language, p, signed=True) for sex, p in points.items() if p.known}
        texts = {s: f"{c.text} ({c.interval})" if c.interval else c.text for s, c in cells.items()}
        phrase, values = "unclear", words.by_sex(texts)
    what = language.say(
        "gaps.of_evsi" if first.measure else "gaps.of_life", measure=words.measure(first.measure)
    )
    when = {"age": words.age(first.age), "period": first.period}
    sentence = language.say(f"gradient.{phrase}", scale=scale, what=what, values=values, **when)
    return subject.qualified(sentence, first.period, known)


def _steps(subject: Subject, scale: str, slopes: Results) -> list[Figure]:
    """Each step of the scale, be it a subgroup of the region or a group of its areas."""
    language, words, first = subject.language, subject.words, slopes.rows[0]
    steps = subject.snap.known.scales[scale]
    column = "region" if all(code in subject.snap.known.regions for code in steps) else "subgroup"
    code = first.indicator.removesuffix("_sii")
    results = subject.read(
        code, year=first.year, age=first.age, measure=first.measure, **{column: steps}
    )

    def panel(sex: str) -> Panel:
        points = results.where(sex=sex).by_name(column, {c: words.subgroup(c) for c in steps})
        return Panel("dots", words.sex(sex), [Series("", points, sex)])

    return figure(
        language,
        words.title("gaps", first.measure, first.age),
        language.say("gradient.unit", period=first.period),
        language.say("words.subgroup"),
        same_scale(map(panel, slopes.apart)),
    )


def _table(subject: Subject, results: Results, by_measure: list[Results]) -> Table:
    language, words, say = subject.language, subject.words, subject.language.say
    sexes = by_measure[0].apart
    rows: list[Row] = []
    for latest in (slopes.latest for slopes in by_measure):
        first = latest.rows[0]
        code = RATIOS[SLOPES.index(first.indicator)]
        ratios = results.where(indicator=code, measure=first.measure, year=first.year)
        rows.append([f"{words.expectancy(first.measure)}, {first.period}"])
        for age in subject.two_ages(latest):
            cells = (
                cell(language, index.where(age=age, sex=sex).point(), digits)
                for index, digits in ((latest, 1), (ratios, subject.digits(code, 2)))
                for sex in sexes
            )
            rows.append([words.age_heading(age), *cells])
    header = [say("words.indicator"), *[words.sex(sex) for sex in sexes] * 2]
    groups = [("", 1), (say("gradient.slope"), len(sexes)), (say("gradient.ratio"), len(sexes))]
    return Table(say("gradient.caption"), header, rows, groups=groups)


def _course(subject: Subject, leading: list[Results]) -> list[Figure]:
    language, words = subject.language, subject.words
    panels = [
        trends.panel(
            subject, rows, first.age, f"{words.expectancy(first.measure)} {words.age(first.age)}"
        )
        for rows in leading
        if len(rows.known.distinct("year")) > 1
        for first in rows.rows[:1]
    ]
    title, unit = language.say("gradient.course"), language.say("words.in_years")
    return figure(language, title, unit, subject.period_heading, panels)
