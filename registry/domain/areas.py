"""What is declared of a region's place in the geography."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Dated:
    """Both years are included. None leaves that end open."""

    first_year: int | None = None
    last_year: int | None = None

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


@dataclass(frozen=True, kw_only=True)
class Membership(Dated):
    """In `grouping`, `member` is part of `region`."""

    grouping: str
    region: str
    member: str
