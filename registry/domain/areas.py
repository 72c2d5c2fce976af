"""What is known of a region's place in the geography."""

from dataclasses import dataclass, replace

from registry.domain.findings import Finding, Shown


@dataclass(frozen=True, kw_only=True)
class Dated:
    """Both years are included. None leaves that end open."""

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
    sexes_add_up: bool = True

    def is_whole(self, year: int) -> bool:
        return self.whole is not False and year not in self.unequal_years

    def given(self, found: Finding) -> "Area":
        """Parts that fall short in one year are trusted in none, unless declared `whole`."""
        match found.finding:
            case Shown.FIRST_YEAR:
                return replace(self, first_year=found.year, inferred=True)
            case Shown.LAST_YEAR:
                return replace(self, last_year=found.year, inferred=True)
            case Shown.NEW_BOUNDARY:
                return replace(self, break_years=self.break_years | {found.year})
            case Shown.SEXES_SHORT:
                return replace(self, sexes_add_up=False)
            case Shown.REGIONS_DIFFER | Shown.UNPLACED if found.share < 1 and not self.whole:
                return replace(self, whole=False)
            case Shown.REGIONS_DIFFER | Shown.UNCHECKED if found.kind == "population":
                return replace(self, unequal_years=self.unequal_years | {found.year})
        return self


@dataclass(frozen=True, kw_only=True)
class Membership(Dated):
    """In `grouping`, `member` is part of `region`."""

    grouping: str
    region: str
    member: str
