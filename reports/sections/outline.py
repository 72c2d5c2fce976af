"""The sections in their order. Each module yields none where it has no data."""

from reports.content import Section, Table
from reports.sections import (
    causes,
    change,
    gaps,
    health,
    hospital,
    methods,
    morbidity,
    panel,
    regions,
    revisions,
    trends,
    verdict,
)
from reports.sections.subject import Subject

ORDER = (
    trends,
    health,
    verdict,
    change,
    regions,
    gaps,
    causes,
    hospital,
    morbidity,
    panel,
    revisions,
)


def compose(subject: Subject, latest: Table) -> list[Section]:
    found = [section for module in ORDER for section in module.sections(subject)]
    return [*found, methods.section(subject, latest, found)]
