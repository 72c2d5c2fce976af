"""What has changed in some figures since the release before, and what brought it about."""

from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from registry.analysis.snapshot import Snapshot
from registry.store import journal
from reports import provenance
from reports.language import Language
from reports.results import BLANK, Period, Point, Topic

MOST_NAMED = 21  # files in a sentence
Key = tuple[Topic, str, str, Period]  # with the region and the sex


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

    def shows(self, digits: int) -> bool:
        """Whether the two figures differ when printed with so many decimals."""
        return round(self.before.value, digits) != round(self.now.value, digits)


class Revisions:
    """The figures of `new` that were added, revised as printed, or withdrawn."""

    def __init__(
        self, old: Mapping[Key, Point], new: Mapping[Key, Point], digits: Mapping[Topic, int]
    ) -> None:
        pairs = [Revised(*key, was, new.get(key, BLANK)) for key, was in old.items() if was.known]
        withdrawn = [each for each in pairs if not each.now.known]
        revised = [each for each in pairs if each.now.known and each.shows(digits[each.topic])]
        added = sum(now.known and not old.get(key, BLANK).known for key, now in new.items())
        self.counts = {"new": added, "revised": len(revised), "withdrawn": len(withdrawn)}
        # The largest first. A figure that is now withheld is not printed again.
        self.listed = sorted(revised, key=lambda each: -each.size)
        self.listed += [each for each in withdrawn if not each.now.confidential]

    def summary(self, language: Language, phrase: str, before: Snapshot) -> str:
        counts = {name: language.number(count, 0) for name, count in self.counts.items()}
        return language.say(phrase, release=before.release, **counts)


def release_before(snap: Snapshot) -> Snapshot | None:
    """The registry at its last earlier release; None if there was none."""
    earlier = [name for name, at in journal.releases(snap.connection).items() if at < snap.revision]
    return snap.at(earlier[-1]) if earlier else None


def reasons(
    language: Language, before: Snapshot, now: Snapshot, among: Collection[int] | None = None
) -> Iterator[str]:
    """Sentences on the files loaded and withdrawn, `among` some loads, and the settings changed."""
    old, new = provenance.standing(before), provenance.standing(now)
    for phrase, ids in (("files", new - old), ("reverted", old - new)):
        files = provenance.loads(now, ids if among is None else ids.intersection(among))
        if names := list(files.file_name.unique()):
            yield language.say(f"revisions.{phrase}", files=language.some(names, MOST_NAMED))
    was = before.settings.by_key()
    if changed := [key for key, value in now.settings.by_key().items() if value != was[key]]:
        yield language.say("revisions.settings", settings=language.listing(changed))
