"""The tutorial's commands print what it shows. `python -m tests.test_tutorial` renews the page."""

import contextlib
import re
import shlex
import tempfile
from pathlib import Path

import evsi
from tests.commands import run
from tests.shared import PROJECT

PAGE = PROJECT / "docs/tutorial.md"
STEP = re.compile(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", re.M)


def followed(page):
    """The page, with what each command really prints. `cat` writes a file; `...` is any output."""

    def step(found):
        (program, *arguments), shown = shlex.split(found[1]), found[2]
        if program == "cat":
            Path(*arguments).write_text(shown)
            return found[0]
        printed = run(*arguments)
        return found[0] if shown == "...\n" else f"$ {found[1]}\n{printed}"

    return STEP.sub(step, page)


def test_it_shows_what_happens_and_its_table_by_hand_agrees():
    page = PAGE.read_text("utf-8")
    assert followed(page) == page
    figures = evsi.open().series(["life_expectancy", "evsi"], age=65, as_of="spring")
    by_hand = re.findall(r"= \*\*([\d.]+)\*\*", page)
    assert by_hand == [f"{value:.2f}" for value in sorted(figures.value, reverse=True)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        PAGE.write_text(followed(PAGE.read_text("utf-8")), "utf-8", newline="\n")
