"""One figure, traced to its files, checksums, settings, method and working table."""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry.analysis.holdings import periods_listed
from registry.analysis.lineage import SUBJECT, family_behind, origins, slices_around
from registry.analysis.selection import choices, select
from registry.analysis.snapshot import Allowed, Snapshot
from registry.analysis.summing import Side, sentences, sides_of
from registry.domain.errors import EvsiError, listed
from registry.domain.kinds import ALL, CELL, RESULT
from registry.domain.rows import Rows
from registry.estimates.family import Family, Figure, StoredByAge
from registry.estimates.inputs import Inputs
from registry.indicators.catalogue import INDICATORS, family_of
from registry.store import bulk, entries, journal, schema, versions, views

_FILE = ["load_id", "kind", "file_name", "source", "loaded_at", "sha256", "mapping", "notes"]
_SLICE = ["kind", "region", "year_from", "year", "sex", "subgroup", "measure", "cause", "load_id"]
_WIDTH, _MOST_CODES = 100, 12


@dataclass(frozen=True)
class Explanation:
    """It holds true counts, and is not for publication. `str()` lays it out for reading."""

    figure: dict[str, Any]  # its row of `series`
    method: str
    settings: dict[str, Any]
    files: pd.DataFrame
    table: pd.DataFrame
    history: pd.DataFrame  # every value that it had until then
    basis: str = ""  # of a rate: the ages covered, and the standard population
    sums: tuple[str, ...] = ()  # the inputs that were not loaded as such, and what they are sums of
    slices: pd.DataFrame = field(default_factory=pd.DataFrame)  # all those behind it, by kind

    def __str__(self) -> str:
        sections = {
            INDICATORS[self.figure["indicator"]].name.en: self._headline(),
            "Method": textwrap.wrap(self.method, _WIDTH - 2),
            "Sums": _wrapped(self.sums),
            "Loaded slices": _wrapped(self._slices()) if len(self.slices) else [],
            "Settings": (f"{key} = {value}" for key, value in self.settings.items()),
            "Files": self._files(),
            "Working table (true counts, not for publication)": _laid_out(self.table),
            "History (UTC)": _laid_out(self.history),
        }
        return "\n\n".join(
            "\n  ".join([title, *lines]) for title, lines in sections.items() if lines
        )

    def _headline(self) -> Iterator[str]:
        figure = self.figure
        yield ", ".join(f"{name} {figure[name]}" for name in RESULT if figure[name] != "")
        value = "No value" if pd.isna(figure["value"]) else "{value:.6g} {unit}"
        error = ", standard error {se:.3g}, 95% interval {ci_low:.6g} to {ci_high:.6g}"
        yield (value if pd.isna(figure["se"]) else value + error).format(**figure)
        if self.basis:
            yield f"Covers {self.basis}"
        if figure["flags"]:
            yield f"Flags: {figure['flags']}"

    def _slices(self) -> Iterator[str]:
        for (kind, load), rows in self.slices.groupby(["kind", "load_id"]):
            periods = periods_listed(zip(rows.year_from, rows.year, strict=True))
            regions, sexes, causes = (
                listed(sorted({*rows[name]} - {""}), _MOST_CODES)
                for name in ("region", "sex", "cause")
            )
            about = [regions, periods, sexes, *([causes] if causes not in ("", ALL) else [])]
            yield f"{kind.capitalize()}, {len(rows):,} of load {load}: {'; '.join(about)}."

    def _files(self) -> Iterator[str]:
        for file in self.files.itertuples():
            source = f", from {file.source}" if file.source else ""
            yield f"Load {file.load_id}: {file.file_name} ({file.kind}{source})"
            yield f"  {file.loaded_at:%Y-%m-%d %H:%M} UTC, SHA-256 {file.sha256}"


def _wrapped(texts: Iterable[str]) -> list[str]:
    return [line for t in texts for line in textwrap.wrap(t, _WIDTH - 2, subsequent_indent="  ")]


def _laid_out(table: pd.DataFrame) -> list[str]:
    if table.empty:
        return ["None: the flags say what is lacking."]
    text = table.to_string(index=False, na_rep="", float_format=lambda number: f"{number:.7g}")
    return [line.rstrip() for line in text.splitlines()]


