"""Modelled expectancies of small areas: marked as such, in alphabetical order, and never tested."""

from collections.abc import Iterator
from statistics import median

from registry.analysis.snapshot import Allowed
from reports import peers
from reports.cells import cell
from reports.content import Block, Cell, Figure, Panel, Paragraph, Row, Section, Series, Table
from reports.exhibits import figure, same_scale
from reports.results import Results
from reports.sections import region_charts
from reports.sections.subject import Subject

LIFE, EVSI, OWN_SHARE = "life_expectancy_modelled", "evsi_modelled", "model_own_share"
_OF_THE_MODEL = ("modelled", "mostly_parent")  # marks that the share itself explains


def sections(subject: Subject) -> Iterator[Section]:
    language, words, say = subject.language, subject.words, subject.language.say
    if not subject.snap.settings.small_areas:
        return
    # The model goes on in years for which the area is too small for a life table.
    year = max(subject.read(LIFE).known.distinct("year"), default=subject.last_year)
    level = peers.smallest(subject.snap.known.geography, subject.region, year)
    names = words.regions(level.members)
    latest_only: dict[str, Allowed] = {
        "year": year,
        "age": subject.ages(subject.expectancies())[:1] or None,
    }
    scope = latest_only if len(names) > region_charts.MOST_LISTED else {}
    results = subject.read(LIFE, EVSI, OWN_SHARE, region=list(names), **scope)
    results = Results([row for row in results if row.year <= year])  # later maps may differ
    series = [results.where(indicator=LIFE), results.where(indicator=EVSI).known]
    measures = series[1].distinct("measure")
    series[1] = series[1].where(measure=min(measures, key=subject.measure_order, default=""))
    latest = [rows.where(age=rows.known.distinct("age")[0]).latest for rows in series if rows.known]
    if not series[0].known:
        return
    life, first = latest[0], latest[0].rows[0]
    shares = results.where(indicator=OWN_SHARE, measure="", year=first.year, age=first.age)
    count = language.number(len(life.known.distinct("region")), 0)
    summary = [say("small_areas.introduction", count=count, where=words.region(level.whole))]
    if shares.known:
        typical = 100 * median(row.value for row in shares.known)
        summary.append(say("small_areas.own_share", share=language.number(typical, 0)))
    blocks: list[Block] = [
        Paragraph(" ".join([*summary, *subject.map_changes(names, year)])),
        Paragraph(say("small_areas.caution"), caution=True),
        *region_charts.mapped(subject, latest, names),
    ]
    if len(names) > region_charts.MOST_LISTED:
        blocks.append(Paragraph(say("regions.exported")))
        names = {code: name for code, name in names.items() if code == subject.region}
    if names:
        blocks += (chart for rows in latest for chart in _chart(subject, rows, names))
    if 0 < len(names) <= region_charts.MOST_BY_SEX:
        when = {"age": words.age(first.age), "period": first.period}
        blocks.append(_table(subject, life, shares, names, say("small_areas.caption", **when)))
    yield Section("small-areas", say("small_areas.title"), blocks)


def _chart(subject: Subject, results: Results, names: dict[str, str]) -> list[Figure]:
    language, words, first = subject.language, subject.words, results.rows[0]

    def panel(sex: str) -> Panel:
        points = results.where(sex=sex).by_name("region", names)
        here = list(names).index(subject.region) if subject.region in names else None
        return Panel("dots", words.sex(sex), [Series("", points, sex)], highlight=here)

    sexes = results.together if len(names) > region_charts.MOST_BY_SEX else results.apart
    return figure(
        language,
        words.title("small_areas", first.measure, first.age),
        language.say("small_areas.unit", period=first.period),
        language.say("words.region"),
        same_scale(map(panel, sexes)),
    )


def _table(
    subject: Subject, life: Results, shares: Results, names: dict[str, str], caption: str
) -> Table:
    """The model's figure beside the area's own life table, where it has one."""
    language, say, first = subject.language, subject.language.say, life.rows[0]
    observed = subject.read("life_expectancy", region=list(names), year=first.year, age=first.age)

    def cells(code: str, sex: str) -> Iterator[Cell]:
        yield cell(language, observed.where(region=code, sex=sex).point())
        yield cell(language, life.where(region=code, sex=sex).point())
        share = cell(language, shares.where(region=code, sex=sex).point(scale=100), 0)
        yield Cell(share.text, flags=tuple(f for f in share.flags if f not in _OF_THE_MODEL))

    rows: list[Row] = [
        [name, *(each for sex in life.apart for each in cells(code, sex))]
        for code, name in names.items()
    ]
    columns = language.each("small_areas", "observed modelled share")
    groups = [("", 1), *((subject.words.sex(sex), len(columns)) for sex in life.apart)]
    return Table(caption, [say("words.region"), *columns * len(life.apart)], rows, groups=groups)
