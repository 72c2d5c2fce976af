"""The manual's commands and programs run, and it leaves nothing out."""

import inspect
import re
import shutil

import pytest
from typer.main import get_command

import evsi
from evsi.cli import app
from registry.domain.settings import Settings
from tests.manual import RUNNABLE, run_examples
from tests.shared import PROJECT

PAGES = {page.name: page.read_text("utf-8") for page in (PROJECT / "docs").glob("*.md")}


@pytest.mark.parametrize("page", sorted(name for name in PAGES if RUNNABLE.search(PAGES[name])))
@pytest.mark.slow
def test_its_examples_run_in_the_demos_folder(page, demo_db, tmp_path, monkeypatch):
    """`sh` and `python` blocks run; `console` and `text` blocks need more than the demo has."""
    monkeypatch.chdir(shutil.copytree(demo_db.parent, tmp_path / "demo"))
    monkeypatch.setenv("EVSI_DB", "practice.db" if page == "annual-run.md" else "evsi.db")
    assert run_examples(PAGES[page])


def test_every_command_and_option_is_described():
    manual, commands = "".join(PAGES.values()), get_command(app).commands
    for name in commands:
        assert f"`evsi {name}" in PAGES["commands.md"]
    for name in commands["schedule"].commands:
        assert re.search(f"(schedule |`){name}", PAGES["unattended.md"])
    for command in [*commands.values(), *commands["schedule"].commands.values()]:
        for option in (each for each in command.params if each.opts[0].startswith("--")):
            assert any(name in manual for name in [*option.opts, *option.secondary_opts]), (
                option.opts
            )


def test_every_setting_is_described_with_its_default():
    for key, value in Settings().by_key().items():
        assert f"| `{key}` | `{value}` |" in PAGES["methods.md"]


def test_every_public_name_is_described_with_its_arguments():
    for name in evsi.__all__:
        assert f"`evsi.{name}`" in PAGES["python.md"]
    for name, method in inspect.getmembers(evsi.Registry, inspect.isfunction):
        if not name.startswith("_"):
            described = re.search(rf"`{name}\((.*?)\)`", PAGES["python.md"])[1]
            assert set(inspect.signature(method).parameters) - {"self"} <= set(
                re.findall(r"\w+", described)
            )


def test_links_lead_somewhere():
    for page in [PROJECT / "README.md", *(PROJECT / "docs").glob("*.md")]:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            file = page.parent / target if target else page
            assert file.exists(), (page.name, target)
            if anchor:
                titles = re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.M)
                assert anchor in [
                    re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
                ]
    assert all(f"docs/{name}" in (PROJECT / "README.md").read_text("utf-8") for name in PAGES)
