"""Life tables with and without a cause, always on the same bands."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from registry.domain import derive, frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, rounding_allowance
from registry.domain.flags import REASONS, Flag, onwards, when
from registry.domain.kinds import CELL
from registry.domain.rows import Rows
from registry.domain.settings import Settings
from registry.estimates.figures import chosen_ages
from registry.estimates.inputs import Inputs
from registry.estimates.mortality.regional import regional_deaths
from registry.estimates.mortality.tables import Tables, from_counts, male_share
from registry.methods import life_table
from registry.methods.arrays import Floats, Ints, ratio, tail_sum
from registry.methods.cause_deletion import comparable_deletion, gain_variance
from registry.methods.life_table import LifeTable, remaining
from registry.methods.morbidity import GROUP_STARTS

KEY = [*CELL, "cause"]
SETTINGS = ("ages", "cause_deletion.method", "cause_deletion.deaths")


@dataclass(frozen=True)
class Deletion:
    """A table before and after a cause's deaths are removed. Results are for the positions `at`."""

    before: Tables
    after: LifeTable
    removed: Floats
    flags: Ints
    at: Ints

    @property
    def ages(self) -> Ints:
        return self.after.ages[self.at]

    @property
    def people(self) -> Floats:
        return tail_sum(self.removed)[:, self.at]

    def take(self, rows: Ints) -> "Deletion":
        if (before := self.before.take(rows)) is self.before:
            return self
        return Deletion(
            before, self.after.take(rows), self.removed[rows], self.flags[rows], self.at
        )

    def gain(
        self, before: Floats | float = 1.0, after: Floats | float = 1.0
    ) -> tuple[Floats, Floats]:
        """The weighted years gained, and their variance from mortality."""
        old = self.before
        gained = (remaining(self.after, after) - remaining(old.table, before))[:, self.at]
        deaths = (self.removed, old.deaths - self.removed)
        return gained, gain_variance(
            (old.table, self.after), (before, after), deaths, old.exposure, self.at
        )


def delete(tables: Tables, settings: Settings) -> Deletion:
    removed = np.minimum(tables.cause_deaths, tables.deaths)
    kept = ratio(tables.deaths - removed, tables.deaths, 1)
    kept[:, -1] *= kept[:, -1] > 1e-9
    if settings.deletion == "chiang":
        after = comparable_deletion(tables.table, kept)
    else:
        rates = tables.table.rate * kept
        rates[:, -1] = np.nan_to_num(rates[:, -1])
        after = life_table.from_rates(
            tables.table.ages, rates, settings.conventions, male_share(tables.keys)
        )
    excess = tables.cause_deaths > tables.deaths + rounding_allowance(len(tables.table.ages))
    flags = tables.flags | onwards(
        when(excess & (tables.flags & REASONS == 0), Flag.CAUSE_EXCEEDS_TOTAL)
    )
    flags |= when(kept[:, -1:] == 0, Flag.CAUSE_TAKES_OPEN_BAND)
    at = chosen_ages(after.ages, settings.ages)
    return Deletion(tables, after, removed, flags[:, at], at)


def causes_of(inputs: Inputs, *others: Rows) -> Rows:
    """The wanted cells' causes of death, with any causes that other facts name."""
    keys = Rows.concat(each[KEY] for each in (inputs.wanted(inputs.deaths).keys, *others))
    keys = keys[derive.is_cause(keys)]
    return keys[frames.groups(keys, KEY).first]


def deaths_from(inputs: Inputs, keys: Rows) -> Counts:
    """The deaths to remove for each key. Where they are not known, none, and a flag says so."""
    deaths, is_known = derive.of_causes(inputs.deaths, keys, inputs.classifications.cause_tree)
    if inputs.settings.deleted_deaths == "corrected":
        deaths = _corrected(inputs, deaths)
    return replace(deaths, flags=deaths.flags | when(~is_known, Flag.MORTALITY_UNCHANGED))


def tables_without(inputs: Inputs, keys: Rows, **beside: Counts) -> Iterator[Tables]:
    return from_counts(inputs, keys, cause_deaths=deaths_from(inputs, keys), **beside)


def reads_siblings(classifications: Classifications, settings: Settings) -> bool:
    return settings.deleted_deaths == "corrected" and bool(classifications.unspecified)


def _corrected(inputs: Inputs, deaths: Counts) -> Counts:
    """The deaths with each age group's part of the unspecified ones. Under 15, none is shared."""
    keys, parts = [], list[Floats]()
    usable = [
        r for r in inputs.shared(regional_deaths) if r.unspecified and not (r.flags & REASONS).any()
    ]
    for as_parent in (True, False):  # the first match wins: a region's own correction
        for each in usable:
            tree = inputs.classifications.cause_tree
            shares = dict(zip(each.causes, each.parts, strict=True)) | dict.fromkeys(
                each.unspecified, np.zeros(4)
            )
            for vague in each.unspecified:
                for cause, share in shares.items():
                    leaves = cause == vague or cause in tree.ancestors(vague)
                    for region in [each.cell["region"]] if as_parent else each.regions:
                        keys.append(
                            each.cell
                            | {"region": region, "cause": cause, "vague": vague, "part": len(parts)}
                        )
                        parts.append(share - leaves)
    values, edges = deaths.values.copy(), deaths.edges.copy()
    corrected = np.zeros(len(deaths), bool)
    for vague, shared_out in frames.by(Rows.of(*keys), "vague").items() if keys else ():
        at = frames.find(deaths.keys, shared_out, KEY)
        source, _ = inputs.deaths.matching(deaths.keys[at >= 0].assign(cause=vague))
        by_group = np.pad(np.array(parts)[shared_out.part[at[at >= 0]]], ((0, 0), (1, 0)))
        values[at >= 0] += (
            by_group[:, np.searchsorted(GROUP_STARTS, deaths.ages, "right")] * source.values
        )
        edges[at >= 0] &= source.edges
        corrected |= at >= 0
    return replace(
        deaths,
        values=values,
        edges=edges,
        flags=deaths.flags | when(~corrected, Flag.NOT_CORRECTED),
    )
