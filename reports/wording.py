"""Codes as names, and figures as parts of sentences."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from registry.domain import flags
from registry.domain.area_map import MERGER
from registry.domain.classifications import Classifications, Entry
from registry.domain.subgroups import Subgroup
from reports.content import Point
from reports.language import Language


@dataclass(frozen=True)
class Wording:
    known: Classifications
    language: Language

    def region(self, code: str) -> str:
        return self._name(self.known.regions.get(code)) or code

    def merger(self, region: str) -> str:
        """How it was formed, if by a merger. Parts that fall short of it give it no past."""
        year = self.known.regions[region].first_year
        for each in self.known.geography.map_of(year - 1).sums_of(region) if year else ():
            if each.hierarchy == MERGER and each.parts:
                return self.language.say(
                    "places.merged" if each.whole else "places.merged_in_part",
                    region=self.region(region),
                    year=year,
                    parts=self.language.listing(sorted(map(self.region, each.parts))),
                )
        return ""

    def cause(self, code: str) -> str:
        return self._name(self.known.causes.get(code)) or code

    def measure(self, code: str) -> str:
        return self._name(self.known.measures.get(code)) or self._usual("measures", code)

    def state(self, measure: str, code: str) -> str:
        return self._name(self.known.states.get((measure, code))) or self._usual("states", code)

    def subgroup(self, code: str) -> str:
        """A theme's name comes first. A step of a scale may also be a group of regions."""
        if (themed := self.language.subgroup(code)) != code:
            return themed
        declared = self._name(self.known.subgroups.get(code))
        return declared or self._name(self.known.regions.get(code)) or code

    def sex(self, sex: str) -> str:
        return self.language.say(f"sexes.{sex}")

    def who(self, sex: str) -> str:
        return self.language.say(f"for.{sex}")

    def age(self, age: int) -> str:
        phrase = {0: "at_birth", 1: "at_one"}.get(age, "at_age")
        return self.language.say(f"words.{phrase}", age=age)

    def age_heading(self, age: int) -> str:
        text = self.age(age)
        return text[:1].upper() + text[1:]

    def band(self, first: int, last: float) -> str:
        """An open band has no last age (NaN)."""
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

    def by_sex(self, texts: Mapping[str, str]) -> str:
        return self.language.listing(f"{text} {self.who(sex)}" for sex, text in texts.items())

    def years_by_sex(self, points: Mapping[str, Point]) -> str:
        known = {sex: self.language.years(p.value) for sex, p in points.items() if p.known}
        return self.by_sex(known)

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
