"""Regions, causes and measures: the codes that facts carry, and how they relate."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from registry.domain import icd, standards, subgroups
from registry.domain.areas import Area, Membership
from registry.domain.findings import ANY_KIND, Finding, Shown
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, FACT_KINDS
from registry.domain.standards import Standard
from registry.domain.subgroups import Subgroup

_OF_AN_AREA = ("parent", "first_year", "last_year", "whole", "merged_into", "split_from")


@dataclass(frozen=True)
class Tree:
    """Codes under their parents. A code that it does not know is a root with no children."""

    parents: Mapping[str, str]

    @cached_property
    def children(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for child, parent in sorted(self.parents.items()):
            found.setdefault(parent, []).append(child)
        return found

    def parent_or_self(self, code: str) -> str:
        return self.parents.get(code, code)

    def ancestors(self, code: str) -> list[str]:
        """The codes above it, nearest first. A loop of parents is followed once."""
        line: list[str] = []
        while (code := self.parents.get(code, "")) and code not in line:
            line.append(code)
        return line

    def family(self, code: str) -> list[str]:
        """The code and all its descendants."""
        return [code, *(d for child in self.children.get(code, []) for d in self.family(child))]

    def levels(self) -> list[dict[str, str]]:
        """Child-to-parent maps, deepest first."""
        depths: dict[int, dict[str, str]] = {}
        for child, parent in self.parents.items():
            depths.setdefault(len(self.ancestors(child)), {})[child] = parent
        return [depths[depth] for depth in sorted(depths, reverse=True)]

    def lineage(self, codes: Iterable[str], column: str) -> pd.DataFrame:
        """Each code (`column`) beside itself and each of its ancestors (`within`)."""
        pairs = [(code, above) for code in codes for above in (code, *self.ancestors(code))]
        return pd.DataFrame(pairs, columns=[column, "within"], dtype=str)


@dataclass(frozen=True)
class Entry:
    """A region, a cause, a measure or a state. An undeclared one was only met in a data file."""

    name: str = ""
    name_fr: str = ""
    declared: bool = False
    parent: str = ""
    icd10: str = ""
    icd9: str = ""
    icd11: str = ""
    unspecified: bool = False
    weight: float | None = None
    reversible: bool | None = None
    break_years: str = ""
    first_year: int | None = None
    last_year: int | None = None
    whole: bool | None = None
    merged_into: str = ""
    split_from: str = ""


@dataclass(frozen=True)
class Classifications:
    regions: Mapping[str, Entry] = field(default_factory=dict)
    causes: Mapping[str, Entry] = field(default_factory=dict)
    measures: Mapping[str, Entry] = field(default_factory=dict)
    states: Mapping[tuple[str, str], Entry] = field(default_factory=dict)
    standards: Mapping[str, Standard] = field(default_factory=dict)  # those that were loaded
    subgroups: Mapping[str, Subgroup] = field(default_factory=dict)
    memberships: Sequence[Membership] = ()
    findings: Sequence[Finding] = ()

    def entries(self, column: str) -> Mapping[str, Entry]:
        return {"region": self.regions, "cause": self.causes, "measure": self.measures}[column]

    @cached_property
    def region_tree(self) -> Tree:
        return Tree({code: entry.parent for code, entry in self.regions.items() if entry.parent})

    @cached_property
    def declared(self) -> "Classifications":
        """The classifications as they were loaded, without what the counts show."""
        return replace(self, findings=()) if self.findings else self

    def showing(self, findings: Iterable[Finding]) -> "Classifications":
        """The classifications with these findings in place of their own."""
        found = tuple(sorted(findings))
        if found == tuple(self.findings):
            return self
        return replace(self, findings=found) if found else self.declared

    @cached_property
    def geography(self) -> Geography:
        """The map that every kind of count shares."""
        return self._geography(self._bearing_on(ANY_KIND))

    def geography_of(self, kind: str) -> Geography:
        """The map for adding up one kind of count, which may be restated or fall short alone."""
        return self._geographies.get(kind, self.geography)

    @cached_property
    def _geographies(self) -> dict[str, Geography]:
        """The map of each kind of count that differs from the shared one."""
        by_kind = {kind: self._bearing_on(kind) for kind in FACT_KINDS}
        apart = {*by_kind.values()} - {self._bearing_on(ANY_KIND)}
        built = {found: self._geography(found) for found in apart}
        return {kind: built[found] for kind, found in by_kind.items() if found in apart}

    def _bearing_on(self, kind: str) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.bears_on(kind))

    def _geography(self, findings: Iterable[Finding]) -> Geography:
        areas = {
            code: Area(**{name: getattr(entry, name) for name in _OF_AN_AREA})
            for code, entry in self.regions.items()
            if entry.declared or entry.parent
        }
        for each in findings:
            areas[each.region] = areas.get(each.region, Area()).given(each)
        return Geography(areas, self.memberships)

    @property
    def shown(self) -> object:
        """All that the findings change. One more year that agrees with the others leaves it."""
        by_kind = [(self.geography_of(kind), self.incomplete_lists(kind)) for kind in FACT_KINDS]
        return self.geography, by_kind, self.partly_divided

    def incomplete_lists(self, kind: str) -> set[str]:
        """The regions where a list loaded as complete fell short of the all-cause total."""
        short = (each for each in self.findings if each.finding == Shown.CAUSES_SHORT)
        return {each.region for each in short if each.kind == kind and each.cause == ALL}

    def described(self, year: int) -> dict[str, str]:
        """All that each region's own figures of a year take from the regions and the findings."""
        shared = self.geography.described(year)
        found = dict(shared)
        for kind, geography in self._geographies.items():
            notes = geography.described(year)
            for region in self.incomplete_lists(kind):
                notes[region] = notes.get(region, "") + "causes"
            for region in notes.keys() | shared.keys():
                note = notes.get(region, "")
                if note != shared.get(region, ""):
                    found[region] = found.get(region, "") + kind + note
        return found

    @cached_property
    def cause_tree(self) -> Tree:
        return Tree({code: entry.parent for code, entry in self.causes.items() if entry.parent})

    @cached_property
    def unspecified(self) -> frozenset[str]:
        """The causes to share out, with their descendants."""
        marked = (code for code, entry in self.causes.items() if entry.unspecified)
        return frozenset(cause for code in marked for cause in self.cause_tree.family(code))

    def ranges(self, system: str) -> dict[str, icd.Codes]:
        parsed = {code: icd.parse(getattr(e, system), system) for code, e in self.causes.items()}
        return {code: codes for code, codes in parsed.items() if codes}

    @cached_property
    def partly_divided(self) -> frozenset[str]:
        """Causes that are more than their children: as declared, or by counts or ICD ranges."""
        said = {code: e.whole for code, e in self.causes.items() if e.whole is not None}
        by_counts = {each.cause for each in self.findings if each.finding == Shown.CAUSES_SHORT}
        by_ranges = {
            parent
            for ranges in map(self.ranges, icd.SYSTEMS)
            for parent, children in self.cause_tree.children.items()
            if parent in ranges
            and all(child in ranges for child in children)
            and ranges[parent].difference(*(ranges[child] for child in children))
        }
        doubted = (by_counts | by_ranges | said.keys()) - {ALL}
        return frozenset(cause for cause in doubted if not said.get(cause))

    def terms_of_cause(self, cause: str) -> int:
        """How many terms make up a cause: its children, and one more if they leave some out."""
        return len(self.cause_tree.children.get(cause, ())) + int(cause in self.partly_divided)

    def standard(self, code: str) -> Standard:
        return standards.named(code, self.standards)

    @cached_property
    def scales(self) -> dict[str, list[str]]:
        return subgroups.scales(self.subgroups)

    def breaks(self, measure: str) -> list[int]:
        """The first year of each new definition of a measure."""
        return [int(year) for year in self.measures.get(measure, Entry()).break_years.split()]

    def reversible(self, measure: str) -> bool:
        return self.measures.get(measure, Entry()).reversible is not False

    def weight(self, measure: str, state: str) -> float | None:
        return self.states.get((measure, state), Entry()).weight

    def structure(self, kind: str) -> object:
        """All that results can depend on in one classification. Names are not part of it."""
        if kind == "standards":
            return sorted((code, each.ages, each.weights) for code, each in self.standards.items())
        if kind == "subgroups":
            return sorted((code, each.scale, each.rank) for code, each in self.subgroups.items())
        if kind in ("regions", "groupings"):
            return self.geography
        if kind == "causes":
            tree = sorted(self.cause_tree.parents.items())
            ranges = sorted((code, e.icd10) for code, e in self.causes.items() if e.icd10)
            return tree, sorted(self.unspecified), sorted(self.partly_divided), ranges
        return (
            sorted((m, self.breaks(m)) for m in self.measures if self.breaks(m)),
            sorted(m for m in self.measures if not self.reversible(m)),
            sorted((key, e.weight) for key, e in self.states.items() if e.weight is not None),
        )


# The classification that each attribute depends on. Families can read no other attribute.
CLASSIFICATION_BEHIND = {
    **dict.fromkeys(["regions", "region_tree", "geography", "geography_of"], "regions"),
    **dict.fromkeys(["incomplete_lists", "terms_of_cause"], "causes"),
    **dict.fromkeys(["causes", "cause_tree", "unspecified", "partly_divided"], "causes"),
    **dict.fromkeys(["measures", "states", "breaks", "reversible", "weight"], "measures"),
    "standard": "standards",
    **dict.fromkeys(["subgroups", "scales"], "subgroups"),
}
