"""Which of a file's ICD codes and ranges add up to each declared cause.

A cause takes the widest codes that lie inside its own ranges, so that a chapter and a part of that
chapter never meet in one sum.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from registry.domain import icd
from registry.domain.classifications import Classifications

_ONE_CODE_RANGE = re.compile(r"(\w+) ?[-–] ?\1")  # C50-C50 heads C50.0 to C50.9
_NEARLY = 0.9  # publishers end a chapter at its last code in use: E00-E88 for E00-E90
_MANY_RANGES = 12  # a file with more is a publisher's list of causes, not one of single codes
NATURE = {"icd10": "S00-T98", "icd9": "800-999", "icd11": "NA00-NF2Z"}  # of an injury
EXTERNAL = {"icd10": "V00-Y99", "icd9": "E000-E999", "icd11": "PA00-PL2Z"}  # its cause


def union(spans: Iterable[icd.Codes]) -> icd.Codes:
    return frozenset().union(*spans)


@dataclass(frozen=True)
class Grouping:
    spans: dict[str, icd.Codes]  # of each code in the file
    system: str
    classifications: Classifications
    complete: bool

    @cached_property
    def ranges(self) -> dict[str, icd.Codes]:
        return self.classifications.ranges(self.system)

    @cached_property
    def wide(self) -> dict[str, icd.Codes]:
        """Ranges and named causes, as against single codes."""
        most = icd.CATEGORY[self.system]
        return {
            c: s
            for c, s in self.spans.items()
            if len(s) > most or c in self.ranges or _ONE_CODE_RANGE.fullmatch(c)
        }

    @cached_property
    def is_short_list(self) -> bool:
        """Its single codes are causes that the publisher singled out, not all that had a death."""
        ranges = len(self.wide.keys() - self.ranges.keys())
        return ranges > _MANY_RANGES and 4 * ranges > len(self.spans)

    @cached_property
    def containers(self) -> dict[str, set[str]]:
        """For each code, the wider ones of the file that count it already."""
        return {
            code: {c for c, wide in self.wide.items() if c != code and self._inside(code, c, wide)}
            for code in self.spans
        }

    def _inside(self, code: str, other: str, wide: icd.Codes) -> bool:
        if code in self.ranges and other in self.ranges:
            return other in self.classifications.cause_tree.ancestors(code)
        span = self.spans[code]
        return span < wide or (span == wide and (other in self.ranges or code not in self.wide))

    @cached_property
    def members(self) -> dict[str, list[str]]:
        """The codes to add up for each cause that the file gives, and that is not derived."""
        found = {}
        for cause, codes in self.ranges.items():
            inside = {code for code, span in self.spans.items() if span <= codes}
            widest = sorted(code for code in inside if not self.containers[code] & inside)
            if cause in self.spans:
                found[cause] = [cause]
            elif widest and self._give_all_of(cause, widest):
                found[cause] = widest
        return {cause: codes for cause, codes in found.items() if not self._derived(cause, found)}

    def _give_all_of(self, cause: str, codes: list[str]) -> bool:
        """Whether the codes give the whole cause: all its ranges, or a part whose rest is 0."""
        whole, covered = self.ranges[cause], union(self.spans[code] for code in codes)
        if any(span & whole and not span <= whole for span in self.wide.values()):
            return covered == whole or (len(codes) == 1 and self.nearly_fills(covered, whole))
        singles = not (self.is_short_list or any(code in self.wide for code in codes))
        return self.complete or singles or self.nearly_fills(covered, whole)

    def nearly_fills(self, covered: icd.Codes, whole: icd.Codes) -> bool:
        """Whether the codes are nearly all of a cause. For injuries, either list will do."""
        injuries = icd.ranges(NATURE[self.system], self.system)
        axis = whole & injuries if covered <= injuries else whole - injuries
        return len(covered & axis) >= _NEARLY * len(axis)

    def _derived(self, cause: str, found: dict[str, list[str]]) -> bool:
        """Whether the registry will find this cause as the sum of its children."""
        children = self.classifications.cause_tree.children.get(cause, [])
        below = {code for child in children for code in found.get(child, [])}
        if self.complete and cause in self.classifications.partly_divided:
            return False
        return below.issuperset(found[cause])

    @cached_property
    def unplaced(self) -> list[str]:
        placed = {code for codes in self.members.values() for code in codes}
        return [code for code in self.spans if code not in placed]

    def strays(self) -> list[str]:
        """Single codes that lie outside every cause, and every wider range of the file."""
        singles = (c for c in self.unplaced if c not in self.wide and not self.containers[c])
        ranges = self.ranges.values()
        return [c for c in singles if ranges and not any(self.spans[c] <= each for each in ranges)]

    def thinly_given(self) -> list[str]:
        """Causes for which the file has only some of the codes."""
        return [
            cause
            for cause, codes in self.members.items()
            if not self.nearly_fills(union(self.spans[code] for code in codes), self.ranges[cause])
        ]

    def subtotals(self) -> list[str]:
        """Ranges that no cause holds, and whose parts the file also gives for declared causes."""
        placed = [self.spans[code] for codes in self.members.values() for code in codes]
        return [
            code
            for code in self.unplaced
            if code in self.wide
            and (parts := [span for span in placed if span <= self.wide[code]])
            and self.nearly_fills(union(parts), self.wide[code])
        ]

    def counted_twice(self) -> tuple[str, str] | None:
        """Two ranges that share deaths, and that a cause or the all-cause total would add up."""
        sums = list(self.members.values())
        if self.complete:
            outermost = [code for code in self.unplaced if not self.containers[code]]
            placed = {code for codes in sums for code in codes}
            sums.append(
                [*outermost, *(code for code in placed if not self.containers[code] & placed)]
            )
        for codes in sums:
            ranges = sorted(code for code in codes if code in self.wide)
            for first, second in combinations(ranges, 2):
                if self.spans[first] & self.spans[second]:
                    return first, second
            for code in codes:
                if holders := self.containers[code].intersection(ranges):
                    return min(holders), code
        return None
