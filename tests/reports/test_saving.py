"""Reports, exports and query results, on their way to a file."""

import os
import stat
from pathlib import Path

import pytest

from reports.saving import save
from tests.processes import refusal_apart


@pytest.mark.parametrize(
    "command",
    [
        ["report", "--region", "D01", "--sections", "trends", "--out", "out/figures.html"],
        ["export", "--region", "D01", "out/figures.csv"],
        ["sql", "SELECT * FROM series WHERE region = 'D01'", "--out", "out/figures.csv"],
    ],
    ids=lambda command: command[0],
)
def test_a_full_disk_leaves_the_earlier_file(demo_db, command):
    """A limit on file size stands for it."""
    earlier = Path(command[-1])
    save(earlier, b"last year's")
    assert f"{earlier} cannot be written" in refusal_apart(*command, db=demo_db, room=100_000)
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == {earlier: b"last year's"}


def test_a_file_keeps_its_permissions_and_the_link_to_it():
    file, link = Path("private.csv"), Path("latest.csv")
    file.touch(0o600)
    link.symlink_to(file)
    save(link, b"new")
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o600)


def test_a_pipe_is_written_to():
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        save(Path("pipe"), b"figures")
        assert reader.read() == b"figures"
