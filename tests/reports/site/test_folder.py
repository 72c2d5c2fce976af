"""A site is replaced whole or not at all, and nothing else is ever deleted."""

import errno
from contextlib import chdir
from pathlib import Path

import pytest

from registry.domain.errors import EvsiError
from reports.site import folder
from tests.reports.site.reading import contents

SITE = Path("www/site")


def publish(out=SITE, **pages):
    with folder.replacing(out) as new:
        for name, text in pages.items():
            (new / name).write_text(text)


def pages():
    return {name: text for name, text in contents(SITE).items() if name != folder.MANIFEST}


@pytest.fixture(params=["in one step", "by two renames"])
def published(request, monkeypatch):
    if request.param == "by two renames":
        monkeypatch.setattr(folder, "_exchanged", lambda *_: False)
    publish(a="old", b="old")


def test_old_pages_go_and_the_servers_files_stay(published):
    (SITE / "CNAME").write_text("example.org")
    (SITE / ".DS_Store").touch()
    publish(a="new")
    assert pages() == {"a": b"new", "CNAME": b"example.org"}
    assert [path.name for path in SITE.parent.iterdir() if path.is_dir()] == ["site"]


def test_a_failure_leaves_the_old_site(published):
    with pytest.raises(EvsiError, match="No space"), folder.replacing(SITE) as new:
        (new / "a").write_text("new")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert (pages(), new.exists()) == ({"a": b"old", "b": b"old"}, False)


def test_a_run_killed_between_two_renames_is_recovered(published):
    SITE.rename("www/.site.evsi-old")
    Path("www/.site.evsi-new").mkdir()
    with folder.replacing(SITE):
        assert pages() == {"a": b"old", "b": b"old"}


@pytest.mark.parametrize("name", ["evsi.db", ".git/HEAD", "areas/robots.txt"])
def test_a_file_that_is_not_ours_stops_it(published, name):
    with pytest.raises(EvsiError, match=name), folder.replacing(SITE):
        (SITE / name).parent.mkdir(exist_ok=True)
        (SITE / name).write_text("added meanwhile")
    assert set(pages()) == {"a", "b", name}


def test_other_places_are_refused():
    SITE.mkdir(parents=True)
    with chdir(SITE), pytest.raises(EvsiError, match="in use"):
        publish(Path())
    (SITE / "index.html").write_text("someone else's")
    with pytest.raises(EvsiError, match="did not write"):
        publish()
    with pytest.raises(EvsiError, match="is a file"):
        publish(SITE / "index.html")
    assert (SITE / "index.html").read_text() == "someone else's"


def test_one_writer_at_a_time():
    with folder.replacing(SITE) as new:
        (new / "a").write_text("first")
        with pytest.raises(EvsiError, match="Another process"):
            publish(a="second")
    assert pages() == {"a": b"first"}


def test_a_link_to_the_site_stays_a_link(published):
    Path("current").symlink_to(SITE)
    publish(Path("current"), a="new")
    assert (Path("current").is_symlink(), pages()) == (True, {"a": b"new"})
