"""The methods, settings, sources and flags behind the sections that a report has."""

from collections.abc import Iterator, Sequence

from registry.domain.flags import Flag
from registry.indicators.catalogue import family_of
from reports.content import Block, Paragraph, Row, Section, Table
from reports.language import period, runs
from reports.sections import sources
from reports.sections.subject import Subject

# The topics that have a method, and indicators that stand for the settings that each depends on.
TOPICS = {
    "life": ("life_expectancy",),
    "published": (),
    "health": ("evsi",),
    "verdict": (),
    "change": (),
    "causes": ("life_expectancy_gain",),
    "hospital": ("hospital_days",),
    "morbidity": (),
    "panel": ("state_death_rate", "evsi_period"),
}
# Groups of settings that have no effect without one kind of input.
NEEDS = {"life_table": "deaths", "survey": "survey"}


def section(subject: Subject, latest: Table, sections: Sequence[Section]) -> Section:
    say, files = subject.language.say, sources.loads(subject, subject.snap)
    used = {each.topic for each in sections}
    used |= {
        "published" if "published_table" in r.flags else "life" for r in subject.expectancies()
    }
    topics = [topic for topic in TOPICS if topic in used]
    blocks: list[Block] = [Paragraph(_method(subject, topic)) for topic in topics]
    closing = say("methods.rounding")
    if (count := subject.snap.settings.min_count) > 1:
        closing += " " + say("methods.disclosure", count=count)
    blocks += [
        Paragraph(closing),
        _settings(subject, topics, set(files.kind)),
        sources.table(subject.language, files),
        *_flags(subject, latest, sections),
    ]
    return Section("methods", say("methods.title"), blocks)


def _method(subject: Subject, topic: str) -> str:
    """It says nothing of an EVSI, or of an interval, that the report does not have."""
    evsi = (row for measure in subject.measures for row in subject.expectancies(measure))
    keys = [topic]
    if topic == "health" and any(row.ci_low < row.ci_high for row in evsi):
        keys.append("health_interval")
    if topic in ("change", "causes") and subject.measures:
        keys.append(f"{topic}_evsi")
    return " ".join(subject.language.say(f"methods.{key}") for key in keys)


def _settings(subject: Subject, topics: list[str], kinds: set[str]) -> Table:
    say = subject.language.say
    used = {key for topic in topics for code in TOPICS[topic] for key in family_of(code).settings}
    used |= {"life_table.periods", "disclosure.min_count"}
    idle = tuple(f"{group}." for group, kind in NEEDS.items() if kind not in kinds)
    rows: list[Row] = [
        [subject.language.phrases.get(f"settings.{key}", key), key, _as_typed(value)]
        for key, value in subject.snap.settings.by_key().items()
        if key in used and not key.startswith(idle)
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
        where = [say("report.main_points")] if flag in found[0] else []
        numbers = (number for number, flags in enumerate(found) if number and flag in flags)
        where += [period(*run) for run in runs(numbers)]
        if where:
            rows.append([subject.language.flag(flag), ", ".join(where)])
    if rows:
        yield Table(say("methods.flags"), [say("methods.meaning"), say("methods.applies")], rows)
