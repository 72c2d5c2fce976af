"""The second format. Views are dropped before it runs, and created after."""

import json
import re

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

TYPES: dict[str, sa.types.TypeEngine] = {
    "text": sa.Text().with_variant(sa.Text(collation="C"), "postgresql"),
    "int": sa.Integer(),
    "big": sa.BigInteger(),
    "real": sa.Double(),
    "bool": sa.Boolean(),
    "time": sa.DateTime(),
}
BLANKS = {"text": "", "int": "0", "big": "0", "real": "0", "bool": sa.false()}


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


def extend(table: str, columns: str) -> None:
    """Stored rows get NULL in a new column that allows it, and otherwise '', 0 or false."""
    for name, type_ in (word.split(":") for word in columns.split()):
        blank = None if "?" in type_ else BLANKS[type_]
        column = sa.Column(
            name, TYPES[type_.rstrip("?")], nullable="?" in type_, server_default=blank
        )
        op.add_column(table, column)


def schedules() -> None:
    """The first format named a mail server only in the wording of `detail`."""
    extend("schedule_entries", "indicators:text site:text")
    extend("delivery_log", "server:text")
    log = sa.table("delivery_log", sa.column("detail"), sa.column("server"))
    for detail in op.get_bind().scalars(sa.select(log.c.detail).distinct()).all():
        if found := re.match(r"(?:accepted by )?(\S+:\d+)( |$)", detail):
            op.execute(log.update().where(log.c.detail == detail).values(server=found[1]))


def load_warnings() -> None:
    """The first format kept them only among the notes."""
    extend("load_log", "warnings:text")
    log = sa.table("load_log", sa.column("load_id"), sa.column("notes"), sa.column("warnings"))
    for load_id, notes in op.get_bind().execute(sa.select(log.c.load_id, log.c.notes)).all():
        found = "\n".join(line for line in notes.splitlines() if line.startswith("Warning:"))
        op.execute(log.update().where(log.c.load_id == load_id).values(warnings=found))


def boundaries() -> None:
    create("boundary_entries", "region:text load_id:int", "", load_id="load_log.load_id")
    key = "region:text load_id:int part:int ring:int vertex:int"
    create("boundary_points", key, "longitude:real latitude:real")


def standards_and_subgroups() -> None:
    named, load = "declared:bool name:text name_fr:text", "load_log.load_id"
    key = "standard:text load_id:int age:int"
    create("standard_entries", key, f"{named} weight:real", load_id=load)
    key = "subgroup:text load_id:int"
    create("subgroup_entries", key, f"{named} scale:text rank:int", load_id=load)


FIRST_DEFAULTS = {
    "life_table.method": "chiang",
    "life_table.a0": "andreev-kingkade",
    "life_table.open_age": "auto",
    "life_table.periods": [1],
    "life_table.min_person_years": 5000,
    "ages": [0, 45, 65],
    "cause_deletion.method": "subtract",
    "cause_deletion.deaths": "observed",
    "survey.band_width": 5,
    "survey.open_age": 85,
    "panel.ages": "auto",
    "state_mortality.law": "power",
    "state_mortality.fit": "least-squares",
    "multistate.healthy_at": 40,
    "disclosure.min_count": 5,
    "alerts.max_change": 2.0,
    # These came later. The first format had only this closure, and no rounding to keep.
    "life_table.closure": "constant",
    "disclosure.decimals": 2,
    "disclosure.strict": False,
}


def release_settings() -> None:
    """A release of the first format had the settings changed by then, and that day's defaults."""
    create(
        "release_setting_log",
        "release:text setting:text",
        "chosen:text",
        release="release_log.release",
    )
    fill = sa.text("""
        INSERT INTO release_setting_log
        SELECT r.release, CAST(:setting AS text), coalesce(
            (SELECT c.chosen FROM setting_changes AS c
             WHERE c.setting = CAST(:setting AS text) AND c.revision <= r.revision
             ORDER BY c.revision DESC LIMIT 1),
            CAST(:usual AS text))
        FROM release_log AS r
    """)
    for setting, usual in FIRST_DEFAULTS.items():
        op.execute(fill.bindparams(setting=setting, usual=json.dumps(usual)))


def method_versions() -> None:
    """The first format had one version of each method, and no public decimals."""
    create("method_changes", "family:text revision:int", "version:int")
    op.execute("INSERT INTO method_changes SELECT DISTINCT family, 0, version FROM catalogue")
    extend("catalogue", "decimals:int")
    op.execute("UPDATE catalogue SET decimals = 2")  # until results are next computed


def geography() -> None:
    extend(
        "region_entries",
        "first_year:int? last_year:int? whole:bool? merged_into:text split_from:text",
    )
    extend("cause_entries", "whole:bool?")
    create(
        "grouping_entries",
        "grouping:text load_id:int member:text spell:int",
        "declared:bool region:text name:text name_fr:text first_year:int? last_year:int?",
        load_id="load_log.load_id",
    )
    key = "region:text year:int finding:text kind:text cause:text"
    create("findings", key, "share:real from_revision:int")
    create("past_findings", f"{key} from_revision:int", "share:real to_revision:int")


def pooled_periods() -> None:
    """A slice's key gains its first year. Until now, every slice was of one year."""
    op.execute("CREATE TABLE old_slices AS SELECT * FROM slices")
    op.drop_table("slices")
    key = "kind:text year:int region:text sex:text subgroup:text measure:text cause:text wave:text"
    others = "slice_id:int stored_by:int digest:big total:real? basis:text"
    create("slices", f"{key} year_from:int load_id:int", others)
    names = ", ".join(word.split(":")[0] for word in f"{key} load_id {others}".split())
    op.execute(f"INSERT INTO slices ({names}, year_from) SELECT {names}, year FROM old_slices")
    op.drop_table("old_slices")


def health_ratios() -> None:
    others = "sex:text subgroup:text measure:text age_to:int? ratio:real flags:text"
    create("health_ratio_facts", "slice_id:int age:int region:text year:int", others)


def replicate_weights() -> None:
    place = "region:text year:int"
    others = "replicate_method:text replicate_scale:real"
    create("replicate_scale_facts", f"slice_id:int replicate:int {place}", others)
    key = f"slice_id:int respondent:int replicate:int {place}"
    create("replicate_weight_facts", key, "weight:real")


def icd_codes() -> None:
    extend("cause_entries", "icd11:text")
    extend("death_facts", "preventable_share:real? treatable_share:real? uncertain_share:real?")


def upgrade() -> None:
    release_settings()
    method_versions()
    schedules()
    load_warnings()
    replicate_weights()
    health_ratios()
    standards_and_subgroups()
    icd_codes()
    boundaries()
    geography()
    pooled_periods()
