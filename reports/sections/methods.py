"""The methods, settings, sources and flags behind the sections that a report has."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from registry.domain.flags import Flag
from registry.indicators.catalogue import family_of
from reports.content import Block, Paragraph, Row, Section, Table
from reports.language import period
from reports.sections import sources
from reports.sections.subject import Subject

# The topics that have a method, and indicators that stand for the settings that each depends on.
TOPICS = {
    "life": ("life_expectancy",),
    "health": ("evsi",),
    "verdict": (),
    "change": (),
    "causes": ("life_expectancy_gain",),
    "hospital": ("hospital_days",),
    "morbidity": (),
    "panel": ("state_death_rate", "evsi_period"),
}


def section(subject: Subject, latest: Table, sections: Sequence[Section]) -> Section:
    say = subject.language.say
    used = {each.topic for each in sections} | ({"life"} if latest.rows else set())
    topics = [topic for topic in TOPICS if topic in used]
    blocks: list[Block] = [Paragraph(say(f"methods.{topic}")) for topic in topics]
    if (count := subject.snap.settings.min_count) > 1:
        blocks.append(Paragraph(say("methods.disclosure", count=count)))
    blocks += [
        _settings(subject, topics),
        sources.table(subject),
        *_flags(subject, latest, sections),
    ]
    return Section("methods", say("methods.title"), blocks)


def _settings(subject: Subject, topics: list[str]) -> Table:
    say = subject.language.say
    used = {key for topic in topics for code in TOPICS[topic] for key in family_of(code).settings}
    used |= {"life_table.periods", "disclosure.min_count"}
    rows: list[Row] = [
        [subject.language.phrases.get(f"settings.{key}", key), key, _as_typed(value)]
        for key, value in subject.snap.settings.by_key().items()
        if key in used
    ]
    header = [say(f"methods.{key}") for key in ("setting", "key", "value")]
    return Table(say("methods.settings"), header, rows)


def _as_typed(value: object) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _flags(subject: Subject, latest: Table, sections: Sequence[Section]) -> Iterator[Table]:
    say = subject.language.say
    places = [[latest], *(list(each.tables()) for each in sections)]
    found = [
        {f for table in tables for each in table.cells for f in each.flags} for tables in places
    ]
    rows: list[Row] = []
    for flag in (str(each.name).lower() for each in Flag):
        where = [say("report.main_points")] * (flag in found[0])
        where += _runs([number for number, flags in enumerate(found) if number and flag in flags])
        if where:
            rows.append([subject.language.flag(flag), ", ".join(where)])
    if rows:
        yield Table(say("methods.flags"), [say("methods.meaning"), say("methods.applies")], rows)


def _runs(numbers: list[int]) -> Iterator[str]:
    """1, 2, 3, 5 as 1–3 and 5."""
    for _, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield period(run[0], run[-1])
