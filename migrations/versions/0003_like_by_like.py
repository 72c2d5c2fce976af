"""The third format. Views are dropped before it runs, and created after."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

TEXT = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")
TYPES: dict[str, sa.types.TypeEngine] = {
    "text": TEXT,
    "int": sa.Integer(),
    "big": sa.BigInteger(),
    "real": sa.Double(),
}


def create(name: str, key: str, others: str) -> None:
    """Each column is name:type; a trailing ? allows NULL."""
    columns = [
        sa.Column(column, TYPES[type_.rstrip("?")], nullable="?" in type_, autoincrement=False)
        for column, type_ in (word.split(":") for word in f"{key} {others}".split())
    ]
    primary = sa.PrimaryKeyConstraint(
        *(c.name for c in columns[: len(key.split())]), name=f"pk_{name}"
    )
    op.create_table(name, *columns, primary, sqlite_with_rowid=False)


def findings() -> None:
    """Their key gains the hierarchy whose parts agreed with a total. None had been recorded."""
    key = "region:text year:int finding:text kind:text cause:text"
    for name, more_key, others in (
        ("findings", "", "share:real from_revision:int"),
        ("past_findings", "from_revision:int", "share:real to_revision:int"),
    ):
        op.execute(f"CREATE TABLE old_findings AS SELECT * FROM {name}")
        op.drop_table(name)
        create(name, f"{key} hierarchy:text {more_key}", others)
        names = ", ".join(word.split(":")[0] for word in f"{key} {more_key} {others}".split())
        op.execute(f"INSERT INTO {name} ({names}, hierarchy) SELECT {names}, '' FROM old_findings")
        op.drop_table("old_findings")


def lists_of_no_cause() -> None:
    """A complete load that named no cause in a place is no list of that place's causes."""
    place = ["kind", "year", "region", "sex", "subgroup", "measure", "year_from", "load_id"]
    same = " AND ".join(f"named.{name} = slices.{name}" for name in place)
    op.execute(f"""
        UPDATE slices SET basis = 'no-list' WHERE cause = '*' AND NOT EXISTS (
            SELECT 1 FROM slices AS named
            WHERE {same} AND named.cause NOT IN ('*', 'all') AND named.stored_by <> 0)
    """)


def upgrade() -> None:
    findings()
    lists_of_no_cause()
    key = "year:int kind:text region:text sex:text subgroup:text cause:text age:int"
    create("subtotals", key, "total:real? flags:text fingerprint:big")
