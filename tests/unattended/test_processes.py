"""Schedulers that run side by side, are stopped, and are killed."""

import itertools
import multiprocessing
import os
import signal
import sys
import threading
import time

import pytest

from registry.store import journal
from tests.shared import PROJECT
from tests.unattended import child
from tests.unattended.office import ANA, BEN, OPERATOR, PATIENCE, READERS, invented, wait_for

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals"),
    pytest.mark.usefixtures("short_letters"),
]
ONCE, FOREVER = ("--once",), ("--every", "0.1")
INBOX = ("--inbox", "inbox", "--settle", "0")


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts `evsi schedule run`. Forks of one prepared process spare each its imports."""
    monkeypatch.setenv("PYTHONPATH", str(PROJECT))
    context, started = multiprocessing.get_context("forkserver"), []
    context.set_forkserver_preload(["tests.unattended.child", "psycopg"])

    def start(*words, die_at=None):
        output = tmp_path / f"output-{len(started)}.txt"
        output.touch()
        process = context.Process(target=child.run, args=(words, dict(os.environ), output, die_at))
        process.start()
        process.output = output.read_text
        started.append(process)
        return process

    yield start
    for process in started:
        process.kill()
        process.join()


def status_of(process):
    process.join(PATIENCE)
    return process.exitcode


@pytest.mark.slow
def test_a_running_scheduler_sees_changes_and_stops_on_sigterm(any_office, server, start):
    any_office.drop("misplaced.csv", "")
    scheduler = start(*FOREVER, *INBOX)
    wait_for(lambda: "misplaced.csv" in scheduler.output())
    any_office.add(to=[ANA])
    wait_for(lambda: server.recipients)
    any_office.add("--replace", to=[ANA, BEN])
    wait_for(lambda: len(server.recipients) == 2)
    scheduler.terminate()
    assert status_of(scheduler) == 0
    assert server.recipients == [ANA, BEN] and any_office.statuses() == ["sent"] * 2
    assert scheduler.output().count("misplaced.csv") == 1
    assert scheduler.output().endswith("Stopped.\n")


def test_sigterm_lets_the_mail_in_hand_finish(office, server, start):
    in_hand, signalled = threading.Event(), threading.Event()
    server.before_accepting = lambda: in_hand.set() or signalled.wait(PATIENCE)
    office.add()
    scheduler = start(*FOREVER)
    assert in_hand.wait(PATIENCE)
    scheduler.terminate()
    wait_for(lambda: "Stopping" in scheduler.output())
    signalled.set()
    assert status_of(scheduler) == 0
    assert office.statuses() == ["sent", "pending", "pending"]
    office.run()
    assert server.recipients == READERS


def test_a_running_scheduler_outlives_a_server_that_is_down(office, idle_server, start):
    office.add(to=[ANA])
    scheduler = start(*FOREVER)
    wait_for(lambda: office.log().attempts.sum() >= 2)
    idle_server.start()
    office.evsi("schedule", "retry")
    office.add(name="other", to=[BEN])
    wait_for(lambda: len(idle_server.recipients) == 2)
    scheduler.terminate()
    assert status_of(scheduler) == 0 and "Traceback" not in scheduler.output()


@pytest.mark.parametrize("mode", [ONCE, FOREVER], ids=["once", "forever"])
def test_two_schedulers_take_each_file_and_send_each_mail_once(any_office, server, start, mode):
    readers = [f"reader{number:02}@example.org" for number in range(12)]
    server.before_accepting = lambda: time.sleep(0.02)  # so that their rounds overlap
    any_office.add(name="first", to=readers[:6])
    any_office.add(name="second", to=readers[6:])
    any_office.drop("deaths/2022.csv", invented("deaths", 2022))
    both = [start(*mode, *INBOX) for _ in range(2)]
    if mode == FOREVER:
        wait_for(lambda: all("Running" in scheduler.output() for scheduler in both))
        wait_for(lambda: any_office.statuses() == ["sent"] * 12)
        for scheduler in both:
            scheduler.terminate()
    assert [status_of(scheduler) for scheduler in both] == [0, 0]
    assert sorted(server.recipients) == readers
    assert any_office.files() == {"done/deaths/2022.csv", "done/deaths/2022.csv.summary.txt"}
    assert "".join(scheduler.output() for scheduler in both).count("deaths/2022.csv") == 1


@pytest.mark.slow
def test_killed_at_any_step_a_scheduler_loses_no_mail(any_office, server, start):
    repeats = 0
    for step in itertools.count():
        readers = [f"first{step}@example.org", f"second{step}@example.org"]
        any_office.add(name=f"step {step}", to=readers)
        scheduler = start(*ONCE, die_at=step)
        if status_of(scheduler) == 0:
            break
        assert scheduler.exitcode == -signal.SIGKILL, scheduler.output()
        assert any_office.run_at(journal.now())
        copies = [[mail["Message-ID"] for mail in server.mail_for(reader)] for reader in readers]
        assert [len(set(ids)) for ids in copies] == [1, 1]
        unrecorded = "Queued" in scheduler.output().rpartition("after commit")[2]
        assert sum(map(len, copies)) == 2 + unrecorded
        repeats += unrecorded
    assert step > 15 and repeats == 4  # for each reader: once accepted, and just before the commit
    assert set(any_office.statuses()) == {"sent"}


@pytest.mark.slow
def test_killed_at_any_step_a_scheduler_loses_no_file(office, start):
    expected = set()
    for step in itertools.count():
        office.drop(f"deaths/good{step}.csv", invented("deaths", 2022 + step))
        office.drop(f"deaths/bad{step}.csv", "nonsense")
        scheduler = start(*ONCE, *INBOX, die_at=step)
        finished = status_of(scheduler) != -signal.SIGKILL
        office.run_at("2024-01-01")
        done, rejected = f"done/deaths/good{step}.csv", f"rejected/deaths/bad{step}.csv"
        expected |= {done, f"{done}.summary.txt", rejected, f"{rejected}.reasons.txt"}
        assert office.files() == expected
        assert office.registry.loads().file_name.tolist().count(f"good{step}.csv") == 1
        if finished:
            break
    assert step >= 6


@pytest.mark.slow
def test_a_hold_survives_a_kill_and_a_repeated_notice_is_the_same_mail(
    any_office, server, start, monkeypatch
):
    monkeypatch.setenv("EVSI_OPERATOR", OPERATOR)
    accepted, killed = threading.Event(), threading.Event()
    server.after_accepting = lambda: accepted.set() or killed.wait(PATIENCE)
    any_office.add(to=[ANA])
    any_office.drop("deaths/2021.csv", invented("deaths", 2021, factor=3))
    any_office.drop("deaths/bad.csv", "nonsense")
    scheduler = start(*FOREVER, *INBOX)
    assert accepted.wait(PATIENCE)
    scheduler.kill()
    scheduler.join()
    killed.set()
    any_office.run(status=1)
    any_office.run(status=1)
    assert server.recipients == [OPERATOR] * 2
    assert len({mail["Message-ID"] for mail in server.mail_for(OPERATOR)}) == 1
