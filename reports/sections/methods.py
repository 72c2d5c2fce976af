"""The methods, settings, sources and flags behind the sections that a report has."""

from collections.abc import Iterator, Sequence

from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.indicators.catalogue import family_of
from registry.store import journal, schema, versions
from reports.content import Block, Paragraph, Row, Section, Table
from reports.sections.regions import compared_within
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
    blocks += [_settings(subject, topics), _sources(subject), *_flags(subject, latest, sections)]
    return Section("methods", say("methods.title"), blocks)


def _settings(subject: Subject, topics: list[str]) -> Table:
    say = subject.language.say
    used = {key for topic in topics for code in TOPICS[topic] for key in family_of(code).settings}
    used |= {"life_table.periods", "disclosure.min_count"}
    rows: list[Row] = [
        [subject.language.phrases.get(f"settings.{key}", key), key, setting_text(value)]
        for key, value in subject.snap.settings.by_key().items()
        if key in used
    ]
    header = [say(f"methods.{key}") for key in ("setting", "key", "value")]
    return Table(say("methods.settings"), header, rows)


def setting_text(value: object) -> str:
    """As it would be typed to set it."""
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _sources(subject: Subject) -> Table:
    """The files that hold a standing fact of any region that the report shows."""
    snap, language, say = subject.snap, subject.language, subject.language.say
    own = schema.slices.c
    standing = versions.slices(snap.as_of).with_only_columns(own.load_id).distinct()
    regions = snap.known.region_tree.family(compared_within(subject))
    ids = set(snap.connection.scalars(standing.where(own.region.in_(regions))))
    loads = [load for load in journal.loads(snap.connection).itertuples() if load.load_id in ids]
    rows: list[Row] = [
        [
            say(f"kinds.{load.kind}"),
            language.pair(load.source, load.file_name) if load.source else load.file_name,
            language.date(load.loaded_at.date()),
            load.sha256[:12],
        ]
        for load in sorted(loads, key=lambda load: list(KINDS).index(load.kind))
    ]
    header = [say(f"methods.{key}") for key in ("data", "source", "loaded", "checksum")]
    return Table(say("methods.sources"), header, rows)


def _flags(subject: Subject, latest: Table, sections: Sequence[Section]) -> Iterator[Table]:
    say = subject.language.say
    places = {say("methods.first_page"): [latest]}
    places |= {str(number): list(each.tables()) for number, each in enumerate(sections, 1)}
    found = {
        place: {flag for table in tables for each in table.cells for flag in each.flags}
        for place, tables in places.items()
    }
    rows: list[Row] = [
        [subject.language.flag(flag), ", ".join(where)]
        for flag in (str(each.name).lower() for each in Flag)
        if (where := [place for place, flags in found.items() if flag in flags])
    ]
    if rows:
        yield Table(say("methods.flags"), [say("methods.meaning"), say("methods.applies")], rows)
