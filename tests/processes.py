"""Work in a forked process, which can be killed or left short of room."""

import multiprocessing
import resource
import time

from tests.commands import refusal


def in_a_process(work, kill_after=None):
    """Returns how long it ran, and its exit code."""
    process, start = multiprocessing.get_context("fork").Process(target=work), time.monotonic()
    process.start()
    process.join(kill_after)
    process.kill()
    process.join()
    return time.monotonic() - start, process.exitcode


def refusal_apart(*arguments, db, room):
    """A refusal, from a process whose files cannot grow past `room` bytes, if that is given."""
    reasons = multiprocessing.get_context("fork").SimpleQueue()

    def refused():
        if room:
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        reasons.put(refusal(*arguments, db=db))

    assert in_a_process(refused)[1] == 0
    return reasons.get()
