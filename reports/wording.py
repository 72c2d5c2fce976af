"""Codes as names, and figures as parts of sentences."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial

from registry.analysis.snapshot import Snapshot
from registry.domain import flags
from registry.domain.area_map import MERGER
from registry.domain.classifications import Entry
from registry.domain.subgroups import Subgroup
from registry.estimates.basis import Covered
from registry.indicators.catalogue import INDICATORS
from reports.fonts import Font, undrawable
from reports.language import Language, by_name, capitalised, in_order
from reports.results import Point, Result

MOST_CHANGES = 5  # of boundaries, that are told one by one


class Wording:
    """`fonts` are a theme's, for a PDF: a region's name that none can draw also gets its code."""

    def __init__(
        self, snap: Snapshot, language: Language, fonts: Sequence[Font] | None = None
    ) -> None:
        self.snap, self.classifications, self._fonts = snap, snap.classifications, fonts
        self.language, self.say = language, language.say

    def region(self, code: str) -> str:
        name = self._name(self.classifications.regions.get(code)) or code
        legible = self._fonts is None or name == code or not undrawable(name, self._fonts)
        return name if legible else f"{in_order(name)} ({code})"

    def regions(self, codes: Iterable[str]) -> dict[str, str]:
        """Their names, in alphabetical order. Regions that share one also get their codes."""
        names = {code: self.region(code) for code in codes}
        uses = Counter(names.values())
        return {
            code: names[code] if uses[names[code]] == 1 else f"{in_order(names[code])} ({code})"
            for code in by_name(names, names)
        }

    def history(self, region: str) -> Iterator[tuple[str, str]]:
        """A sentence on each merger or split, with the one other region that it names, if any."""
        entry, name = self.classifications.regions[region], self.region
        say = partial(self.say, region=name(region))
        if merger := self.merger(region):
            yield merger, ""
        if entry.first_year is not None and (former := entry.split_from):
            yield say("places.split", year=entry.first_year, former=name(former)), former
        if entry.last_year is not None:
            phrase = "places.absorbed" if (heir := entry.merged_into) else "places.ended"
            yield say(phrase, year=entry.last_year, heir=name(heir)), heir

    def map_changes(self, regions: Iterable[str], year: int) -> list[str]:
        """Sentences on those regions' mergers and splits, or one for them all if they are many."""
        told = [text for code in regions for text, _ in self.history(code)]
        return told if len(told) <= MOST_CHANGES else [self.say("places.several", year=year)]

    def merger(self, region: str) -> str:
        """A sentence on the merger that formed it; empty if none did."""
        year = self.classifications.regions[region].first_year
        for each in self.classifications.geography.map_of(year - 1).sums_of(region) if year else ():
            if each.hierarchy == MERGER and each.parts:
                return self.say(
                    "places.merged" if each.whole else "places.merged_in_part",
                    region=self.region(region),
                    year=year,
                    parts=self.language.listing(self.regions(each.parts).values()),
                )
        return ""

    def cause(self, code: str) -> str:
        return self._name(self.classifications.causes.get(code)) or code

    def measure(self, code: str) -> str:
        declared = self.classifications.measures.get(code)
        return self._name(declared) or self.language.name("measures", code)

    def state(self, measure: str, code: str) -> str:
        declared = self.classifications.states.get((measure, code))
        return self._name(declared) or self.language.name("states", code)

    def subgroup(self, code: str) -> str:
        """A subgroup's name: the theme's, the declared one, or that of a group of regions."""
        if (themed := self.language.name("subgroups", code)) != code:
            return themed
        declared = self._name(self.classifications.subgroups.get(code))
        return declared or self._name(self.classifications.regions.get(code)) or code

    def sex(self, sex: str) -> str:
        return self.say(f"sexes.{sex}")

    def who(self, sex: str) -> str:
        """The sex as it stands in a sentence, such as "for women" or "for both sexes"."""
        return self.say(f"for.{sex}")

    def age(self, age: int) -> str:
        """The age as it stands in a sentence, such as "at birth" or "at age 65"."""
        phrase = {0: "at_birth", 1: "at_one"}.get(age, "at_age")
        return self.say(f"words.{phrase}", age=age)

    def age_heading(self, age: int) -> str:
        return capitalised(self.age(age))

    def band(self, first: int, last: float) -> str:
        """An age band in words. An open band has no last age (NaN)."""
        if math.isnan(last):
            return self.say("words.and_over", age=first)
        if first == 0:
            return self.say("words.under" if last else "words.infants", age=int(last) + 1)
        phrase = "words.aged" if last > first else "words.single_age"
        return self.say(phrase, first=first, last=int(last))

    def covered(self, indicator: str, age: int) -> Covered | None:
        """The ages that a figure covers and its standard population, if it declares them."""
        basis = INDICATORS[indicator].basis
        return basis.of(self.snap.settings, self.classifications, age) if basis else None

    def basis(self, indicator: str, age: int) -> str:
        """What is `covered`, in words; empty if the indicator declares nothing."""
        covered = self.covered(indicator, age)
        return self.language.typeset(covered.words) if covered else ""

    def expectancy(self, measure: str) -> str:
        """The name of life expectancy for no measure, else of that measure's EVSI."""
        phrase = "words.evsi_of" if measure else "words.life_expectancy"
        return self.say(phrase, measure=self.measure(measure))

    def about(self, key: str, row: Result, /, **more: object) -> str:
        """A phrase whose blanks for period, age, who, measure and cause are those of a figure."""
        own = {"period": row.period, "age": self.age(row.age), "who": self.who(row.sex)}
        own |= {"measure": self.measure(row.measure), "cause": self.cause(row.cause)}
        return self.say(key, **own | more)

    def caption(self, table: str, row: Result) -> str:
        """That table's phrase for life expectancy or for EVSI, whichever the figure is."""
        return self.about(f"{table}.evsi" if row.measure else f"{table}.life", row)

    def expectancy_within(self, row: Result) -> str:
        """The name of the figure's expectancy, as it stands within a sentence."""
        return self.about("gaps.of_evsi" if row.measure else "gaps.of_life", row)

    def header(self, first: str, sexes: Iterable[str]) -> list[str]:
        """The headings of a table that has a column for each sex."""
        return [self.say(f"words.{first}"), *map(self.sex, sexes)]

    def by_sex(self, texts: Mapping[str, str]) -> str:
        """The texts in a listing, each with its sex: "85 for women and 80 for men"."""
        return self.language.listing(f"{text} {self.who(sex)}" for sex, text in texts.items())

    def years_by_sex(self, points: Mapping[str, Point]) -> str:
        return self.by_sex({s: self.language.years(p.value) for s, p in points.items() if p.known})

    def with_reasons(self, sentence: str, found: Collection[str]) -> str:
        """A sentence about missing figures, continued by what their flags say of the cause."""
        meanings = (self.language.flag(f) for f in flags.names(flags.REASONS) if f in found)
        reasons = [text.split(": ", 1)[-1].removesuffix(".") for text in meanings]
        if not reasons:
            return sentence
        why = self.say("words.separator").join(reasons)
        return self.language.pair(sentence.removesuffix("."), why) + "."

    def _name(self, entry: Entry | Subgroup | None) -> str:
        if entry is None:
            return ""
        return (self.language.code == "fr" and entry.name_fr) or entry.name or entry.name_fr
