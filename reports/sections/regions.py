"""A region's parts against it, the region among its neighbours, and the groups of a grouping."""

import math
from collections import Counter
from collections.abc import Iterator

from reports import peers
from reports.content import Block, Paragraph, Section
from reports.results import Results
from reports.sections import region_charts
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    names = subject.words.regions(subject.neighbours.members)
    blocks, points = _compared(subject, subject.neighbours.whole, names)
    if blocks:
        text = " ".join([*points, *subject.words.map_changes(names, subject.last_year)])
        yield Section("regions", subject.say("regions.title"), [Paragraph(text), *blocks], points)


def of_groupings(subject: Subject) -> Iterator[Section]:
    """A section for each grouping that divides the region, or that it is a group of."""
    year, geography = subject.last_year, subject.classifications.geography
    for level in peers.groupings(geography, year):
        if subject.region != level.whole and subject.region not in level.members:
            continue
        names = subject.words.regions(level.members_in(geography, year))
        blocks, points = _compared(subject, level.whole, names)
        if blocks:
            name = subject.language.name("groupings", level.grouping)
            title = subject.say("regions.grouping", name=name)
            opening = Paragraph(" ".join([subject.say("regions.of_grouping"), *points]))
            yield Section("groupings", title, [opening, *blocks], points)


def _compared(
    subject: Subject, parent: str, names: dict[str, str]
) -> tuple[list[Block], list[str]]:
    """The maps and rankings of the regions in `names`, and the main point."""
    charts: list[Block] = []
    points: list[str] = []
    mapped = []
    many = len(names) > region_charts.MOST_LISTED
    for measure in ("", *subject.measures) if names else ():
        expectancies = subject.expectancies(measure)
        results = subject.read_any_period(
            "evsi" if measure else "life_expectancy",
            region=[parent, *names],
            measure=measure,
            age=expectancies.youngest.distinct("age") or None,
            year=(expectancies.years[-2:] or None) if many else None,
        )
        if not (parts := _latest_comparison(subject, results.having(lambda r: r.region in names))):
            continue
        ever, first = set(results.distinct("region")), parts.first
        listed = {code: name for code, name in names.items() if code in ever}
        whole = results.where(region=parent, period=first.period, age=first.age)
        if not measure:
            points += _point(subject, parts, whole, names)
        charts += region_charts.ranking(subject, parts, whole, listed)
        mapped.append(parts)
    return [*region_charts.mapped(subject, mapped[:2], names), *charts], points


def _latest_comparison(subject: Subject, parts: Results) -> Results:
    """The rows of the latest period with two regions to compare, the report's own if it has any."""
    last = subject.classifications.regions[subject.region].last_year or math.inf
    parts = parts.having(lambda row: row.year <= last).youngest
    own = parts.known.where(region=subject.region).distinct("period")
    regions = Counter(when for when, _ in {(row.period, row.region) for row in parts.known})
    return parts.having(lambda r: regions[r.period] > 1 and (r.period in own or not own)).latest


def _point(
    subject: Subject, parts: Results, whole: Results, names: dict[str, str]
) -> Iterator[str]:
    """A sentence that sets the region against the whole, or else gives the lowest and highest."""
    language, sex = subject.language, parts.together[0]
    rows = sorted(parts.where(sex=sex).known, key=lambda row: row.value)
    here = parts.where(sex=sex, region=subject.region).point()
    reference = whole.where(sex=sex).point()
    if here.known and reference.known:
        blanks = {"value": language.years(here.value), "reference": language.years(reference.value)}
        blanks["parent"] = subject.words.region(whole.first.region)
        yield subject.sentence("regions.against", rows[0], [here, reference], **blanks)
    elif len(rows) > 1:
        low, high = rows[0], rows[-1]
        ends = {"low": language.years(low.value), "lowest": names[low.region]}
        ends |= {"high": language.years(high.value), "highest": names[high.region]}
        key = "regions.spread" if len(rows) == len(names) else "regions.partial"
        yield subject.sentence(key, low, [low.point(), high.point()], **ends)
