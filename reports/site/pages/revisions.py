"""What has changed in the main figures since the release before, and what brought it about."""

from dataclasses import dataclass
from typing import NamedTuple

from registry.analysis.snapshot import Snapshot
from registry.store import journal
from reports import provenance
from reports.content import Point, Row, Table
from reports.results import BLANK, Period
from reports.site import figures
from reports.site.edition import Edition
from reports.site.profiles import Profiles
from reports.site.topics import Topic

MOST_ROWS = 50


class Revised(NamedTuple):
    topic: Topic
    region: str
    sex: str
    period: Period
    before: Point
    now: Point  # blank if it is withdrawn

    @property
    def size(self) -> float:
        """The relative change, so that years and rates can be put in one order."""
        return abs(self.now.value / self.before.value - 1) if self.before.value else 1


@dataclass(frozen=True)
class Revisions:
    before: Snapshot
    added: int
    revised: list[Revised]  # the largest first
    withdrawn: list[Revised]


def since_last_release(profiles: Profiles) -> Revisions | None:
    """The revisions as printed, except to what is now withheld; None with no earlier release."""
    if (before := provenance.release_before(profiles.snap)) is None:
        return None
    topics, regions = profiles.main_topics, profiles.regions
    then, added, revised, withdrawn = figures.read(before, topics), 0, [], []
    for topic in topics:
        old, new = then.points(topic, regions), profiles.figures.points(topic, regions)
        fresh, changed, gone = provenance.compared(old, new, profiles.digits[topic])
        added += len(fresh)
        revised += [Revised(topic, *key, old[key], new[key]) for key in changed]
        lost = (Revised(topic, *key, old[key], new.get(key, BLANK)) for key in gone)
        withdrawn += [each for each in lost if not each.now.confidential]
    return Revisions(before, added, sorted(revised, key=lambda each: -each.size), withdrawn)


def write(edition: Edition, found: Revisions | None) -> None:
    snap, say, count = edition.profiles.snap, edition.say, edition.labels.count
    releases: list[Row] = [
        [name, edition.language.date(journal.made_at(snap.connection, at).date())]
        for name, at in reversed(journal.releases(snap.connection).items())
        if at < snap.revision or name == snap.release or (at == snap.revision and not snap.as_of)
    ]
    paragraphs, table, download = [say("changes.first")], None, ""
    if found:
        summary = say(
            "changes.summary",
            release=found.before.release,
            new=count(found.added),
            revised=count(len(found.revised)),
            withdrawn=count(len(found.withdrawn)),
        )
        paragraphs = [summary, *provenance.changes_since(edition.language, found.before, snap)]
    if found and (changed := [*found.revised, *found.withdrawn]):
        table, download = _table(edition, changed), _download(edition, changed)
    edition.page(
        "revisions",
        "revisions.html",
        say("nav.revisions"),
        paragraphs=paragraphs,
        changes=table,
        download=download,
        releases=Table(
            say("changes.releases"), [say("exports.release"), say("exports.vintage")], releases
        ),
    )


def _table(edition: Edition, changed: list[Revised]) -> Table:
    labels, say = edition.labels, edition.say
    rows: list[Row] = [
        [
            labels.title(each.topic),
            labels.area[each.region],
            labels.words.sex(each.sex),
            str(each.period),
            *(edition.cell(each.topic, p)._replace(interval="") for p in (each.before, each.now)),
        ]
        for each in changed[:MOST_ROWS]
    ]
    header = edition.language.each("words", "indicator region sex period")
    header += edition.language.each("revisions", "before after")
    note = say("revisions.largest", count=MOST_ROWS) if len(changed) > MOST_ROWS else ""
    return Table(say("changes.caption"), header, rows, note)


def _download(edition: Edition, changed: list[Revised]) -> str:
    downloads = edition.downloads
    rows = (
        downloads.figure(*each[:4], each.now)
        + ","
        + downloads.numbers(each.topic, each.before.value)
        for each in changed
    )
    return downloads.save("data/revisions.csv", edition.say("changes.caption"), "revisions", rows)
