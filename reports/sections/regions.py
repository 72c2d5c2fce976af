"""A region's parts against it, the region among its neighbours, and the groups of a grouping."""

from collections.abc import Iterator

from reports.content import Block, Paragraph, Section
from reports.sections import places, region_charts
from reports.sections.places import Peers
from reports.sections.results import Results
from reports.sections.subject import Subject


def sections(subject: Subject) -> Iterator[Section]:
    say, peers = subject.language.say, places.neighbours(subject)
    blocks, points = _compared(subject, peers)
    changes = places.changes(subject, peers, subject.last_year)
    if blocks:
        opening = [Paragraph(" ".join([*points, *changes]))] if points or changes else []
        yield Section("regions", say("regions.title"), [*opening, *blocks], points)


def of_groupings(subject: Subject) -> Iterator[Section]:
    language = subject.language
    for peers in places.groupings(subject):
        blocks, points = _compared(subject, peers)
        if blocks:
            title = language.say("regions.grouping", name=language.grouping(peers.grouping))
            opening = Paragraph(" ".join([language.say("regions.of_grouping"), *points]))
            yield Section("groupings", title, [opening, *blocks], points)


def _compared(subject: Subject, peers: Peers) -> tuple[list[Block], list[str]]:
    charts: list[Block] = []
    points: list[str] = []
    mapped = []
    many = len(peers.names) > region_charts.MOST_LISTED
    for measure in ("", *subject.measures) if peers.names else ():
        expectancies = subject.expectancies(measure)
        results = subject.read_any_period(
            "evsi" if measure else "life_expectancy",
            region=[peers.whole, *peers.names],
            measure=measure,
            age=subject.ages(expectancies)[:1] or None,
            year=(expectancies.known.distinct("year")[-2:] or None) if many else None,
        )
        of_peers = [r for r in results if r.region in peers.names and not subject.ended_by(r.year)]
        parts = _latest_comparison(subject, Results(of_peers))
        if not parts:
            continue
        ever, first = set(results.distinct("region")), parts.rows[0]
        names = {code: name for code, name in peers.names.items() if code in ever}
        whole = results.where(
            region=peers.whole, year=first.year, year_from=first.year_from, age=first.age
        )
        if not measure:
            points += _point(subject, parts, whole, peers)
        charts += region_charts.ranking(subject, parts, whole, names)
        mapped.append(parts)
    return [*region_charts.mapped(subject, mapped[:2], peers), *charts], points


def _latest_comparison(subject: Subject, parts: Results) -> Results:
    """The last period with two regions to compare, the report's own among them if it can be."""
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


def _point(subject: Subject, parts: Results, whole: Results, peers: Peers) -> Iterator[str]:
    language, words, sex = subject.language, subject.words, parts.together[0]
    rows = sorted(parts.where(sex=sex).known, key=lambda row: row.value)
    when = {"period": parts.period, "age": words.age(rows[0].age), "who": words.who(sex)}
    here = parts.where(sex=sex, region=subject.region).point()
    reference = whole.where(sex=sex).point()
    if here.known and reference.known:
        sentence = language.say(
            "regions.against",
            value=language.years(here.value),
            reference=language.years(reference.value),
            parent=words.region(peers.whole),
            **when,
        )
        yield subject.qualified(sentence, parts.period, [here, reference])
    elif len(rows) > 1:
        sentence = language.say(
            "regions.spread" if len(rows) == len(peers.names) else "regions.partial",
            low=language.years(rows[0].value),
            lowest=peers.names[rows[0].region],
            high=language.years(rows[-1].value),
            highest=peers.names[rows[-1].region],
            **when,
        )
        yield subject.qualified(sentence, parts.period, [rows[0].point(), rows[-1].point()])
