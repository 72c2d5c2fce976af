from functools import cache

import pandas as pd
import pytest

import evsi
from tests import made_up
from tests.reports.reading import HOSTILE, SEXES, load_regions, report_of


@pytest.fixture(scope="session")
def demo(demo_db):
    """The demo's report, by language."""
    with evsi.open(demo_db) as registry:
        yield cache(lambda language: report_of(registry, "DEMO", language))


@pytest.fixture(scope="session")
def demo_pdf(demo):
    return cache(lambda language: demo(language).pdf())


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """A report in which every name that a user can give is an attempt at markup or a formula."""
    name, years = " ".join(HOSTILE), (2019, 2020)
    with evsi.open(tmp_path_factory.mktemp("hostile") / "evsi.db", create=True) as registry:
        causes = {"cause": [f"c{n}" for n in range(len(HOSTILE))], "name": HOSTILE}
        registry.load("causes", pd.DataFrame(causes))
        measure = {"measure": "m", "state": ["", "s"], "name": [HOSTILE[3], HOSTILE[0]]}
        registry.load("measures", pd.DataFrame(measure))
        codes = load_regions(registry, [*HOSTILE, "W" * 120], parent=name)
        by_cause = [
            made_up.deaths(codes, years, SEXES, scale=0.1, cause=c) for c in causes["cause"]
        ]
        prevalence = made_up.prevalence(codes, years, SEXES, measure="m", state="s")
        registry.load("deaths", pd.concat(by_cause), compute=False)
        registry.load("prevalence", prevalence, source=name)
        registry.release(name)
        return report_of(registry, "P", as_of=name)
