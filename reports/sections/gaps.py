"""Gaps between women and men, and between subgroups (Robine's table II)."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from registry.analysis.gaps import gaps
from registry.domain.kinds import SEXES
from registry.methods.trends import direction
from reports.content import Block, Paragraph, Section
from reports.exhibits import same_scale
from reports.results import EVERY_SEX, Period, Point, Result, Results, flag_names
from reports.sections import gradient
from reports.sections.subject import Subject
from reports.tables import Row, Table, p_value, under_headings


def sections(subject: Subject) -> Iterator[Section]:
    blocks: list[Block] = [*_between_sexes(subject)]
    points: list[str] = []
    for scale in _scales(subject):
        found, said = _between_subgroups(subject, scale)
        blocks, points = blocks + found, points + said
    if blocks:
        opening = [Paragraph(subject.say("gaps.introduction"))] if subject.measures else []
        yield Section("gaps", subject.say("gaps.title"), [*opening, *blocks], points)


def _scales(subject: Subject) -> Iterator[Results]:
    """The subgroups' figures, scale by scale, except those that the social gradient shows."""
    declared, shown = subject.classifications.subgroups, gradient.members_shown(subject)
    by_scale = defaultdict(list)
    for row in subject.of_subgroups.having(lambda row: row.subgroup not in shown):
        by_scale[declared[row.subgroup].scale if row.subgroup in declared else ""].append(row)
    return (Results(by_scale[scale]) for scale in sorted(by_scale))


def _gaps(subject: Subject, between: str, measures: list[str], **filters: Any) -> list[Any]:
    """The rows of `evsi gaps` that have a value."""
    if not measures:
        return []
    code = "evsi" if measures[0] else "life_expectancy"
    filters |= {"region": subject.region, "measure": measures, "pooled": subject.pooled}
    found = subject.ask(gaps, code, between, **filters)
    return [] if found is None else list(found.dropna(subset="gap").itertuples())


def _point(gap: Any, sign: int = 1) -> Point:
    low, high = sorted([sign * gap.ci_low, sign * gap.ci_high])
    return Point("", sign * gap.gap, low=low, high=high, flags=flag_names(gap.flags))


def _heading(subject: Subject, gap: Any) -> str:
    return f"{subject.words.expectancy(gap.measure)}, {Period(gap.year_from, gap.year)}"


def _between_sexes(subject: Subject) -> Iterator[Table]:
    words, say = subject.words, subject.say
    latest = {m: subject.expectancies(m).latest for m in ("", *subject.measures)}
    wanted = [
        (measure, results.first.year, age)
        for measure, results in latest.items()
        if results.apart == list(SEXES)
        for age in subject.two_ages(results)
    ]
    if not wanted:
        return
    when = {"year": {year for _, year, _ in wanted}, "age": {age for *_, age in wanted}}
    found = [*_gaps(subject, "sex", [""], **when), *_gaps(subject, "sex", subject.measures, **when)]
    by_key = {(gap.measure, gap.year, gap.age): gap for gap in found}
    rows: list[tuple[str, Row]] = []
    for gap in filter(None, map(by_key.get, wanted)):
        point, levels = _point(gap), subject.cells(latest[gap.measure].where(age=gap.age), SEXES)
        cells = [*(each.without_interval for each in levels), subject.cell(point, signed=True)]
        tested = p_value(subject.language, gap.p_value, point.flags)
        rows.append((_heading(subject, gap), [words.age_heading(gap.age), *cells, tested]))
    if rows:
        header = words.header("indicator", SEXES) + subject.language.each("gaps", "gap p_value")
        yield Table(say("gaps.sex"), header, under_headings(rows), say("gaps.p_note"))


def _between_subgroups(subject: Subject, everything: Results) -> tuple[list[Block], list[str]]:
    """The charts and table of one scale's subgroups, and its main point."""
    language, words = subject.language, subject.words
    blocks: list[Block] = []
    rows: list[Row] = []
    points, left_out = [], False
    for measure in everything.distinct("measure"):
        if not (results := everything.where(measure=measure).latest).known:
            continue
        names = {code: words.subgroup(code) for code in results.distinct("subgroup")}
        row, sexes = (results := results.youngest).first, results.apart
        panels = {s: subject.row_panel("ranking", results, s, names, "subgroup") for s in sexes}
        about = words.caption("gaps", row), words.about("words.years_in", row), "subgroup"
        blocks += subject.figure(*about, same_scale(panels.values()))
        widest = _widest(subject, measure, results)
        complete = all(point.known for gap in widest for point in panels[gap.sex].points)
        left_out |= not complete
        rows += [[f"{_heading(subject, gap)}, {words.age(row.age)}"] for gap in widest[:1]]
        rows += [_extremes(subject, gap) for gap in widest]
        if widest and (not measure or measure in subject.measures[:1]):
            points = [_sentence(subject, row, widest, complete)]
    if rows:
        header = [subject.say("words.sex"), *language.each("gaps", "highest lowest gap p_value")]
        notes = language.each("gaps", "left_out extremes_note" if left_out else "extremes_note")
        blocks.append(Table(subject.say("gaps.subgroup"), header, rows, " ".join(notes)))
    return blocks, points


def _extremes(subject: Subject, gap: Any) -> Row:
    """A sex's row: its highest and lowest subgroups, their gap, and its p-value."""
    size = subject.cell(_point(gap, 1 if gap.gap >= 0 else -1))
    tested = p_value(subject.language, gap.p_holm, size.flags)
    return [subject.words.sex(gap.sex), *_high_and_low(subject, gap), size, tested]


def _high_and_low(subject: Subject, gap: Any) -> list[str]:
    codes = (gap.first, gap.second) if gap.gap >= 0 else (gap.second, gap.first)
    return [subject.words.subgroup(code) for code in codes]


def _widest(subject: Subject, measure: str, results: Results) -> list[Any]:
    """For each sex, the gap between its highest and its lowest subgroup."""
    first = results.first
    found = _gaps(subject, "subgroup", [measure], sex=results.apart, year=first.year, age=first.age)
    found = [gap for gap in found if {gap.first, gap.second} <= {*results.distinct("subgroup")}]
    by_sex = ([gap for gap in found if gap.sex == sex] for sex in EVERY_SEX)
    return [max(of_sex, key=lambda gap: abs(gap.gap)) for of_sex in by_sex if of_sex]


def _sentence(subject: Subject, row: Result, widest: list[Any], complete: bool) -> str:
    """The main point. It names the two subgroups only if their gap is clear for each sex."""
    words = subject.words
    extremes = {tuple(sorted((gap.first, gap.second))): gap for gap in widest}
    one_pair = len(extremes) == 1 and len({gap.gap >= 0 for gap in widest}) == 1
    clear = all(direction(gap.gap, gap.se) for gap in widest)
    high, low = _high_and_low(subject, widest[0])
    key = "gaps.named" if one_pair and clear else "gaps.unnamed" if complete else "gaps.partial"
    values = words.by_sex({each.sex: subject.language.years(abs(each.gap)) for each in widest})
    more = {"what": words.expectancy_within(row), "high": high, "low": low, "values": values}
    return subject.sentence(key, row, map(_point, widest), **more)
