"""Checks of a file against what the registry holds, whichever of two files comes first."""

from collections.abc import Collection
from functools import partial

import pandas as pd
import sqlalchemy as sa

from registry.domain import frames
from registry.domain.classifications import Classifications
from registry.domain.counts import Counts, stacked
from registry.domain.errors import listed
from registry.domain.geography import Geography
from registry.domain.kinds import ALL, KINDS
from registry.domain.rows import Rows
from registry.intake.answers.catalogue import advice
from registry.intake.bands.partition import Span
from registry.intake.comparing import excesses
from registry.intake.comparing.histories import check_panel
from registry.intake.meaning import mortality
from registry.intake.meaning.nesting import outermost_causes
from registry.intake.parsing import lexicon
from registry.intake.parsing.text import words
from registry.intake.table import Table
from registry.intake.values.cells import describe_place
from registry.store import facts, journal, schema

_TOO_MANY = "causes add up to {found:,.10g}, which exceeds {total}, {most:,.10g}"


def check(
    connection: sa.Connection, table: Table, load_id: int, classifications: Classifications
) -> None:
    """Run once the load is stored, so that files loaded together are judged together."""
    kind = table.kind.name
    if kind == "panel":
        check_panel(connection, table, load_id)
    if kind == "causes":
        _check_tree(connection, table, classifications)
    if kind in ("deaths", "hospital-days") and classifications.causes:  # each load lists its own
        counts = _counts(connection, table, kind, load_id, table.distinct("region"))
        _check_causes(table, counts, classifications)
    if kind in ("population", "hospital-days"):
        _check_days(connection, table, load_id, classifications.declared)
    if kind in ("population", "deaths"):
        _check_mortality(connection, table, load_id, classifications.declared)
    table.stop_if_faulty()


def check_alone(table: Table) -> None:
    """What `check` would find in a registry that holds nothing else."""
    if table.kind.name in ("deaths", "hospital-days"):
        _check_causes(table, _in_file(table), table.classifications)
        table.stop_if_faulty()


def _check_causes(table: Table, counts: Counts, classifications: Classifications) -> None:
    if not any(map(len, found := excesses.of_causes(counts, classifications))):
        return
    causes = table.labels.get(table.header("cause"), [])  # as the file spells and orders them
    stored, outermost = table.distinct("cause"), outermost_causes(table)
    first, others = frames.concat(found)[:1], {*stored} - {ALL, *outermost}
    remedy = advice(
        "nested_causes",
        "Or declare each cause's parent, or load revised causes and totals in one command",
        parts=[cause for cause in causes if lexicon.pattern("of_which").match(words(cause))],
        inner=outermost and [cause for cause in causes if cause in others],
        outer=listed(outermost, 5),
        total=ALL in stored,
        year=len(table.distinct("year")) > 1 and str(first.year.iloc[0]),
        CAUSES=causes,
    )
    _blame(table, [first], Geography(), _TOO_MANY, remedy)


def _check_mortality(
    connection: sa.Connection, table: Table, load_id: int, classifications: Classifications
) -> None:
    kinds = ["deaths", "population"]
    of_all_causes = "cause" not in table.rows or ALL in table.texts("cause")
    if not (of_all_causes and all(facts.ever_loaded(connection, kind) for kind in kinds)):
        return
    places = table.distinct("year"), table.distinct("region")
    usual = mortality.are_usual(facts.current_slices(connection, kinds, *places))
    if regions := sorted({region for region, _ in usual.index[~usual]}):
        deaths, people = (_counts(connection, table, kind, load_id, regions) for kind in kinds)
        mortality.check_rates(table, deaths, people, classifications)
    elif len(usual):
        table.agree("With the registry's figures, it gives crude death rates that are human.")


