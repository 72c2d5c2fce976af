"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TYPES: dict[str, sa.types.TypeEngine] = {
    "text": sa.Text().with_variant(sa.Text(collation="C"), "postgresql"),
    "int": sa.Integer(),
    "big": sa.BigInteger(),
    "real": sa.Double(),
    "bool": sa.Boolean(),
    "time": sa.DateTime(),
}


def create(name: str, key: str, others: str, **references: str) -> None:
    """Each column is name:type; a trailing ? allows NULL."""
    columns = [
        sa.Column(column, TYPES[type_.rstrip("?")], nullable="?" in type_, autoincrement=False)
        for column, type_ in (word.split(":") for word in f"{key} {others}".split())
    ]
    foreign = [
        sa.ForeignKeyConstraint([own], [other], name=f"fk_{name}_{own}")
        for own, other in references.items()
    ]
    primary = sa.PrimaryKeyConstraint(
        *(c.name for c in columns[: len(key.split())]), name=f"pk_{name}"
    )
    op.create_table(name, *columns, primary, *foreign, sqlite_with_rowid=False)


def upgrade() -> None:
    create(
        "revisions",
        "revision:int",
        "made_at:time action:text detail:text software:text computed:bool",
    )
    create(
        "load_log",
        "load_id:int",
        "revision:int kind:text file_name:text sha256:text source:text mapping:text "
        "complete:bool row_count:int notes:text reverted_in:int?",
        reverted_in="revisions.revision",
        revision="revisions.revision",
    )
    create(
        "setting_changes", "setting:text revision:int", "chosen:text", revision="revisions.revision"
    )
    create(
        "release_log", "release:text", "revision:int made_at:time", revision="revisions.revision"
    )
    create(
        "region_entries",
        "region:text load_id:int",
        "declared:bool name:text name_fr:text parent:text",
        load_id="load_log.load_id",
    )
    create(
        "cause_entries",
        "cause:text load_id:int",
        "declared:bool name:text name_fr:text parent:text icd10:text icd9:text unspecified:bool",
        load_id="load_log.load_id",
    )
    create(
        "measure_entries",
        "measure:text load_id:int state:text",
        "declared:bool name:text name_fr:text weight:real? reversible:bool? break_years:text",
        load_id="load_log.load_id",
    )
    create(
        "slices",
        "kind:text year:int region:text sex:text subgroup:text measure:text cause:text "
        "wave:text load_id:int",
        "slice_id:int stored_by:int digest:big total:real? basis:text",
    )
    for name, within, others in (
        (
            "population_facts",
            "age:int",
            "age_to:int? population:real? basis:text previous_territory:real? flags:text",
        ),
        ("death_facts", "age:int", "cause:text age_to:int? deaths:real? flags:text"),
        (
            "life_table_facts",
            "age:int",
            "age_to:int? survivors:real? person_years:real? flags:text",
        ),
        (
            "prevalence_facts",
            "state:text age:int",
            "measure:text cause:text age_to:int? prevalence:real? n:real? se:real? "
            "institution_share:real? flags:text",
        ),
        ("hospital_day_facts", "age:int", "cause:text age_to:int? days:real? flags:text"),
        (
            "survey_facts",
            "age:int respondent:int",
            "measure:text age_to:int? state:text weight:real stratum:text cluster:text "
            "stratum_clusters:int",
        ),
        (
            "panel_facts",
            "respondent:int",
            "measure:text wave:text person:text event_year:int? event_age:real? state:text "
            "weight:real",
        ),
    ):
        key = f"slice_id:int {within} region:text year:int"
        create(name, key, f"sex:text subgroup:text {others}")
    create(
        "results",
        "region:text indicator:text year:int sex:text age:int cause:text state:text measure:text "
        "subgroup:text year_from:int",
        "value:real? se:real? ci_low:real? ci_high:real? people:real? flags:text from_revision:int",
    )
    create(
        "past_results",
        "region:text indicator:text year:int sex:text age:int cause:text state:text measure:text "
        "subgroup:text year_from:int from_revision:int",
        "value:real? se:real? ci_low:real? ci_high:real? people:real? flags:text to_revision:int",
    )
    create(
        "life_table_rows",
        "region:text year:int sex:text age:int subgroup:text year_from:int",
        "age_to:int? deaths:real? exposure:real? death_rate:real death_probability:real "
        "survivors:real person_years:real life_expectancy:real from_revision:int",
    )
    create(
        "past_life_table_rows",
        "region:text year:int sex:text age:int subgroup:text year_from:int from_revision:int",
        "age_to:int? deaths:real? exposure:real? death_rate:real death_probability:real "
        "survivors:real person_years:real life_expectancy:real to_revision:int",
    )
    create(
        "catalogue",
        "indicator:text",
        "family:text version:int name:text name_fr:text unit:text meaning:text",
    )
    create("computations", "family:text year:int region:text year_from:int", "fingerprint:big")
    create("stale", "region:text year:int", "")
    create(
        "schedule_entries",
        "schedule:text",
        "cron:text timezone:text region:text language:text subject:text attachments:text "
        "only_if_changed:bool release_only:bool covered_until:time",
    )
    create(
        "schedule_recipients",
        "schedule:text recipient:text",
        "",
        schedule="schedule_entries.schedule",
    )
    create(
        "delivery_log",
        "schedule:text period:text recipient:text",
        "status:text attempts:int next_attempt:time? sent_at:time? told_at:time? "
        "message_id:text content:text detail:text made_at:time",
    )
    create(
        "holds",
        "load_id:int",
        "reason:text made_at:time told_at:time? lifted_at:time?",
        load_id="load_log.load_id",
    )
