"""The SQL views that users rely on. They are dropped before migrations and created after."""

from dataclasses import dataclass

import sqlalchemy as sa

from registry.domain.avoidable import SHARES
from registry.domain.kinds import CELL, KINDS, RESULT
from registry.store import boundaries, schema, versions
from registry.store.rounded import rounded, scales

ESTIMATE = ("value", "se", "ci_low", "ci_high")


@dataclass(frozen=True)
class View:
    meaning: str
    query: sa.Select
    personal: bool = False  # holds a row for each respondent


def series(
    rows: sa.FromClause, *, masked: bool = False, units: sa.FromClause = schema.catalogue
) -> sa.Select:
    """Results in their published shape. `units` with a `scale` round them."""
    flags: sa.ColumnElement[str] = rows.c.flags
    if rows is schema.results:
        stale = schema.stale.c
        awaited = sa.exists().where(
            stale.region == rows.c.region, stale.year.between(rows.c.year_from, rows.c.year)
        )
        flags = sa.case((~awaited, flags), (flags == "", "stale"), else_=flags + ",stale")
    shown = sa.func.replace(rows.c.flags, "confidential", "") == rows.c.flags

    if masked:  # that a cause took every death of a band can give their number
        flags = sa.case((shown, flags), else_=sa.func.replace(flags, "cause_takes_open_band,", ""))

    def estimate(name: str) -> sa.ColumnElement[float]:
        number = rounded(rows.c[name], units.c.scale) if "scale" in units.c else rows.c[name]
        return sa.case((shown, number)).label(name) if masked else number

    key = [rows.c[name] for name in RESULT]
    return sa.select(*key, *map(estimate, ESTIMATE), units.c.unit, flags.label("flags")).join_from(
        rows, units, units.c.indicator == rows.c.indicator
    )


def life_tables(rows: sa.FromClause) -> sa.Select:
    key = (*CELL, "age")
    others = _all_but(rows, *key, "from_revision", "to_revision").selected_columns
    return sa.select(*(rows.c[name] for name in key), *others)


def _time_of(revision: sa.ColumnElement[int], label: str) -> sa.Label:
    made = sa.select(schema.revisions.c.made_at).where(schema.revisions.c.revision == revision)
    return made.scalar_subquery().label(label)


def _all_but(rows: sa.FromClause, *hidden: str) -> sa.Select:
    return sa.select(*(column for column in rows.c if column.name not in hidden))


def _series_history() -> sa.Select:
    ever = versions.history(schema.results)
    first, last = ever.c.from_revision, ever.c.to_revision
    return series(ever).add_columns(
        _time_of(first, "valid_from"), _time_of(last, "valid_to"), first, last
    )


def _loads() -> sa.Select:
    log = schema.load_log
    return _all_but(log, "reverted_in", "warnings").add_columns(
        _time_of(log.c.revision, "loaded_at"),
        _time_of(log.c.reverted_in, "reverted_at"),
        log.c.warnings,
    )


def _facts(kind: str, facts: sa.Table | None = None) -> sa.Select:
    facts = schema.FACTS[kind] if facts is None else facts
    current = versions.slices().where(schema.slices.c.kind == kind).subquery("current_slices")
    *key, first_year = (current.c[name] for name in KINDS[kind].slice_key)
    same = (facts.c.slice_id == current.c.slice_id) & (facts.c.region == current.c.region)
    content = (c for c in facts.c if c.name not in ("slice_id", *KINDS[kind].slice_key))
    columns = sorted(
        (*key, *content, current.c.load_id, first_year), key=lambda c: c.name in SHARES
    )
    return sa.select(*columns).join_from(current, facts, same)


VIEWS = {
    "series": View("Current results", series(schema.results)),
    "series_public": View(
        "Current results, rounded, with confidential values and their intervals withheld",
        series(schema.results, masked=True, units=scales()),
    ),
    "series_history": View("Every result ever computed", _series_history()),
    "life_tables": View(
        "Current life tables, with a radix of 100,000",
        life_tables(schema.life_table_rows),
    ),
    "indicators": View("The catalogue of indicators", sa.select(schema.catalogue)),
    "loads": View("Every file loaded", _loads()),
    "releases": View("Named vintages", sa.select(schema.release_log)),
    "release_settings": View(
        "Every setting of each release, defaults included", sa.select(schema.release_setting_log)
    ),
    "settings_history": View(
        "Every change of a method setting",
        sa.select(schema.setting_changes, _time_of(schema.setting_changes.c.revision, "made_at")),
    ),
    "deliveries": View(
        "Each mail, by schedule, period and recipient", sa.select(schema.delivery_log)
    ),
    **{kind: View(f"Current {kind}", versions.entries(kind)) for kind in schema.ENTRIES},
    "boundaries": View("Current boundaries, a row a point", boundaries.current()),
    "population": View("Current population", _facts("population")),
    "deaths": View("Current deaths, as loaded: no total is derived here", _facts("deaths")),
    "published_life_tables": View("Current life tables, as loaded", _facts("life-table")),
    "prevalence": View("Current prevalences, as loaded", _facts("prevalence")),
    "health_ratios": View("Current ratios that extend surveys", _facts("health-ratios")),
    "hospital_days": View("Current hospital days", _facts("hospital-days")),
    "survey": View("Current survey respondents", _facts("survey"), personal=True),
    "replicate_weights": View(
        "Current replicate weights of survey respondents",
        _facts("survey", schema.replicate_weights),
        personal=True,
    ),
    "replicate_scales": View(
        "The method and scale of each replicate", _facts("survey", schema.replicate_scales)
    ),
    "panel": View("Current panel interviews and deaths", _facts("panel"), personal=True),
}


def create(connection: sa.Connection) -> None:
    for name, view in VIEWS.items():
        query = view.query.compile(connection, compile_kwargs={"literal_binds": True})
        connection.exec_driver_sql(f"CREATE VIEW {name} AS {query}")


def drop(connection: sa.Connection) -> None:
    for name in VIEWS:
        connection.exec_driver_sql(f"DROP VIEW IF EXISTS {name}")
