"""The methods, settings, sources and flags behind the sections that a report has."""

from collections.abc import Iterator, Sequence

from registry.domain.kinds import KINDS
from registry.estimates.family import Family
from reports import provenance
from reports.content import Block, Paragraph, Section
from reports.language import EVERY_FLAG, runs
from reports.results import Period
from reports.sections.subject import Subject
from reports.tables import Row, Table

# Groups of settings that have no effect without one kind of input.
NEEDS = {"life_table": "deaths", "survey": "survey"}


def section(
    subject: Subject, latest: Table, sections: Sequence[Section], families: Sequence[Family]
) -> Section:
    loads = subject.ask(provenance.behind, subject.region, subject.neighbours.whole)
    files = provenance.loads(subject.snap, loads or ())
    files = files.sort_values("kind", key=lambda kinds: kinds.map(list(KINDS).index), kind="stable")
    texts = [*(_of_family(subject, each) for each in families), *_of_analyses(subject, sections)]
    idle = tuple(f"{group}." for group, kind in NEEDS.items() if kind not in set(files.kind))
    blocks: list[Block] = [
        *map(Paragraph, [*texts, provenance.disclosure(subject.language, subject.snap)]),
        provenance.settings_table(subject.language, subject.snap, families, idle),
        provenance.files_table(subject.language, subject.say("methods.sources"), files),
        _flags(subject, latest, sections),
    ]
    return Section("methods", subject.say("methods.title"), blocks)


def _of_family(subject: Subject, family: Family) -> str:
    """The family's method, or a note that the life tables were published and not built here."""
    texts = [subject.language.typeset(family.method)]
    if "life_expectancy" in family.codes:
        published = ["published_table" in row.flags for row in subject.expectancies()]
        if all(published):
            texts = []
        if any(published):
            texts.append(subject.say("methods.published"))
    return " ".join(texts)


def _of_analyses(subject: Subject, sections: Sequence[Section]) -> Iterator[str]:
    """The methods of the verdicts and decompositions shown, which belong to no family."""
    topics = {each.topic for each in sections}
    if "verdict" in topics:
        yield subject.say("methods.verdict")
    if "change" in topics:
        yield subject.say("methods.change_evsi" if subject.measures else "methods.change")


def _flags(subject: Subject, latest: Table, sections: Sequence[Section]) -> Table:
    """A table of the flags in the report, and of the sections that have each."""
    say = subject.say
    places = [[latest], *(list(each.tables()) for each in sections)]
    found = [{f for table in tables for c in table.cells for f in c.flags} for tables in places]
    rows: list[Row] = []
    for flag in EVERY_FLAG:
        where = [say("report.main_points")] if flag in found[0] else []
        numbers = (number for number, flags in enumerate(found) if number and flag in flags)
        where += [str(Period(*run)) for run in runs(numbers)]
        if where:
            rows.append([subject.language.flag(flag), ", ".join(where)])
    return Table(say("methods.flags"), [say("methods.meaning"), say("methods.applies")], rows)
