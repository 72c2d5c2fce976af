"""The second format. Views are dropped before it runs, and created after."""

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


def upgrade() -> None:
    load_warnings()
    standards_and_subgroups()
    boundaries()
