"""The tables. Users read the views in `views`; these may change between releases.

Facts are only ever inserted. A load adds a row to `slices` for each slice that it contains, and the
current slice is the latest from a load that has not been reverted.
"""

import sqlalchemy as sa

from registry.domain.kinds import KINDS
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
    foreign = [
        sa.ForeignKeyConstraint([referring], [other]) for referring, other in references.items()
    ]
    key_constraint = sa.PrimaryKeyConstraint(*key.split())
    return sa.Table(name, metadata, *columns, key_constraint, *foreign, sqlite_with_rowid=False)


_REVISION, _LOAD = "revisions.revision", "load_log.load_id"

revisions = _table("revisions", "revision", "made_at action detail software computed")
load_log = _table(
    "load_log",
    "load_id",
    "revision kind file_name sha256 source mapping complete row_count notes reverted_in? warnings",
    revision=_REVISION,
    reverted_in=_REVISION,
)
setting_changes = _table("setting_changes", "setting revision", "chosen", revision=_REVISION)
release_log = _table("release_log", "release", "revision made_at", revision=_REVISION)
release_setting_log = _table(
    "release_setting_log", "release setting", "chosen", release="release_log.release"
)
method_changes = _table("method_changes", "family revision", "version")

ENTRIES = {
    "regions": _table(
        "region_entries",
        "region load_id",
        "declared name name_fr parent first_year? last_year? whole? merged_into split_from",
        load_id=_LOAD,
    ),
    "groupings": _table(
        "grouping_entries",
        "grouping load_id member spell",
        "declared region name name_fr first_year? last_year?",
        load_id=_LOAD,
    ),
    "causes": _table(
        "cause_entries",
        "cause load_id",
        "declared name name_fr parent icd10 icd9 unspecified whole? icd11",
        load_id=_LOAD,
    ),
    "measures": _table(
        "measure_entries",
        "measure load_id state",
        "declared name name_fr weight? reversible? break_years",
        load_id=_LOAD,
    ),
    "standards": _table(
        "standard_entries", "standard load_id age", "declared name name_fr weight", load_id=_LOAD
    ),
    "subgroups": _table(
        "subgroup_entries", "subgroup load_id", "declared name name_fr scale rank", load_id=_LOAD
    ),
}

boundary_entries = _table("boundary_entries", "region load_id", "", load_id=_LOAD)
boundary_points = _table("boundary_points", "region load_id part ring vertex", "longitude latitude")

slices = _table(
    "slices",
    "kind year region sex subgroup measure cause wave year_from load_id",
    "slice_id stored_by digest total? basis",
)


def _facts(name: str, kind: str, within: str, others: str) -> sa.Table:
    """A table of facts. `slice_id` comes first, so that a load appends to the index.

    Each row also spells out its slice's key. Region and year are in its own, to partition by.
    """
    rest = " ".join(["sex subgroup", *KINDS[kind].parts, others])
    return _table(name, f"slice_id {within} region year", rest)


FACTS = {
    kind: _facts(name, kind, within, others)
    for kind, name, within, others in (
        (
            "population",
            "population_facts",
            "age",
            "age_to? population? basis previous_territory? flags",
        ),
        (
            "deaths",
            "death_facts",
            "age",
            "age_to? deaths? flags preventable_share? treatable_share? uncertain_share?",
        ),
        ("life-table", "life_table_facts", "age", "age_to? survivors? person_years? flags"),
        (
            "prevalence",
            "prevalence_facts",
            "state age",
            "age_to? prevalence? n? se? institution_share? flags",
        ),
        ("health-ratios", "health_ratio_facts", "age", "age_to? ratio flags"),
        ("hospital-days", "hospital_day_facts", "age", "age_to? days? flags"),
        (
            "survey",
            "survey_facts",
            "age respondent",
            "age_to? state weight stratum cluster stratum_clusters",
        ),
        ("panel", "panel_facts", "respondent", "person event_year? event_age? state weight"),
    )
}
replicate_scales = _table(
    "replicate_scale_facts", "slice_id replicate region year", "replicate_method replicate_scale"
)
replicate_weights = _table(
    "replicate_weight_facts", "slice_id respondent replicate region year", "weight"
)


def content(kind: str) -> list[sa.Column]:
    """The columns of a kind's facts that vary within a slice."""
    key = ("slice_id", *KINDS[kind].slice_key)
    return [column for column in FACTS[kind].c if column.name not in key]


def _with_past(name: str, key: str, others: str) -> tuple[sa.Table, sa.Table]:
    """Superseded rows move to a table of their own, so that history never slows the present."""
    return (
        _table(name, key, f"{others} from_revision"),
        _table(f"past_{name}", f"{key} from_revision", f"{others} to_revision"),
    )


# The columns that seldom vary come last in these keys, where a comparison seldom reaches them.
results, past_results = _with_past(
    "results",
    "region indicator year sex age cause state measure subgroup year_from",
    "value? se? ci_low? ci_high? people? flags",
)
life_table_rows, past_life_table_rows = _with_past(
    "life_table_rows",
    "region year sex age subgroup year_from",
    "age_to? deaths? exposure? death_rate death_probability survivors person_years life_expectancy",
)
findings, past_findings = _with_past(
    "findings", "region year finding kind cause hierarchy", "share"
)
PAST = {results: past_results, life_table_rows: past_life_table_rows, findings: past_findings}

catalogue = _table("catalogue", "indicator", "family version name name_fr unit meaning decimals")
computations = _table("computations", "family year region year_from", "fingerprint")
subtotals = _table(
    "subtotals", "year kind region sex subgroup cause age", "total? flags fingerprint"
)
stale = _table("stale", "region year", "")

schedule_entries = _table(
    "schedule_entries",
    "schedule",
    "cron timezone region language subject attachments only_if_changed release_only covered_until "
    "indicators site",
)
schedule_recipients = _table(
    "schedule_recipients", "schedule recipient", "", schedule="schedule_entries.schedule"
)
delivery_log = _table(
    "delivery_log",
    "schedule period recipient",
    "status attempts next_attempt? sent_at? told_at? message_id content detail made_at server",
)
holds = _table("holds", "load_id", "reason made_at told_at? lifted_at?", load_id=_LOAD)
