"""What is made from a registry is no easier to read than it."""

import os
import stat
import tempfile
from pathlib import Path

import pytest

from registry.store import privacy


def mode(file):
    return stat.S_IMODE(Path(file).stat().st_mode)


@pytest.fixture(autouse=True)
def generous_umask():
    before = os.umask(0)
    yield
    os.umask(before)


def test_backups_and_copies(registry):
    if registry.database.path:
        registry.database.path.chmod(0o600)
    registry.backup("saved.db")
    registry.copy("copied.db")
    assert mode("saved.db") == mode("copied.db") == 0o600


@pytest.mark.parametrize(
    ("folder_mode", "registry_mode", "expected"),
    [(0o750, 0o640, 0o640), (0o755, 0o664, 0o660), (0o755, 0o600, 0o600), (0o700, 0o644, 0o600)],
)
def test_a_group_reads_them_if_it_reads_the_registry(folder_mode, registry_mode, expected):
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:  # pytest's own folders are closed
        registry = Path(folder, "evsi.db")
        registry.touch(registry_mode)
        Path(folder).chmod(folder_mode)
        privacy.write(Path("note.txt"), b"Invented.", registry)
    assert mode("note.txt") == expected
