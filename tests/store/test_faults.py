"""Kills, full disks and rivals: a registry holds all of a change or none of it."""

import random
import signal
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

import evsi
from registry.analysis.snapshot import snapshot
from registry.engine import years
from registry.store import copies, migrate
from tests.commands import refusal, run
from tests.made_up import KEY, assert_same_series, deaths
from tests.processes import in_a_process, refusal_apart
from tests.store.contents import contents

KILLS = 50
REVISED = deaths(["A", "B", "C"], range(2017, 2021), ["female", "male"], scale=1.25)


@pytest.mark.slow
def test_sigkill_at_random_moments(filled, next_release):
    """An operation is killed, and run again, until it has happened. Its first run only times it."""
    rng, durations, kills = random.Random(8), {}, Counter()

    def state():
        with filled.database.writing():  # a server may still be committing for a dead client
            pass
        total = filled.sql("SELECT sum(deaths) FROM deaths").iloc[0, 0]
        figures = filled.sql(f"SELECT * FROM series ORDER BY {', '.join(KEY)}").round(9).to_csv()
        return migrate.stored_version(filled.database), round(total, 6), figures

    def interrupt(name, work, expected):
        before = found = state()
        while found != expected:
            assert found == before
            moment = durations[name] * rng.uniform(0, 1.3) if name in durations else None
            took, code = in_a_process(work, moment)
            durations[name] = max(took if code == 0 else 0, durations.get(name, 0) * 1.02)
            kills[name] += code == -signal.SIGKILL
            found = state()
            assert code == -signal.SIGKILL or (code == 0 and found == expected)

    def revert():
        filled.revert(filled.loads().load_id.max())

    _, *original = state()
    filled.load("deaths", REVISED)
    _, *revised = state()
    revert()
    while kills.total() < KILLS or min(kills.values()) < 3:
        version = migrate.known_versions()[-1]
        interrupt("load", lambda: filled.load("deaths", REVISED), (version, *revised))
        interrupt("revert", revert, (version, *original))
        filled.load("deaths", REVISED, compute=False)
        assert filled.series()["flags"].str.contains("stale").all()
        interrupt("compute", filled.compute, (version, *revised))
        interrupt("revert", revert, (version, *original))
        next_release()
        upgraded = (migrate.known_versions()[-1], *original)
        interrupt("upgrade", lambda: copies.upgrade(filled.database), upgraded)


@pytest.mark.slow
def test_a_full_disk(filled, location, monkeypatch):
    """A limit on file size stands for it in SQLite; in PostgreSQL, the server's own error does."""
    monkeypatch.setattr(years, "SLICES_AT_ONCE", 1)  # to strike while a year is computed
    before = contents(filled.database)
    REVISED.to_csv("revised.csv", index=False)

    def on_server(statement):
        if not filled.database.path:
            with filled.database.writing() as connection:
                connection.exec_driver_sql(statement)

    on_server("""
        CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN RAISE 'No space left on disk' USING ERRCODE = 'disk_full'; END $$;
        CREATE TRIGGER no_room AFTER INSERT ON results EXECUTE FUNCTION no_room()
    """)
    room = 100_000 if filled.database.path else None
    said = refusal_apart("load", "deaths", "revised.csv", db=location, room=room)
    assert "disk" in said
    assert "Nothing was changed" in said
    assert contents(filled.database) == before
    on_server("DROP TRIGGER no_room ON results")
    assert "revised" in run("load", "deaths", "revised.csv", db=location)


@pytest.mark.slow
def test_a_second_writer_waits_or_says_why_and_a_reader_sees_one_state(
    filled, location, monkeypatch
):
    before, inside, go_on = filled.series(), threading.Event(), threading.Event()
    slow = evsi.open(location)
    slow.progress = lambda doing, *_: doing == "Computing" and (inside.set(), go_on.wait(60))
    deaths("C", 2020, scale=0.9).to_csv("c.csv", index=False)

    with ThreadPoolExecutor() as pool, snapshot(filled.database) as reader:
        assert_same_series(reader.series(), before)
        first = pool.submit(slow.load, "deaths", deaths("B", 2020, scale=1.3))
        assert inside.wait(60)
        second = pool.submit(filled.load, "deaths", "c.csv")
        try:
            monkeypatch.setenv("EVSI_WAIT", "0.2")
            assert "Another process" in refusal("load", "deaths", "c.csv", db=location)
            run("report", "--region", "B", "--out", "b.html", db=location)
            assert not second.done()
        finally:
            go_on.set()
        assert [each.result().loads[0].load_id for each in (first, second)] == [5, 6]
        assert_same_series(reader.series(), before)
    assert set(filled.diff("first").region) == {"A", "B", "C"}