def _check_days(
    connection: sa.Connection, table: Table, load_id: int, classifications: Classifications
) -> None:
    """Either count may be the sum of a parent's regions."""
    if not facts.ever_loaded(connection, "hospital-days"):
        return
    geography = classifications.geography
    regions = geography.within(*geography.containing(*table.distinct("region")))
    if len(days := _counts(connection, table, "hospital-days", load_id, regions)):
        population = _counts(connection, table, "population", load_id, regions)
        _blame(
            table,
            excesses.of_days(days, population, classifications),
            geography,
            f"{{found:,.10g}} hospital days are more than {excesses.MOST_DAYS} a person "
            "({most:,.10g} in all)",
            "Check the units of the days and of the population",
        )


def _check_tree(connection: sa.Connection, table: Table, classifications: Classifications) -> None:
    """A list of causes must fit the counts that came before it."""
    if not classifications.cause_tree.parents:
        return
    stored = facts.held(
        facts.current_slices(connection, ["deaths", "hospital-days"]), classifications.geography
    )
    for at in frames.split(frames.groups(stored, ["kind", "year"]).number):
        kind = stored.kind[at[0]]
        found = excesses.of_causes(
            facts.counts(connection, KINDS[kind], stored[at]), classifications
        )
        if any(map(len, found)):
            row = frames.concat(found).iloc[0].rename({"cause": "total", "region": "within"})
            concerned = table.rows[table.rows.parent == row.total]
            table.reject(
                (concerned if len(concerned) else table.rows).head(1),
                "parent",
                f"in the {kind} already loaded, {_said(_TOO_MANY, row)}",
                "Correct the parents, or revert that load",
            )
            return


def _counts(
    connection: sa.Connection, table: Table, kind: str, load_id: int, regions: Collection[str]
) -> Counts:
    """The current counts of the file's years.

    Its own are not read back, unless a later file of the same command may have replaced some.
    """
    latest = load_id == journal.next_number(connection, schema.load_log.c.load_id) - 1
    at_hand = latest and kind == table.kind.name
    slices = facts.current_slices(
        connection,
        [kind],
        table.distinct("year"),
        regions,
        other_than=load_id if at_hand else None,
    )
    stored = facts.counts(
        connection, KINDS[kind], facts.held(slices, table.classifications.geography)
    )
    return stacked([stored, _in_file(table)]) if at_hand else stored


def _in_file(table: Table) -> Counts:
    rows, key = Rows(table.rows), table.kind.slice_key
    position, first = frames.groups(rows, key)
    bands = rows.assign(position=position)
    return Counts.from_bands(rows[key][first], bands, rows[table.kind.value])


def _blame(
    table: Table, found: list[pd.DataFrame], regions: Geography, problem: str, remedy: str
) -> None:
    """Each excess falls on the file's largest figure of that place and those ages."""
    if not any(map(len, found)):
        return
    wrong = frames.concat(found).rename(
        columns={"cause": "total", "sex": "sexes", "region": "within"}
    )
    wrong = wrong.reset_index(names="excess").head(1000)
    wrong = wrong.astype({"within": str}).merge(
        regions.containers(table.distinct("region")).frame()
    )
    rows = table.rows.merge(wrong, on=["region", "year", "year_from", "subgroup"])
    rows = rows[
        rows.age.between(rows.start, rows.end - 1)
        & ((rows.sexes == ALL) | (rows.sex.astype(str) == rows.sexes.astype(str)))
    ]
    rows = rows.sort_values(table.kind.value, ascending=False)
    if "cause" in rows:  # a cause is a likelier culprit than the total
        rows = rows.sort_values("cause", kind="stable", key=lambda causes: causes == ALL)
    table.reject(rows, table.kind.value, partial(_said, problem), remedy, once_per=["excess"])


def _said(problem: str, row: pd.Series) -> str:
    total = (
        "the all-cause total" if row.get("total") == ALL else f'the total of "{row.get("total")}"'
    )
    place = describe_place(
        row.drop(["cause", "region"], errors="ignore").rename({"within": "region"})
    )
    excess = problem.format(found=row.found, most=row.most, total=total)
    return f"at ages {Span(row.start, row.end)} ({place}), {excess}"
