"""Units that several families use. The English word is the one stored in `series`."""

from registry.domain.words import Words

YEARS = Words("years", "années")
DAYS = Words("days", "jours")
PERCENT = Words("%", "%")
PROPORTION = Words("proportion", "proportion")
RATIO = Words("ratio", "rapport")
DEATHS = Words("deaths", "décès")
PEOPLE = Words("people", "personnes")
PER_PERSON_YEAR = Words("per person-year", "par personne-année")
COEFFICIENT = Words("coefficient", "coefficient")
