"""Modelled expectancies of small areas: marked as such, in alphabetical order, and never tested."""

from collections.abc import Iterator
from itertools import islice
from statistics import median

from reports import peers
from reports.content import Block, Paragraph, Section
from reports.exhibits import same_scale
from reports.results import Results
from reports.sections import region_charts
from reports.sections.subject import Subject
from reports.tables import Cell, Row, Table

LIFE, EVSI, OWN_SHARE = "life_expectancy_modelled", "evsi_modelled", "model_own_share"
_OF_THE_MODEL = ("modelled", "mostly_parent")  # marks that the share itself explains


def sections(subject: Subject) -> Iterator[Section]:
    words, say = subject.words, subject.say
    if not subject.snap.settings.small_areas:
        return
    # The model goes on in years for which the area is too small for a life table.
    year = max(subject.read(LIFE).years, default=subject.last_year)
    level = peers.smallest(subject.classifications.geography, subject.region, year)
    names = words.regions(level.members)
    latest_only = {"year": year, "age": subject.expectancies().youngest.distinct("age") or None}
    scope = latest_only if len(names) > region_charts.MOST_LISTED else {}
    results = subject.read(LIFE, EVSI, OWN_SHARE, region=list(names), **scope)
    results = results.having(lambda row: row.year <= year)  # later maps may differ
    if not results.where(indicator=LIFE).known:
        return
    latest = _latest(subject, results)
    life, first = latest[0], latest[0].first
    shares = results.where(indicator=OWN_SHARE, measure="", year=first.year, age=first.age)
    count = subject.language.number(len(life.known.distinct("region")), 0)
    summary = [say("small_areas.introduction", count=count, where=words.region(level.whole))]
    if shares.known:
        typical = 100 * median(row.value for row in shares.known)
        summary.append(say("small_areas.own_share", share=subject.language.number(typical, 0)))
    blocks: list[Block] = [
        Paragraph(" ".join([*summary, *subject.words.map_changes(names, year)])),
        Paragraph(say("small_areas.caution"), caution=True),
        *region_charts.mapped(subject, latest, names),
    ]
    if len(names) > region_charts.MOST_LISTED:
        blocks.append(Paragraph(say("regions.exported")))
        names = {code: name for code, name in names.items() if code == subject.region}
    for rows in latest:
        row, sexes = rows.first, region_charts.sexes_shown(rows, names)
        panels = [subject.row_panel("dots", rows, sex, names) for sex in sexes]
        about = words.caption("small_areas", row), words.about("small_areas.unit", row)
        blocks += subject.figure(*about, "region", same_scale(panels))
    if 0 < len(names) <= region_charts.MOST_BY_SEX:
        blocks.append(_table(subject, life, shares, names))
    yield Section("small-areas", say("small_areas.title"), blocks)


def _latest(subject: Subject, results: Results) -> list[Results]:
    """The latest life expectancy, then EVSI on the report's first measure that has one."""
    evsi = results.where(indicator=EVSI).known
    by_measure = (evsi.where(measure=m) for m in (*subject.measures, *evsi.distinct("measure")))
    series = [results.where(indicator=LIFE), *islice(filter(None, by_measure), 1)]
    return [rows.youngest.latest for rows in series]


def _table(subject: Subject, life: Results, shares: Results, names: dict[str, str]) -> Table:
    """The model's figure beside the area's own life table, where it has one."""
    say, first = subject.say, life.first
    observed = subject.read("life_expectancy", region=list(names), year=first.year, age=first.age)

    def cells(code: str, sex: str) -> Iterator[Cell]:
        yield subject.cell(observed.where(region=code, sex=sex).point())
        yield subject.cell(life.where(region=code, sex=sex).point())
        share = subject.cell(shares.where(region=code, sex=sex).point(scale=100), 0)
        yield Cell(share.text, flags=tuple(f for f in share.flags if f not in _OF_THE_MODEL))

    rows: list[Row] = [
        [name, *(each for sex in life.apart for each in cells(code, sex))]
        for code, name in names.items()
    ]
    columns = subject.language.each("small_areas", "observed modelled share")
    groups = [("", 1), *((subject.words.sex(sex), len(columns)) for sex in life.apart)]
    caption = subject.words.about("small_areas.caption", first)
    return Table(caption, [say("words.region"), *columns * len(life.apart)], rows, groups=groups)
