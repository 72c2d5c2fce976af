"""What the loaded counts themselves show about wholes and their parts."""

from dataclasses import dataclass
from enum import StrEnum


class Shown(StrEnum):
    # A loaded total, beside the sum of its parts.
    AGREED = "agreed"  # they are equal
    REGIONS_DIFFER = "regions"  # they do not cover the same ground, whatever is counted
    OTHER_YEAR = "other_year"  # no year has both, and the parts are far below the nearest total
    UNPLACED = "unplaced"  # they cover it, but some of these counts are in none of them
    UNCHECKED = "unchecked"  # it has figures of its own and one part, not known to be all of it
    SEXES_SHORT = "sexes"
    CAUSES_SHORT = "causes"
    # Populations moved between undated regions of one parent.
    FIRST_YEAR = "first_year"
    LAST_YEAR = "last_year"
    NEW_BOUNDARY = "new_boundary"
    # A publisher has put past years on a later map.
    RESTATED = "restated"  # the region is counted apart in a year before its split
    NEW_GROUND = "new_ground"  # so the ground of another's counts changes in this year
    MAP_UNKNOWN = "map_unknown"  # nothing shows on which map these counts are


OF_THE_MAP = (Shown.FIRST_YEAR, Shown.LAST_YEAR, Shown.NEW_BOUNDARY)
OF_RESTATEMENTS = (Shown.RESTATED, Shown.NEW_GROUND, Shown.MAP_UNKNOWN)
OF_PARTS_SHORT = (Shown.REGIONS_DIFFER, Shown.OTHER_YEAR, Shown.UNPLACED)
ANY_KIND = ""


@dataclass(frozen=True, order=True)
class Finding:
    finding: str  # one of `Shown`
    region: str
    year: int
    kind: str = "population"
    cause: str = ""
    share: float = 1.0  # of the loaded total that its parts add up to
    hierarchy: str = ""  # of the parts that agreed

    def bears_on(self, kind: str) -> bool:
        """Whether it holds for that kind of count, or for the map that `ANY_KIND` shares.

        Every count is divided by a population, so what that shows of the ground holds for all.
        """
        if self.finding in OF_RESTATEMENTS:
            return kind in (self.kind, ANY_KIND)
        of_the_ground = (Shown.AGREED, Shown.REGIONS_DIFFER, Shown.OTHER_YEAR)
        return self.kind in (kind, "population") or self.finding in of_the_ground
