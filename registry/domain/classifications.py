"""Regions, causes and measures: the codes that facts carry, and how they relate."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import pandas as pd

from registry.domain import icd, standards, subgroups
from registry.domain.areas import Area, Membership
from registry.domain.geography import Geography
from registry.domain.standards import Standard
from registry.domain.subgroups import Subgroup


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
        """Nearest first. Stops short of repeating itself, should the parents form a loop."""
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

    def entries(self, column: str) -> Mapping[str, Entry]:
        return {"region": self.regions, "cause": self.causes, "measure": self.measures}[column]

    @cached_property
    def region_tree(self) -> Tree:
        return Tree({code: entry.parent for code, entry in self.regions.items() if entry.parent})

    @cached_property
    def geography(self) -> Geography:
        said = [each.name for each in fields(Area)]
        areas = {
            code: Area(**{name: getattr(entry, name) for name in said})
            for code, entry in self.regions.items()
            if entry.declared or entry.parent
        }
        return Geography(areas, self.memberships)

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
        """Causes whose children's ICD ranges leave some of their own uncovered."""
        return frozenset(
            parent
            for ranges in map(self.ranges, icd.SYSTEMS)
            for parent, children in self.cause_tree.children.items()
            if parent in ranges
            and all(child in ranges for child in children)
            and ranges[parent].difference(*(ranges[child] for child in children))
        )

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
        if kind == "regions":
            return sorted(self.region_tree.parents.items())
        if kind == "standards":
            return sorted((code, each.ages, each.weights) for code, each in self.standards.items())
        if kind == "subgroups":
            return sorted((code, each.scale, each.rank) for code, each in self.subgroups.items())
        if kind == "causes":
            tree = sorted(self.cause_tree.parents.items())
            return tree, sorted(self.unspecified), sorted(self.partly_divided)
        return (
            sorted((m, self.breaks(m)) for m in self.measures if self.breaks(m)),
            sorted(m for m in self.measures if not self.reversible(m)),
            sorted((key, e.weight) for key, e in self.states.items() if e.weight is not None),
        )


# The classification that each attribute depends on. Families can read no other attribute.
CLASSIFICATION_BEHIND = {
    **dict.fromkeys(["regions", "region_tree", "geography"], "regions"),
    **dict.fromkeys(["causes", "cause_tree", "unspecified", "partly_divided"], "causes"),
    **dict.fromkeys(["measures", "states", "breaks", "reversible", "weight"], "measures"),
    "standard": "standards",
    **dict.fromkeys(["subgroups", "scales"], "subgroups"),
}
