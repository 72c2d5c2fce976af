"""The social gradient: expectancies along each ordered scale, and the slope through them."""

from collections.abc import Iterator

from reports.content import Block, Figure, Paragraph, Section
from reports.exhibits import same_scale
from reports.results import Results
from reports.sections.subject import Subject
from reports.tables import Row, Table

SLOPES = ("life_expectancy_sii", "evsi_sii")
RATIOS = ("life_expectancy_rii", "evsi_rii")


def sections(subject: Subject) -> Iterator[Section]:
    indices = subject.read(*SLOPES, *RATIOS, subgroup=None)
    for scale in indices.known.distinct("subgroup"):
        results = indices.where(subgroup=scale)
        slopes = results.having(lambda row: row.indicator in SLOPES)
        by_measure = [slopes.where(measure=m) for m in slopes.known.distinct("measure")]
        if not (leading := [rows.youngest for rows in by_measure[:2]]):
            continue
        name = subject.language.name("subgroups", scale)
        points = [_point(subject, name, [rows.latest for rows in leading])]
        blocks: list[Block] = [
            Paragraph(subject.say("gradient.introduction")),
            *map(Paragraph, points),
            *(chart for rows in leading for chart in _steps(subject, scale, rows.latest)),
            _table(subject, results, by_measure),
            *_course(subject, leading),
        ]
        yield Section("gradient", subject.say("gradient.title", scale=name), blocks, points)


def members_shown(subject: Subject) -> set[str]:
    """The subgroups that this section shows. The section on gaps leaves them out."""
    scales = subject.read(SLOPES[0], subgroup=None).known.distinct("subgroup")
    return {code for scale in scales for code in subject.classifications.scales.get(scale, ())}


def _point(subject: Subject, scale: str, latest: list[Results]) -> str:
    """The main point, on EVSI if there is one. A slope whose interval holds 0 is no gap."""
    words, rows = subject.words, latest[-1]
    points = rows.by_sex()
    valued = [point for point in points.values() if point.known]
    if all(point.low > 0 for point in valued):
        phrase, values = "point", words.years_by_sex(points)
    else:
        cells = {sex: subject.cell(p, signed=True) for sex, p in points.items() if p.known}
        texts = {s: f"{c.text} ({c.interval})" if c.interval else c.text for s, c in cells.items()}
        phrase, values = "unclear", words.by_sex(texts)
    more = {"scale": scale, "what": words.expectancy_within(rows.first), "values": values}
    return subject.sentence(f"gradient.{phrase}", rows.first, valued, **more)


def _steps(subject: Subject, scale: str, slopes: Results) -> list[Figure]:
    """A chart of each step of the scale, be it a subgroup or a group of areas."""
    words, first = subject.words, slopes.first
    steps = subject.classifications.scales[scale]
    column = "region" if set(steps) <= subject.classifications.regions.keys() else "subgroup"
    same = {"year": first.year, "age": first.age, "measure": first.measure, column: steps}
    results = subject.read(first.indicator.removesuffix("_sii"), **same)
    names = {code: words.subgroup(code) for code in steps}
    panels = [subject.row_panel("dots", results, sex, names, column) for sex in slopes.apart]
    about = words.caption("gaps", first), words.about("gradient.unit", first)
    return subject.figure(*about, "subgroup", same_scale(panels))


def _table(subject: Subject, results: Results, by_measure: list[Results]) -> Table:
    """The latest slope and relative indices of inequality, at two ages."""
    words, say = subject.words, subject.say
    sexes = by_measure[0].apart
    rows: list[Row] = []
    for latest in (slopes.latest for slopes in by_measure):
        first = latest.first
        code = RATIOS[SLOPES.index(first.indicator)]
        ratios = results.where(indicator=code, measure=first.measure, year=first.year)
        rows.append([f"{words.expectancy(first.measure)}, {first.period}"])
        for age in subject.two_ages(latest):
            cells = subject.cells(latest.where(age=age), sexes)
            cells += subject.cells(ratios.where(age=age), sexes, subject.digits(code, 2))
            rows.append([words.age_heading(age), *cells])
    header = words.header("indicator", [*sexes, *sexes])
    groups = [("", 1), (say("gradient.slope"), len(sexes)), (say("gradient.ratio"), len(sexes))]
    return Table(say("gradient.caption"), header, rows, groups=groups)


def _course(subject: Subject, leading: list[Results]) -> list[Figure]:
    """A chart of the slope index over time."""
    words, say = subject.words, subject.say
    panels = [
        subject.over_time(f"{words.expectancy(row.measure)} {words.age(row.age)}", rows)
        for rows in leading
        if len(rows.years) > 1 and (row := rows.first)
    ]
    return subject.figure(say("gradient.course"), say("words.in_years"), "period", panels)
