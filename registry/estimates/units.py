"""Units that several families use. The English word is the one stored in `series`."""

from dataclasses import dataclass

from registry.domain.words import Words


@dataclass(frozen=True)
class Unit(Words):
    decimals: int  # of public figures, while the setting `disclosure.decimals` has its default


YEARS = Unit("years", "années", 2)
# For health expectancies: a second decimal would count the respondents of withheld prevalences.
SURVEYED_YEARS = Unit("years", "années", 1)
DAYS = Unit("days", "jours", 1)
PERCENT = Unit("%", "%", 1)
PROPORTION = Unit("proportion", "proportion", 3)
SMALL_PROPORTION = Unit("proportion", "proportion", 5)
RATIO = Unit("ratio", "rapport", 2)
DEATHS = Unit("deaths", "décès", 0)
PEOPLE = Unit("people", "personnes", 0)
PER_PERSON_YEAR = Unit("per person-year", "par personne-année", 4)
PER_100_000 = Unit("per 100,000", "pour 100 000", 1)
YEARS_LOST = Unit("years", "années", 0)
YEARS_PER_100_000 = Unit("years per 100,000", "années pour 100 000", 0)
PER_100_EXPECTED = Unit("per 100 expected", "pour 100 attendus", 1)
FINE_RATIO = Unit("ratio", "rapport", 3)
COEFFICIENT = Unit("coefficient", "coefficient", 3)
