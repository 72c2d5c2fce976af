import os
import pickle
import shutil

import pandas as pd
import pytest
from filelock import FileLock

import evsi
from registry.analysis.snapshot import snapshot
from reports.language import LANGUAGES
from reports.report import in_languages
from tests import made_up
from tests.reports.cases import load_cases
from tests.reports.reading import HOSTILE, SEXES, load_regions, report_of


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """What `build` returns, built by the first worker that asks for it by that name."""
    base = tmp_path_factory.getbasetemp()
    folder = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def once(name, build):
        file = folder / f"{name}.pickle"
        with FileLock(f"{file}.lock"):
            if not file.exists():
                file.write_bytes(pickle.dumps(build()))
        return pickle.loads(file.read_bytes())

    return once


@pytest.fixture(scope="session")
def demo(demo_db, once):
    """The demo's report, by language."""

    def build():
        with evsi.open(demo_db) as registry, snapshot(registry.database) as snap:
            return dict(zip(LANGUAGES, in_languages(snap, "DEMO", LANGUAGES), strict=True))

    return once("demo", build).__getitem__


@pytest.fixture(scope="session")
def demo_pdf(demo, once):
    return lambda language: once(f"demo-pdf-{language}", demo(language).pdf)


@pytest.fixture(scope="session")
def cases(tmp_path_factory, empty_file):
    """The regions of `cases.py`. To be read, not changed."""
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("cases"))) as registry:
        load_cases(registry)
        yield registry


@pytest.fixture(scope="session")
def three_regions(tmp_path_factory, empty_file):
    """To be read, not changed."""
    with evsi.open(shutil.copy(empty_file, tmp_path_factory.mktemp("three"))) as registry:
        load_regions(registry, ["Wold", "Èze", "Fen"])
        yield registry


@pytest.fixture(scope="session")
def hostile(tmp_path_factory, once):
    return once("hostile", lambda: hostile_report(tmp_path_factory.mktemp("hostile")))


def hostile_report(folder):
    """A report in which every name that a user can give is an attempt at markup or a formula."""
    name, years = " ".join(HOSTILE), (2019, 2020)
    with evsi.open(folder / "evsi.db", create=True) as registry:
        causes = {"cause": [f"c{n}" for n in range(len(HOSTILE))], "name": HOSTILE}
        registry.load("causes", pd.DataFrame(causes), compute=False)
        measure = {"measure": "m", "state": ["", "s"], "name": [HOSTILE[3], HOSTILE[0]]}
        registry.load("measures", pd.DataFrame(measure), compute=False)
        codes = load_regions(registry, [*HOSTILE, "W" * 120], parent=name, compute=False)
        by_cause = [
            made_up.deaths(codes, years, SEXES, scale=0.1, cause=c) for c in causes["cause"]
        ]
        prevalence = made_up.prevalence(codes, years, SEXES, measure="m", state="s")
        registry.load("deaths", pd.concat(by_cause), compute=False)
        registry.load("prevalence", prevalence, source=name)
        registry.release(name)
        return report_of(registry, "P", as_of=name)
