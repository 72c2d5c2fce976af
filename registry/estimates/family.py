"""All that a family of indicators declares about itself."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from registry.domain.classifications import CLASSIFICATION_BEHIND, Classifications
from registry.domain.kinds import KINDS, RESULT
from registry.domain.rows import Rows
from registry.domain.settings import ACCEPTS, Settings
from registry.domain.words import Words
from registry.estimates.basis import Basis
from registry.estimates.inputs import SIBLINGS, Facts, Inputs
from registry.estimates.units import Unit

Figure = Mapping[str, Any]  # a row of `series`


@dataclass(frozen=True)
class Indicator:
    code: str
    unit: Unit
    name: Words
    meaning: Words
    ignores: tuple[str, ...] = ()  # kinds that only the family's other indicators rest on
    modelled: bool = False  # it borrows from other areas: never summed, ranked or tested
    ranked: bool = True  # whether areas can fairly be put in order by it
    better: Literal["higher", "lower"] | None = None
    basis: Basis | None = None  # the ages that it covers and its standard, if it is not at an age
    is_rate: bool = False  # of deaths: it changes, and differs, by a ratio


@dataclass(frozen=True)
class Link:
    """A withheld `source` figure could be worked out from `followers` of its cell and `same`."""

    source: str
    followers: tuple[str, ...]
    same: tuple[str, ...]
    # For followers made from other cells: their rows, once for each of these.
    cells: Callable[[Rows, Classifications], Rows] | None = None


@dataclass(frozen=True)
class Integral:
    """`followers` add up `source` from an age on, so two of them give the bands in between."""

    source: str
    followers: tuple[str, ...]


@dataclass(frozen=True)
class StoredByAge:
    """A working table made of the figure's own cell in these indicators, side by side."""

    indicators: tuple[str, ...]


@dataclass(frozen=True)
class Working:
    """The table from which a reader of `explain` can redo a figure, and how to."""

    guide: str
    table: Callable[[Inputs, Figure], pd.DataFrame] | StoredByAge


@dataclass(frozen=True, kw_only=True)
class Family:
    """Indicators that are computed together, for a region and a period at a time.

    `reads`, `settings`, `classifications` and `version` make up a result's fingerprint. `compute`
    is handed those alone: reading anything else raises `UndeclaredError`.
    """

    name: str
    version: int  # raise it whenever the figures change
    indicators: tuple[Indicator, ...]
    method: Words  # a sentence or two, for reports and exports
    compute: Callable[[Inputs], Iterable[Rows]]
    working: Working
    links: tuple[Link | Integral, ...]  # the withheld figures that its own would give away
    needs: tuple[str, ...]  # it has nothing to say without one of these kinds
    reads: tuple[str, ...]
    settings: tuple[str, ...]
    classifications: tuple[str, ...] = ("regions", "causes")
    by_wave: bool = False  # its periods run from wave to wave, not over pooled years
    across_regions: bool = False  # it uses every child and cause, even where a total was loaded
    reads_siblings: Callable[[Classifications, Settings], bool] | None = None  # and when
    reads_parent: bool = False  # it rests on the parent's counts, and on no sibling's own
    reads_whole_tree: bool = False  # it rests on every region under the same top region
    enabled: Callable[[Settings], bool] | None = None  # if it is computed only under some settings
    life_tables: Callable[[Inputs], Iterable[Rows]] | None = None

    def __post_init__(self) -> None:
        links = [link for link in self.links if isinstance(link, Link)]
        ignored = [kind for indicator in self.indicators for kind in indicator.ignores]
        kinds = [kind.name for kind in KINDS.values() if not kind.is_classification]
        for what, named, possible in (
            ("kinds of facts", [*self.reads, *ignored], kinds),
            ("kinds that it reads", self.needs, self.reads),
            ("settings", self.settings, ACCEPTS),
            ("classifications", self.classifications, CLASSIFICATION_BEHIND.values()),
            ("its indicators", [c for link in self.links for c in link.followers], self.codes),
            ("its indicators", [k.source for k in self.links if k not in links], self.codes),
            ("columns", [column for link in links for column in link.same], RESULT),
        ):
            if unknown := sorted({*named} - {*possible}):
                raise ValueError(f"Family {self.name}: {unknown} are not among the {what}.")
        if not self.needs:
            raise ValueError(f"Family {self.name} needs no kind, and so would never be computed.")

    @property
    def codes(self) -> tuple[str, ...]:
        return tuple(indicator.code for indicator in self.indicators)

    def rests_on_siblings(self, classifications: Classifications, settings: Settings) -> bool:
        if self.reads_siblings is None:
            return self.reads_parent
        return self.reads_siblings(classifications, settings)

    def is_enabled(self, settings: Settings) -> bool:
        return self.enabled is None or self.enabled(settings)

    def inputs(self, facts: Facts) -> Inputs:
        """The part of the facts that it declares."""
        declared = {*self.reads, *self.settings, *self.classifications}
        if self.reads_siblings or self.reads_parent or self.reads_whole_tree:
            declared.add(SIBLINGS)
        return Inputs(facts, self.name, declared)

    def results(self, facts: Facts) -> list[Rows]:
        found = list(self.compute(self.inputs(facts)))
        if unknown := {code for rows in found for code in rows.indicator.distinct()} - {
            *self.codes
        }:
            raise ValueError(f"Family {self.name} computes {sorted(unknown)} without listing them.")
        return found
