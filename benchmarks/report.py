"""The demo's four reports and its site, step by step: python -m benchmarks.report [DEMO_FOLDER]

Times are of the processor, for one run in a new process, as `evsi demo` pays them.
"""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import evsi
from benchmarks.measuring import show
from evsi.demo import run
from evsi.demo.country import COUNTRY
from registry.analysis.snapshot import snapshot
from reports import report


def measure(database: Path, out: Path) -> Counter[str]:
    """The seconds that each step takes, for both languages together."""
    seconds, theme = Counter[str](), database.parent / "theme"

    @contextmanager
    def timing(step: str) -> Iterator[None]:
        start = time.process_time()
        yield
        seconds[step] += time.process_time() - start

    with evsi.open(database) as registry:
        with timing("Queries, analyses and text"), snapshot(registry.database) as snap:
            reports = report.in_languages(snap, COUNTRY, run.REPORTS.values(), theme)
        for built in reports:
            with timing("Charts"):
                assert built.charts
            with timing("HTML"):
                built.html()
            with timing("PDF"):
                built.pdf()
        with timing("Site"):
            registry.site(out, theme=theme)
    return seconds


def main() -> None:
    with TemporaryDirectory() as name:
        given, folder = sys.argv[1:], Path(name)
        database = Path(given[0]) / "evsi.db" if given else run.build(folder, lambda line: None)
        seconds = measure(database, folder / "site")
    for step, taken in [*seconds.items(), ("All", seconds.total())]:
        show(step, taken, "s")


if __name__ == "__main__":
    main()
