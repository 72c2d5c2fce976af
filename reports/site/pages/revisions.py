"""The page of revisions since the release before."""

from collections.abc import Sequence

from registry.analysis.snapshot import Snapshot
from registry.store import journal
from reports import revisions
from reports.revisions import Revised, Revisions
from reports.site.edition import Edition
from reports.site.figures import Figures
from reports.tables import Row, Table

MOST_ROWS = 50


def write(editions: Sequence[Edition]) -> None:
    profiles, found = editions[0].profiles, None
    if before := revisions.release_before(profiles.snap):
        topics, regions = profiles.main_topics, profiles.regions
        old = Figures(before, topics).points(topics, regions)
        found = Revisions(old, profiles.figures.points(topics, regions), profiles.digits)
    for edition in editions:
        _write(edition, before, found)


def _write(edition: Edition, before: Snapshot | None, found: Revisions | None) -> None:
    snap, language, say = edition.profiles.snap, edition.language, edition.say
    releases: list[Row] = [
        [name, language.date(journal.made_at(snap.connection, at).date())]
        for name, at in reversed(journal.releases(snap.connection).items())
        if at < snap.revision or name == snap.release or (at == snap.revision and not snap.as_of)
    ]
    header = language.each("exports", "release vintage")
    paragraphs, listed = [say("changes.first")], found.listed if found else []
    if before and found:
        summary = found.summary(language, "changes.summary", before)
        paragraphs = [summary, *revisions.reasons(language, before, snap)]
    edition.page(
        "revisions",
        "revisions.html",
        say("nav.revisions"),
        paragraphs=paragraphs,
        changes=_table(edition, listed) if listed else None,
        download=_download(edition, listed) if listed else "",
        releases=Table(say("changes.releases"), header, releases),
    )


def _table(edition: Edition, changed: list[Revised]) -> Table:
    rows: list[Row] = [
        [
            edition.labels.title(each.topic),
            edition.labels.area[each.region],
            edition.labels.sex(each.sex),
            str(each.period),
            *(edition.cell(each.topic, p).without_interval for p in (each.before, each.now)),
        ]
        for each in changed[:MOST_ROWS]
    ]
    header = edition.language.each("words", "indicator region sex period")
    header += edition.language.each("revisions", "before after")
    note = edition.say("revisions.largest", count=MOST_ROWS) if len(changed) > MOST_ROWS else ""
    return Table(edition.say("changes.caption"), header, rows, note)


def _download(edition: Edition, changed: list[Revised]) -> str:
    downloads = edition.downloads
    rows = (
        f"{downloads.figure(topic, region, sex, when, now)},{downloads.numbers(topic, old.value)}"
        for topic, region, sex, when, old, now in changed
    )
    return downloads.save("data/revisions.csv", edition.say("changes.caption"), "revisions", rows)
