"""Codes as names, and figures as parts of sentences."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from registry.domain import flags
from registry.domain.area_map import MERGER
from registry.domain.classifications import Classifications, Entry
from registry.domain.subgroups import Subgroup
from reports.content import Point
from reports.language import Language, alphabetical, capitalised, in_order
from reports.results import Result


@dataclass(frozen=True)
class Wording:
    classifications: Classifications
    language: Language

    def region(self, code: str) -> str:
        return self._name(self.classifications.regions.get(code)) or code

    def regions(self, codes: Iterable[str]) -> dict[str, str]:
        """Their names, in alphabetical order. Regions that share one also get their codes."""
        names = {code: self.region(code) for code in codes}
        uses = Counter(names.values())
        return {
            code: names[code] if uses[names[code]] == 1 else f"{in_order(names[code])} ({code})"
            for code in sorted(names, key=lambda code: (alphabetical(names[code]), code))
        }

    def history(self, region: str) -> Iterator[tuple[str, str]]:
        """A sentence on each merger or split, with the one other region that it names, if any."""
        entry, say, name = self.classifications.regions[region], self.language.say, self.region
        if merger := self.merger(region):
            yield merger, ""
        if entry.first_year is not None and (former := entry.split_from):
            told = say(
                "places.split", region=name(region), year=entry.first_year, former=name(former)
            )
            yield told, former
        if entry.last_year is not None:
            phrase, heir = (
                "places.absorbed" if entry.merged_into else "places.ended",
                entry.merged_into,
            )
            yield say(phrase, region=name(region), year=entry.last_year, heir=name(heir)), heir

    def merger(self, region: str) -> str:
        """A sentence on the merger that formed it; empty if none did."""
        year = self.classifications.regions[region].first_year
        for each in self.classifications.geography.map_of(year - 1).sums_of(region) if year else ():
            if each.hierarchy == MERGER and each.parts:
                return self.language.say(
                    "places.merged" if each.whole else "places.merged_in_part",
                    region=self.region(region),
                    year=year,
                    parts=self.language.listing(self.regions(each.parts).values()),
                )
        return ""

    def cause(self, code: str) -> str:
        return self._name(self.classifications.causes.get(code)) or code

    def measure(self, code: str) -> str:
        return self._name(self.classifications.measures.get(code)) or self._usual("measures", code)

    def state(self, measure: str, code: str) -> str:
        return self._name(self.classifications.states.get((measure, code))) or self._usual(
            "states", code
        )

    def subgroup(self, code: str) -> str:
        """A subgroup's name: the theme's, the declared one, or that of a group of regions."""
        if (themed := self.language.subgroup(code)) != code:
            return themed
        declared = self._name(self.classifications.subgroups.get(code))
        return declared or self._name(self.classifications.regions.get(code)) or code

    def sex(self, sex: str) -> str:
        return self.language.say(f"sexes.{sex}")

    def who(self, sex: str) -> str:
        return self.language.say(f"for.{sex}")

    def age(self, age: int) -> str:
        phrase = {0: "at_birth", 1: "at_one"}.get(age, "at_age")
        return self.language.say(f"words.{phrase}", age=age)

    def age_heading(self, age: int) -> str:
        return capitalised(self.age(age))

    def band(self, first: int, last: float) -> str:
        """An age band in words. An open band has no last age (NaN)."""
        if math.isnan(last):
            return self.language.say("words.and_over", age=first)
        if first == 0:
            return self.language.say("words.under" if last else "words.infants", age=int(last) + 1)
        return self.language.say(
            "words.aged" if last > first else "words.single_age", first=first, last=int(last)
        )

    def expectancy(self, measure: str) -> str:
        """Life expectancy for no measure, else that measure's EVSI."""
        if not measure:
            return self.language.say("words.life_expectancy")
        return self.language.say("words.evsi_of", measure=self.measure(measure))

    def about(self, key: str, row: Result, /, **more: object) -> str:
        """A phrase whose blanks for period, age, who, measure and cause are those of a figure."""
        own = {"period": row.period, "age": self.age(row.age), "who": self.who(row.sex)}
        own |= {"measure": self.measure(row.measure), "cause": self.cause(row.cause)}
        return self.language.say(key, **own | more)

    def title(self, table: str, row: Result) -> str:
        """That table's phrase for life expectancy or for EVSI, whichever the figure is."""
        return self.about(f"{table}.evsi" if row.measure else f"{table}.life", row)

    def what(self, row: Result) -> str:
        """The name of its expectancy, as it stands inside a sentence."""
        return self.about("gaps.of_evsi" if row.measure else "gaps.of_life", row)

    def header(self, first: str, sexes: Iterable[str]) -> list[str]:
        """The headings of a table that has a column for each sex."""
        return [self.language.say(f"words.{first}"), *map(self.sex, sexes)]

    def by_sex(self, texts: Mapping[str, str]) -> str:
        return self.language.listing(f"{text} {self.who(sex)}" for sex, text in texts.items())

    def years_by_sex(self, points: Mapping[str, Point]) -> str:
        return self.by_sex({s: self.language.years(p.value) for s, p in points.items() if p.known})

    def with_reasons(self, sentence: str, found: Collection[str]) -> str:
        """A sentence about missing figures, continued by what their flags say of the cause."""
        meanings = (self.language.flag(f) for f in flags.names(flags.REASONS) if f in found)
        reasons = [text.split(": ", 1)[-1].removesuffix(".") for text in meanings]
        if not reasons:
            return sentence
        why = self.language.say("words.separator").join(reasons)
        return self.language.pair(sentence.removesuffix("."), why) + "."

    def _name(self, entry: Entry | Subgroup | None) -> str:
        if entry is None:
            return ""
        return (self.language.code == "fr" and entry.name_fr) or entry.name or entry.name_fr

    def _usual(self, table: str, code: str) -> str:
        return self.language.phrases.get(f"{table}.{code}", code)
