"""ICD codes that nothing later tells apart are counted as one, which keeps the counts few."""

from registry.domain import avoidable, icd
from registry.domain.classifications import Classifications
from registry.intake.bands.icd_groups import EXTERNAL, NATURE

_KEPT_APART = 200  # the first codes of a file, so that a short list is reported as it is


class AlikeCodes:
    def __init__(self, classifications: Classifications) -> None:
        self.declared = classifications.causes
        self.ranges = list(classifications.ranges("icd10").values())
        self.axes = [icd.ranges(axis["icd10"], "icd10") for axis in (NATURE, EXTERNAL)]
        self.first: dict[tuple[object, ...], str] = {}
        self.seen = 0

    def standing_for(self, code: str) -> str:
        """The first code met that has the same causes, and is as avoidable."""
        span = icd.parse(code, "icd10")
        single = span and len(span) <= icd.CATEGORY["icd10"] and not icd.parse(code, "icd9")
        if not (span and single) or code in self.declared:
            return code
        overlaps = [len(span & codes) / len(span) for codes in (*self.ranges, *self.axes)]
        if 1 not in overlaps[: len(self.ranges)]:  # no cause holds it, and a refusal will name it
            return code
        self.seen += 1
        first = self.first.setdefault((*overlaps, avoidable.shares(span)), code)
        return first if self.seen > _KEPT_APART else code
