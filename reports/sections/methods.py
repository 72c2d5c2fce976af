"""The methods, settings, sources and flags behind the sections that a report has."""

from collections.abc import Iterator, Sequence

from registry.domain.flags import Flag
from registry.domain.kinds import KINDS
from registry.estimates.family import Family
from reports import provenance
from reports.content import Block, Paragraph, Row, Section, Table
from reports.language import period, runs
from reports.sections.subject import Subject

# Groups of settings that have no effect without one kind of input.
NEEDS = {"life_table": "deaths", "survey": "survey"}


def section(
    subject: Subject, latest: Table, sections: Sequence[Section], families: Sequence[Family]
) -> Section:
    say, files = subject.language.say, provenance.loads(subject.snap, subject.loads(subject.snap))
    files = files.sort_values("kind", key=lambda kinds: kinds.map(list(KINDS).index), kind="stable")
    texts = [
        *(_of_family(subject, family) for family in families),
        *_of_analyses(subject, sections),
    ]
    closing = say("methods.rounding")
    if (count := subject.snap.settings.min_count) > 1:
        closing += " " + say("methods.disclosure", count=count)
    blocks: list[Block] = [
        *map(Paragraph, [*texts, closing]),
        _settings(subject, families, set(files.kind)),
        provenance.files_table(subject.language, say("methods.sources"), files),
        *_flags(subject, latest, sections),
    ]
    return Section("methods", say("methods.title"), blocks)


def _of_family(subject: Subject, family: Family) -> str:
    """The family's method, or a note that the life tables were published and not built here."""
    language, texts = subject.language, [subject.language.typeset(family.method)]
    if "life_expectancy" in family.codes:
        published = ["published_table" in row.flags for row in subject.expectancies()]
        if all(published):
            texts = []
        if any(published):
            texts.append(language.say("methods.published"))
    return " ".join(texts)


def _of_analyses(subject: Subject, sections: Sequence[Section]) -> Iterator[str]:
    """The methods of the verdicts and decompositions shown, which belong to no family."""
    say, topics = subject.language.say, {each.topic for each in sections}
    if "verdict" in topics:
        yield say("methods.verdict")
    if "change" in topics:
        yield say("methods.change_evsi" if subject.measures else "methods.change")


def _settings(subject: Subject, families: Sequence[Family], kinds: set[str]) -> Table:
    used = {"life_table.periods", *(key for family in families for key in family.settings)}
    idle = tuple(f"{group}." for group, kind in NEEDS.items() if kind not in kinds)
    keys = [key for key in used if not key.startswith(idle)]
    return provenance.settings_table(subject.language, subject.snap, keys)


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
