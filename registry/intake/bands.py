"""Age bands: from a file's labels to one gapless set for each slice.

Slices that have the same bands are treated together, so the work is done once for each pattern.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from registry.domain import frames
from registry.domain.counts import rounding_allowance, split
from registry.domain.flags import Flag
from registry.domain.kinds import ALL, MAX_AGE, UNKNOWN, band_label
from registry.intake.cells import describe_place
from registry.intake.parsing.ages import ALL_AGES, UNKNOWN_AGE
from registry.intake.table import Table
from registry.methods.arrays import Floats, Ints

Span = tuple[int, int]  # a band's first age, and the age after its last; MAX_AGE if it is open
YOUNGEST_UNLABELLED_OPEN_AGE = 75


def _label(span: Span) -> str:
    if span[0] == ALL_AGES:
        return "all ages"
    return band_label(span[0], np.nan if span[1] == MAX_AGE else span[1] - 1)


def widen_bare_ages(table: Table) -> None:
    """Where no label gives a closed band, each bare number runs to the next, and the last is open."""
    rows = table.rows
    bare = rows.pop("_bare").to_numpy()
    if not bare.any():
        return
    grids = pd.DataFrame({"totals": rows.cause == ALL if "cause" in rows else False}, rows.index)
    if not table.mapping.complete:
        grids = grids.join(rows[[name for name in ("year", "measure") if name in rows]])
    age, age_to = rows.age.to_numpy(), rows.age_to.to_numpy(copy=True)
    for members in split(frames.groups(grids, list(grids.columns))[0]):
        own = members[bare[members]]
        if not len(own) or (~np.isnan(age_to[members]) & ~bare[members]).any():
            continue
        starts = np.unique(age[members][age[members] >= 0])
        age_to[own] = _ends(starts)[np.searchsorted(starts, age[own])]
        if starts[-1] < YOUNGEST_UNLABELLED_OPEN_AGE and starts[-1] in age[own]:
            table.reject(
                rows.take(own[age[own] == starts[-1]][:1]),
                "age",
                f"{starts[-1]} is the last age, and too young to be taken for an open band",
                f"Label the bands, as in 0, 1-4 and {starts[-1]}+",
            )
    rows["age_to"] = age_to


def _ends(starts: Ints) -> Floats:
    """A double step amid even ones is a missing row, not a wide band: it is left as a gap."""
    steps = np.diff(starts)
    widths = steps.copy()
    for i in range(len(steps) - 1):
        regular = steps[i - 1] == steps[i + 1] if i else steps[0] == 2 and steps[1] == 1
        if regular and steps[i] % steps[i + 1] == 0:
            widths[i] = steps[i + 1]
    return np.append(starts[:-1] + widths - 1, np.nan)


def finest_partition(
    spans: list[Span], valued: list[bool], whole: Span
) -> tuple[list[int], list[Span]]:
    """The bands to keep, and the gaps that they leave in `whole`.

    As few years as possible are left without a value; then as many bands as possible are kept.
    """
    edges = sorted({*whole, *(edge for span in spans for edge in span)})
    best: dict[int, tuple[tuple[int, int], list[int], list[Span]]] = {edges[0]: ((0, 0), [], [])}
    for start, following in pairwise(edges):
        (lacking, count), kept, gaps = best[start]
        joined = bool(gaps) and gaps[-1][1] == start
        wider = [*gaps[:-1], (gaps[-1][0], following)] if joined else [*gaps, (start, following)]
        options = [(following, ((lacking + 2 * (following - start), count), kept, wider))]
        for i, (first, end) in enumerate(spans):
            if first == start:
                cost = (lacking + (0 if valued[i] else end - first), count - 1)
                options.append((end, (cost, [*kept, i], gaps)))
        for end, option in options:
            if end not in best or option[0] < best[end][0]:
                best[end] = option
    return best[edges[-1]][1:]


@dataclass
class _Pattern:
    """Slices with the same bands. `rows` has a line for each slice and a column for each band."""

    rows: Ints
    spans: list[Span]
    values: Floats


class Partitioner:
    """Keeps each slice's finest bands, checks its totals, and fills or refuses its gaps."""

    def __init__(self, table: Table, key: list[str]) -> None:
        self.table, self.key = table, key
        table.rows = frames.in_order(table.rows, [*key, "age", "age_to"])
        rows = table.rows
        self.age = rows.age.to_numpy()
        self.end = np.nan_to_num(rows.age_to.to_numpy() + 1, nan=MAX_AGE).astype(np.int16)
        self.values = rows[table.kind.value].to_numpy()
        self.span_codes = (self.age + 2).astype(np.int32) * 256 + self.end
        found = (divmod(int(code), 256) for code in np.flatnonzero(np.bincount(self.span_codes)))
        self.file_spans = [(age - 2, end) for age, end in found if age >= 2]
        self.kept = np.ones(len(rows), bool)
        self.fillers: list[tuple[Ints, Span]] = []

    def run(self) -> None:
        table, rows = self.table, self.table.rows
        _, first = frames.groups(rows, self.key)
        # Rows of unknown sex or region are only there to be shared out, so they may be sparse.
        sparse = ((rows.region == UNKNOWN) | (rows.sex == UNKNOWN)).to_numpy()
        marks = pd.util.hash_array(self.span_codes * 4 + np.isnan(self.values) * 2 + sparse)
        sizes = np.diff(first, append=len(rows))
        for slices in split(pd.factorize(np.add.reduceat(marks, first))[0]):
            at = first[slices, None] + np.arange(sizes[slices[0]])
            spans = list(zip(self.age[at[0]].tolist(), self.end[at[0]].tolist(), strict=True))
            self._settle(_Pattern(at, spans, self.values[at]), bool(sparse[at[0, 0]]))
        added = self._filler_rows()
        table.leave_out(~self.kept, "totals and wider age groups, beside the finer ones")
        if (table.rows.age == ALL_AGES).any():
            table.rows["age"] = table.rows.age.replace(ALL_AGES, 0)
        table.rows = frames.concat([table.rows, added])

    def _settle(self, pattern: _Pattern, sparse: bool) -> None:
        spans, mapping = pattern.spans, self.table.mapping
        valued = ~np.isnan(pattern.values[0])
        bands = [i for i, span in enumerate(spans) if span[0] >= 0]
        if spans[0][0] == ALL_AGES and (not bands or (valued[0] and not valued[bands].any())):
            self.kept[pattern.rows[:, 1:]] = False
            return
        whole = (spans[bands[0]][0] if bands else MAX_AGE, MAX_AGE)
        if mapping.complete and self.file_spans:
            whole = (self.file_spans[0][0], MAX_AGE)
        chosen, gaps = finest_partition([spans[i] for i in bands], valued[bands].tolist(), whole)
        chosen = [bands[i] for i in chosen]
        others = [i for i, span in enumerate(spans) if i not in chosen and span[0] != UNKNOWN_AGE]
        self.kept[pattern.rows[:, others]] = False
        fitting = [self._check_total(pattern, i, chosen, gaps) for i in others]
        for gap in gaps if all(fitting) and not sparse else []:
            self._close(pattern, gap, chosen)

    def _check_total(self, pattern: _Pattern, i: int, chosen: list[int], gaps: list[Span]) -> bool:
        """False for a band that overlaps the kept ones without being a total of some."""
        table, spans = self.table, pattern.spans
        start, end = spans[i]
        parts = [j for j in chosen if start <= spans[j][0] and spans[j][1] <= end]
        crossed = [
            j for j in chosen if j not in parts and start < spans[j][1] and spans[j][0] < end
        ]
        if crossed and not table.mapping.partial_ages and not np.isnan(pattern.values[0, i]):
            problem = f"ages {_label(spans[i])} overlap ages {_label(spans[crossed[0]])}"
            self._reject(pattern.rows[:, i], "age", problem, "Give each age to one band only")
            return False
        if crossed or not parts:
            return True
        total = pattern.values[:, i]
        if table.kind.additive:
            covered = spans[parts[0]][0] <= max(start, 0) and spans[parts[-1]][1] == end
            covered &= not any(start <= first < end for first, _ in gaps)
            if start == ALL_AGES:
                parts += [j for j, span in enumerate(spans) if span[0] == UNKNOWN_AGE]
            terms = pattern.values[:, parts]
            found = np.where(np.isnan(pattern.values[:, chosen]).any(), np.nan, np.nansum(terms, 1))
            slack = rounding_allowance(len(parts) + 1) * table.mapping.multiply + 1e-5 * total
            wrong = (found > total + slack) | (covered & (found < total - slack))
        else:
            terms = pattern.values[:, parts]
            wrong = (start >= 0) & ((total < terms.min(1) - 0.005) | (total > terms.max(1) + 0.005))
            wrong &= not table.mapping.partial_ages
        if wrong.any():
            self._reject(
                pattern.rows[wrong, i],
                table.kind.value,
                f"the figure for {_label(spans[i])} disagrees with the finer bands that it overlaps",
                "Correct the figures, or leave this age group out",
            )
        return True

    def _close(self, pattern: _Pattern, gap: Span, chosen: list[int]) -> None:
        mapping, spans = self.table.mapping, pattern.spans
        inner = gap[1] < MAX_AGE
        if mapping.complete or (mapping.partial_ages and inner):
            fits = [s for s in self.file_spans if gap[0] <= s[0] and s[1] <= gap[1]]
            used, rest = finest_partition(fits, [True] * len(fits), gap)
            if inner or not rest or rest[-1][1] < MAX_AGE:
                self.fillers += [(pattern.rows[:, 0], s) for s in [*(fits[i] for i in used), *rest]]
                return
        if mapping.partial_ages:
            return
        beside = next((j for j in chosen if spans[j][0] >= gap[1]), chosen[-1] if chosen else 0)
        zeros = ", or give --complete if absent rows are zeros" * ("cause" in self.table.kind.parts)
        if inner:
            problem, remedy = f"a gap: ages {_label(gap)} are missing", "Add the missing rows"
        else:
            problem = f"no open band: ages {_label(gap)} are missing"
            remedy = "Add the missing rows, label the last band as open (85+)"
        self._reject(pattern.rows[:, beside], "age", problem, remedy + zeros)

    def _filler_rows(self) -> pd.DataFrame:
        rows = self.table.rows
        if not self.fillers:
            return rows.iloc[:0]
        sizes = [len(like) for like, _ in self.fillers]
        age, end = np.repeat([span for _, span in self.fillers], sizes, axis=0).T
        zero = self.table.mapping.complete
        self.table.notes.append(
            f"Took {len(age):,} absent rows as {'zeros' if zero else 'missing'}."
        )
        return rows.take(np.concatenate([like for like, _ in self.fillers])).assign(
            age=age.astype(np.int16),
            age_to=np.where(end == MAX_AGE, np.nan, end - 1).astype(np.float32),
            flags=np.int16(0 if zero else Flag.MISSING),
            **{self.table.kind.value: 0.0 if zero else np.nan},
        )

    def _reject(self, at: Ints, column: str, problem: str, remedy: str) -> None:
        wrong = self.table.rows.take(at)
        self.table.reject(wrong, column, lambda row: f"{problem} ({describe_place(row)})", remedy)
