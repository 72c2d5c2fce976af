"""A region's parts against it or, if it has none, the region among its neighbours."""

import unicodedata
from collections.abc import Iterator

from reports.content import Block, Panel, Paragraph, Section, Series
from reports.exhibits import figure, same_scale
from reports.sections import rankings
from reports.sections.results import Results
from reports.sections.subject import Subject

MANY = 40  # regions, beyond which one ranking of both sexes replaces the two by sex


def compared_within(subject: Subject) -> str:
    tree = subject.snap.known.region_tree
    if subject.region in tree.children:
        return subject.region
    return tree.parents.get(subject.region, subject.region)


def sections(subject: Subject) -> Iterator[Section]:
    words, say, parent = subject.words, subject.language.say, compared_within(subject)
    members = subject.snap.known.region_tree.children.get(parent, [])
    members = sorted(members, key=lambda code: _alphabetical(words.region(code)))
    blocks: list[Block] = []
    points: list[str] = []
    for measure in ("", *subject.measures):
        results = subject.read(
            "evsi" if measure else "life_expectancy",
            region=[parent, *members],
            measure=measure,
            age=subject.ages(subject.expectancies(measure))[:1],
        )
        parts = _latest_comparison(subject, Results([r for r in results if r.region != parent]))
        if not parts:
            continue
        ever = results.distinct("region")
        names = {code: words.region(code) for code in members if code in ever}
        whole = results.where(region=parent, year=parts.rows[0].year)
        sexes = parts.together if len(members) > MANY else parts.apart
        panels = [
            Panel(
                "ranking",
                words.sex(sex),
                [Series("", rankings.ranked(parts.where(sex=sex), "region", names), sex)],
                reference=whole.where(sex=sex).point().value,
                highlight=list(names).index(subject.region) if subject.region in names else None,
            )
            for sex in sexes
        ]
        if not measure:
            points += _point(subject, parts, whole, len(members))
            blocks += map(Paragraph, points)
        wholes = words.years_by_sex({sex: whole.where(sex=sex).point() for sex in sexes})
        age = words.age(parts.rows[0].age)
        blocks += figure(
            subject.language,
            say(
                "regions.evsi" if measure else "regions.life",
                age=age,
                measure=words.measure(measure),
            ),
            say("words.years_in", period=parts.period),
            say("words.region"),
            same_scale(panels),
            note=wholes and say("regions.reference", parent=words.region(parent), values=wholes),
        )
    if blocks:
        yield Section("regions", say("regions.title"), blocks, points)


def _latest_comparison(subject: Subject, parts: Results) -> Results:
    """The last period with two regions to compare, the report's own among them if it can be."""
    years = parts.known.where(region=subject.region).distinct("year")
    for year in reversed(years or parts.distinct("year")):
        if len((own := parts.where(year=year)).known.distinct("region")) > 1:
            return own
    return Results([])


def _alphabetical(name: str) -> str:
    letters = unicodedata.normalize("NFD", name.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _point(subject: Subject, parts: Results, whole: Results, count: int) -> Iterator[str]:
    language, words, sex = subject.language, subject.words, parts.together[0]
    rows = sorted(parts.where(sex=sex).known, key=lambda row: row.value)
    when = {"period": parts.period, "age": words.age(rows[0].age), "who": words.who(sex)}
    own = parts.where(sex=sex, region=subject.region).point()
    reference = whole.where(sex=sex).point()
    if own.known and reference.known:
        sentence = language.say(
            "regions.against",
            value=language.years(own.value),
            reference=language.years(reference.value),
            parent=words.region(whole.rows[0].region),
            **when,
        )
        yield subject.qualified(sentence, parts.period, [own, reference])
    elif len(rows) > 1:
        sentence = language.say(
            "regions.spread" if len(rows) == count else "regions.partial",
            low=language.years(rows[0].value),
            lowest=words.region(rows[0].region),
            high=language.years(rows[-1].value),
            highest=words.region(rows[-1].region),
            **when,
        )
        yield subject.qualified(sentence, parts.period, [rows[0].point(), rows[-1].point()])
