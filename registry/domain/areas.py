"""What is known of a region's place in the geography."""

from dataclasses import dataclass, replace

from registry.domain.findings import OF_PARTS_SHORT, Finding, Shown

_YEARS_SHOWN: dict[str, str] = {
    Shown.NEW_BOUNDARY: "break_years",
    Shown.NEW_GROUND: "break_years",
    Shown.UNCHECKED: "one_part_years",
    Shown.RESTATED: "restated_years",
    Shown.MAP_UNKNOWN: "doubtful_years",
}


@dataclass(frozen=True, kw_only=True)
class Dated:
    """What holds from a first year to a last, both included. None leaves that end open."""

    first_year: int | None = None
    last_year: int | None = None

    @property
    def is_dated(self) -> bool:
        return self.first_year is not None or self.last_year is not None

    def covers(self, year: int) -> bool:
        began = self.first_year is None or self.first_year <= year
        return began and (self.last_year is None or year <= self.last_year)

    def precedes(self, other: "Dated") -> bool:
        """Whether it ends just as the other begins."""
        return self.last_year is not None and self.last_year + 1 == other.first_year


@dataclass(frozen=True, kw_only=True)
class Area(Dated):
    parent: str = ""
    whole: bool | None = None  # whether its parts make it up; None if nothing says
    merged_into: str = ""
    split_from: str = ""
    # Shown by the counts, not declared.
    inferred: bool = False  # its dates
    break_years: frozenset[int] = frozenset()
    unequal_years: frozenset[int] = frozenset()  # its population is not that of its parts
    one_part_years: frozenset[int] = frozenset()  # it has figures of its own, and a single part
    agreed: frozenset[str] = frozenset()  # the hierarchies whose parts have equalled a total of it
    sexes_add_up: bool = True
    restated_years: frozenset[int] = frozenset()  # it is counted apart, before its first year
    doubtful_years: frozenset[int] = frozenset()  # its counts may be on another map

    def is_counted(self, year: int) -> bool:
        return self.covers(year) or year in self.restated_years

    def is_checked(self, hierarchy: str) -> bool:
        """Whether its parts are declared to make it up, or have agreed and never disagreed."""
        return self.whole is True or (hierarchy in self.agreed and not self.unequal_years)

    def is_whole(self, year: int) -> bool:
        """Whether its parts may be added up that year."""
        if self.whole is False or year in self.unequal_years:
            return False
        return year not in self.one_part_years or any(map(self.is_checked, self.agreed))

    def given(self, found: Finding) -> "Area":
        """The area with one more finding. Parts that once fall short are summed only if `whole`."""
        if found.finding in OF_PARTS_SHORT and found.share < 1 and not self.whole:
            return replace(self, whole=False)
        match found.finding:
            case Shown.FIRST_YEAR:
                return replace(self, first_year=found.year, inferred=True)
            case Shown.LAST_YEAR:
                return replace(self, last_year=found.year, inferred=True)
            case Shown.SEXES_SHORT:
                return replace(self, sexes_add_up=False)
            case Shown.AGREED:
                return replace(self, agreed=self.agreed | {found.hierarchy})
            case Shown.REGIONS_DIFFER if found.kind == "population":
                return replace(self, unequal_years=self.unequal_years | {found.year})
        if years := _YEARS_SHOWN.get(found.finding):
            return replace(self, **{years: getattr(self, years) | {found.year}})
        return self


@dataclass(frozen=True, kw_only=True)
class Membership(Dated):
    """In `grouping`, `member` is part of `region`."""

    grouping: str
    region: str
    member: str
