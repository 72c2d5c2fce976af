"""The tables. Users read the views in `views`; these may change between releases.

Facts are only ever inserted. A load adds a row to `slices` for each slice that it contains, and the
current slice is the latest from a load that has not been reverted.
"""

import sqlalchemy as sa

from registry.domain.kinds import CELL, RESULT
from registry.store.columns import COLUMNS

metadata = sa.MetaData(
    naming_convention={"pk": "pk_%(table_name)s", "fk": "fk_%(table_name)s_%(column_0_name)s"}
)


def _table(name: str, key: str, others: str, **references: str) -> sa.Table:
    """Columns by name; a trailing ? allows NULL.

    The large tables have no foreign keys: PostgreSQL checks them row by row, which defeats COPY.
    """
    columns = [
        sa.Column(
            column := word.rstrip("?"),
            COLUMNS[column].type,
            nullable=word.endswith("?"),
            autoincrement=False,
        )
        for word in f"{key} {others}".split()
    ]
    foreign = [sa.ForeignKeyConstraint([own], [other]) for own, other in references.items()]
    key_constraint = sa.PrimaryKeyConstraint(*key.split())
    return sa.Table(name, metadata, *columns, key_constraint, *foreign, sqlite_with_rowid=False)


_REVISION, _LOAD = "revisions.revision", "load_log.load_id"

revisions = _table("revisions", "revision", "made_at action detail software computed")
load_log = _table(
    "load_log",
    "load_id",
    "revision kind file_name sha256 source mapping complete row_count notes reverted_in?",
    revision=_REVISION,
    reverted_in=_REVISION,
)
setting_changes = _table("setting_changes", "setting revision", "chosen", revision=_REVISION)
release_log = _table("release_log", "release", "revision made_at", revision=_REVISION)

ENTRIES = {
    "regions": _table("region_entries", "region load_id", "declared name parent", load_id=_LOAD),
    "causes": _table(
        "cause_entries",
        "cause load_id",
        "declared name name_fr parent icd10 icd9 unspecified",
        load_id=_LOAD,
    ),
    "measures": _table(
        "measure_entries",
        "measure load_id state",
        "declared name name_fr weight? reversible? break_years",
        load_id=_LOAD,
    ),
}

slices = _table(
    "slices",
    "kind year region sex subgroup measure cause wave load_id",
    "stored_by digest total? basis",
)

_PLACE = "region year sex subgroup stored_by"
FACTS = {
    "population": _table(
        "population_facts", f"{_PLACE} age", "age_to? population? basis previous_territory? flags"
    ),
    "deaths": _table("death_facts", f"{_PLACE} cause age", "age_to? deaths? flags"),
    "life-table": _table(
        "life_table_facts", f"{_PLACE} age", "age_to? survivors? person_years? flags"
    ),
    "prevalence": _table(
        "prevalence_facts",
        f"{_PLACE} measure cause state age",
        "age_to? prevalence? n? se? institution_share? flags",
    ),
    "hospital-days": _table("hospital_day_facts", f"{_PLACE} cause age", "age_to? days? flags"),
    "survey": _table(
        "survey_facts",
        f"{_PLACE} measure age respondent",
        "age_to? state weight stratum cluster stratum_clusters",
    ),
    "panel": _table(
        "panel_facts",
        f"{_PLACE} measure wave respondent",
        "person event_year? event_age? state weight",
    ),
}


def _with_past(name: str, key: list[str], others: str) -> tuple[sa.Table, sa.Table]:
    """Superseded rows move to a table of their own, so that history never slows the present."""
    return (
        _table(name, " ".join(key), f"{others} from_revision"),
        _table(f"past_{name}", " ".join([*key, "from_revision"]), f"{others} to_revision"),
    )


results, past_results = _with_past("results", RESULT, "value? se? ci_low? ci_high? people? flags")
life_table_rows, past_life_table_rows = _with_past(
    "life_table_rows",
    [*CELL, "age"],
    "age_to? deaths? exposure? death_rate death_probability survivors person_years life_expectancy",
)
PAST = {results: past_results, life_table_rows: past_life_table_rows}

catalogue = _table("catalogue", "indicator", "family version name name_fr unit meaning")
computations = _table("computations", "family year region year_from", "fingerprint")
stale = _table("stale", "region year", "")

schedule_entries = _table(
    "schedule_entries",
    "schedule",
    "cron timezone region language subject attachments only_if_changed release_only covered_until",
)
schedule_recipients = _table(
    "schedule_recipients", "schedule recipient", "", schedule="schedule_entries.schedule"
)
delivery_log = _table(
    "delivery_log",
    "schedule period recipient",
    "status attempts next_attempt? sent_at? told_at? message_id content detail made_at",
)
holds = _table("holds", "load_id", "reason made_at told_at? lifted_at?", load_id=_LOAD)
