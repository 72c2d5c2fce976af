"""The recipes of docs/unattended.md, as written there."""

import configparser
import re
import shlex
import uuid
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

import evsi
from evsi.unattended.environment import mail_settings
from registry.store import migrate, schema
from registry.store.views import VIEWS
from tests.commands import COMMAND
from tests.shared import PROJECT
from tests.unattended.office import Office

MANUAL = (PROJECT / "docs/unattended.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.S)


@pytest.fixture
def analyst(small_db, new_postgres):
    """The registry, as its owner and as a member of the manual's role."""
    url, role = new_postgres(), f"analyst_{uuid.uuid4().hex}"
    small_db.copy(url)
    (recipe,) = blocks("sql")
    with evsi.open(url) as owner:
        with owner.database.writing() as connection:
            connection.exec_driver_sql(recipe.replace("evsi_analyst", role))
            connection.exec_driver_sql(f"CREATE ROLE {role}_1 LOGIN PASSWORD 'x' IN ROLE {role}")
        own = sa.make_url(url).set(username=f"{role}_1", password="x")
        try:
            yield owner, own.render_as_string(hide_password=False)
        finally:
            with owner.database.writing() as connection:
                connection.exec_driver_sql(f"DROP OWNED BY {role}; DROP ROLE {role}_1, {role}")


def test_the_analysts_role_reads_results_and_no_respondent(analyst):
    owner, url = analyst
    with owner.database.writing() as connection, migrate.views_set_aside(connection):
        pass  # as an upgrade does
    private = {name for name, view in VIEWS.items() if view.personal} | {"deliveries"}
    assert {"survey", "panel"} < private
    with evsi.open(url) as registry:
        for name in VIEWS.keys() - private:
            query = f"SELECT count(*) FROM {name}"
            pd.testing.assert_frame_equal(registry.sql(query), owner.sql(query))
        for name in [*private, *schema.metadata.tables]:
            with pytest.raises(evsi.EvsiError, match="permission denied"):
                registry.sql(f"SELECT * FROM {name}")


def test_the_analysts_role_changes_nothing(analyst):
    owner, url = analyst
    changes = ("DELETE FROM life_tables", "DELETE FROM alembic_version", "DROP VIEW series")
    with evsi.open(url) as registry:
        for change in changes:
            refused = pytest.raises(evsi.EvsiError, match=r"permission denied|must be owner")
            with refused, registry.database.writing() as connection:
                connection.exec_driver_sql(change)
    office = Office(owner)
    assert "R1" in office.evsi("--db", url, "sql", "SELECT region FROM series LIMIT 1")
    assert "permission denied" in office.evsi("--db", url, "series", "evsi", status=1)
    assert "permission denied" in office.add("--db", url, status=1)


def test_the_systemd_unit_runs_a_valid_command(office):
    unit = configparser.ConfigParser()
    unit.read_string(blocks("ini")[0])
    _, *words = shlex.split(unit["Service"]["ExecStart"].replace("/var/lib/evsi/", ""))
    Path("evsi.toml").write_text(blocks("toml")[0])
    settings = mail_settings(office.registry.database)
    assert str(settings.destination) == "mail.example.org:587" and settings.operators
    Path("evsi.toml").unlink()
    office.evsi(*words, "--once")
    assert (office.inbox / "deaths").is_dir()


def test_every_command_and_option_is_in_the_manual():
    for name, command in COMMAND.commands["schedule"].commands.items():
        assert f"| `{name}" in MANUAL
        for option in (word for each in command.params for word in each.opts if word[0] == "-"):
            assert option in MANUAL


@pytest.mark.parametrize("command", ["list", "log"])
def test_the_columns_said_to_be_stable_are_there(office, command):
    (row,) = re.findall(rf"^\| `{command}` \| (`schedule`.*)", MANUAL, re.M)
    header = office.evsi("schedule", command, "--format", "csv").strip().split(",")
    assert set(re.findall(r"\w+", row)) <= set(header)
