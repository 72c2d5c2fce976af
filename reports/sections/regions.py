"""A region's parts against it, the region among its neighbours, and the groups of a grouping."""

from collections.abc import Iterator

from reports import peers
from reports.content import Block, Paragraph, Section
from reports.results import Results
from reports.sections import region_charts
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    say, level = subject.language.say, subject.neighbours
    names = subject.words.regions(level.members)
    blocks, points = _compared(subject, level.whole, names)
    changes = subject.map_changes(names, subject.last_year)
    if blocks:
        opening = [Paragraph(" ".join([*points, *changes]))] if points or changes else []
        yield Section("regions", say("regions.title"), [*opening, *blocks], points)


def of_groupings(subject: Subject) -> Iterator[Section]:
    """A section for each grouping that divides the region, or that it is a group of."""
    language, geography, year = (
        subject.language,
        subject.snap.classifications.geography,
        subject.last_year,
    )
    for level in peers.groupings(geography, year):
        if subject.region != level.whole and subject.region not in level.members:
            continue
        names = subject.words.regions(level.members_in(geography, year))
        blocks, points = _compared(subject, level.whole, names)
        if blocks:
            title = language.say("regions.grouping", name=language.grouping(level.grouping))
            opening = Paragraph(" ".join([language.say("regions.of_grouping"), *points]))
            yield Section("groupings", title, [opening, *blocks], points)


def _compared(
    subject: Subject, parent: str, names: dict[str, str]
) -> tuple[list[Block], list[str]]:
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
            age=subject.ages(expectancies)[:1] or None,
            year=(expectancies.known.distinct("year")[-2:] or None) if many else None,
        )
        of_peers = [r for r in results if r.region in names and not subject.ended_by(r.year)]
        parts = _latest_comparison(subject, Results(of_peers))
        if not parts:
            continue
        ever, first = set(results.distinct("region")), parts.first
        listed = {code: name for code, name in names.items() if code in ever}
        whole = results.where(
            region=parent, year=first.year, year_from=first.year_from, age=first.age
        )
        if not measure:
            points += _point(subject, parts, whole, names)
        charts += region_charts.ranking(subject, parts, whole, listed)
        mapped.append(parts)
    return [*region_charts.mapped(subject, mapped[:2], names), *charts], points


def _latest_comparison(subject: Subject, parts: Results) -> Results:
    """The rows of the last period with two regions to compare, the report's own if possible."""
    parts = parts.where(age=min(parts.distinct("age"), default=0))
    # Small regions may need pooled years, which one that was split off lately does not have.
    lengths = parts.known.where(region=subject.region).distinct("length")
    parts = Results([row for row in parts if row.length in lengths]) or parts
    parts = parts.of_length(parts.fullest_length())
    years = parts.known.where(region=subject.region).distinct("year")
    for year in reversed(years or parts.distinct("year")):
        if len((same := parts.where(year=year)).known.distinct("region")) > 1:
            return same
    return Results([])


def _point(
    subject: Subject, parts: Results, whole: Results, names: dict[str, str]
) -> Iterator[str]:
    language, words, sex = subject.language, subject.words, parts.together[0]
    rows = sorted(parts.where(sex=sex).known, key=lambda row: row.value)
    here = parts.where(sex=sex, region=subject.region).point()
    reference = whole.where(sex=sex).point()
    if here.known and reference.known:
        years = {"value": language.years(here.value), "reference": language.years(reference.value)}
        parent = words.region(whole.first.region)
        yield subject.sentence(
            "regions.against", rows[0], [here, reference], parent=parent, **years
        )
    elif len(rows) > 1:
        low, high = rows[0], rows[-1]
        ends = {"low": language.years(low.value), "lowest": names[low.region]}
        ends |= {"high": language.years(high.value), "highest": names[high.region]}
        key = "regions.spread" if len(rows) == len(names) else "regions.partial"
        yield subject.sentence(key, low, [low.point(), high.point()], **ends)