def explain(snap: Snapshot, code: str, **filters: Allowed) -> Explanation:
    """One figure, traced: by default, the top region's latest, for all people at the first age."""
    family = family_behind(code)
    rows = _the_one(snap, select(snap, indicator=code, public=False, rounded=False, **filters))
    figure = rows.to_dict("records")[0]
    if "stale" in figure["flags"]:  # the files now current are not those behind it
        snap.require_fresh()
    settings, basis = snap.settings.by_key(), INDICATORS[code].basis
    version = f"Family {family.name}, of which version {family.version} is installed."
    inputs = snap.inputs(family_of(code), figure["region"], figure["year_from"], figure["year"])
    causes = snap.classifications.cause_tree
    sides = sides_of(family, figure, inputs.traced(), causes)
    return Explanation(
        figure,
        f"{INDICATORS[code].meaning.en}. {family.working.guide} {version}",
        {key: settings[key] for key in (*family.settings, "disclosure.min_count")},
        _files(snap, family, rows),
        _working_table(snap, family_of(code), figure, inputs),
        _history(snap, figure),
        basis.of(snap.settings, snap.classifications, figure["age"]).words.en if basis else "",
        tuple(line for side in sides for line in sentences(side, figure, causes)),
        _slices(sides),
    )


def _slices(sides: list[Side]) -> pd.DataFrame:
    """A row for each loaded slice. The cause `*` is the zero that a complete list implies."""
    if not sides:
        return pd.DataFrame(columns=_SLICE)
    return Rows.concat(side.slices[_SLICE] for side in sides).frame(categorical=False)


def _the_one(snap: Snapshot, rows: pd.DataFrame) -> pd.DataFrame:
    """The row that is meant, once the filters left out have their usual values."""

    def narrowed(kept: pd.Series) -> pd.DataFrame:
        return rows[kept] if kept.any() else rows

    rows = narrowed(rows.region.map(snap.geography.above) == rows.region)
    rows = narrowed(rows.region.map(snap.geography.grouping_of).isna())
    for name, usual in (("subgroup", ALL), ("sex", ALL), ("state", ""), ("cause", "")):
        rows = narrowed(rows[name] == usual)
    wanted = [
        f"{name} ({choices(sorted(set(rows[name])))})"
        for name in RESULT
        if name not in ("year", "year_from", "age") and rows[name].nunique() > 1
    ]
    if wanted:
        raise EvsiError(f"Several figures match. Name one {' and one '.join(wanted)}.")
    rows = narrowed(rows.value.notna())
    return rows.sort_values(["year", "year_from", "age"], ascending=[False, False, True]).head(1)


def _working_table(snap: Snapshot, family: Family, figure: Figure, inputs: Inputs) -> pd.DataFrame:
    table = family.working.table
    if not isinstance(table, StoredByAge):
        return table(inputs, figure)
    rows = snap.series(indicator=table.indicators, **{c: figure[c] for c in (*CELL, "measure")})
    rows["column"] = (rows.indicator + " " + rows.state).str.strip()
    by_age = rows.pivot(index="age", columns="column", values="value")
    return by_age.rename_axis(columns=None).reset_index()


def _files(snap: Snapshot, family: Family, figure: pd.DataFrame) -> pd.DataFrame:
    """The loads behind a figure: of its facts, and of the classifications that it reads."""
    row, classifications = figure.iloc[0], snap.classifications
    slices = slices_around(snap, range(row.year_from, row.year + 2))
    ids = set(origins(snap, family, figure[SUBJECT], slices.assign(origin=slices.load_id)).origin)
    declared = {
        "regions": sorted(snap.geography.within(row.region) - {row.region}),
        "groupings": [name for name, its in snap.geography.groupings.items() if row.region in its],
        "causes": classifications.cause_tree.family(row.cause),
        "measures": [row.measure],
        "standards": [snap.settings.standard] if "standards" in family.classifications else [],
        "subgroups": classifications.scales.get(row.subgroup, []),
    }
    for kind, codes in declared.items():
        behind = entries.loads_behind(snap.connection, kind, snap.as_of)
        ids |= {behind[code] for code in codes if code in behind}
    loads = journal.loads(snap.connection)
    return loads.loc[loads.load_id.isin(ids), _FILE].reset_index(drop=True)


def _history(snap: Snapshot, figure: dict[str, Any]) -> pd.DataFrame:
    ever, made = versions.history(schema.results), schema.revisions.c
    query = (
        views.series(ever)
        .add_columns(made.made_at.label("computed_at"), made.software)
        .join(schema.revisions, made.revision == ever.c.from_revision)
        .where(made.revision <= snap.revision, *(ever.c[name] == figure[name] for name in RESULT))
        .order_by(sa.asc(made.revision))
    )
    rows = bulk.read(snap.connection, query)[["computed_at", "software", "value", "se", "flags"]]
    return rows.assign(computed_at=rows.computed_at.dt.floor("s"))
