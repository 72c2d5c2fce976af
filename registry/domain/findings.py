"""What the loaded counts themselves show about wholes and their parts."""

from dataclasses import dataclass
from enum import StrEnum


class Shown(StrEnum):
    # A loaded total differs from the sum of its parts.
    REGIONS_DIFFER = "regions"  # which do not cover the same ground, whatever is counted
    UNPLACED = "unplaced"  # they cover it, but some of these counts are in none of them
    UNCHECKED = "unchecked"  # it has figures of its own and one part, not known to be all of it
    SEXES_SHORT = "sexes"
    CAUSES_SHORT = "causes"
    # Populations moved between undated regions of one parent.
    FIRST_YEAR = "first_year"
    LAST_YEAR = "last_year"
    NEW_BOUNDARY = "new_boundary"


OF_THE_MAP = (Shown.FIRST_YEAR, Shown.LAST_YEAR, Shown.NEW_BOUNDARY)


@dataclass(frozen=True, order=True)
class Finding:
    finding: str  # one of `Shown`
    region: str
    year: int
    kind: str = "population"
    cause: str = ""
    share: float = 1.0  # of the loaded total that its parts add up to

    def bears_on(self, kind: str) -> bool:
        """Every count is divided by a population, so what holds for that holds for all."""
        return self.kind in (kind, "population") or self.finding == Shown.REGIONS_DIFFER
