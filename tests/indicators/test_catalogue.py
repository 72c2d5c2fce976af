"""Two things that no declaration can enforce: listing a family, and raising its version.

After raising one, or changing the demo: `python -m tests.indicators.test_catalogue demo/evsi.db`.
"""

import importlib
import pkgutil
import sys
from pathlib import Path

import pandas as pd
import pytest

import evsi
from registry import indicators
from registry.indicators.catalogue import FAMILIES

RECORD = Path(__file__).with_name("versions.csv")
SUMS = """
    SELECT family, version, count(value) AS figures, sum(abs(value)) AS value, sum(se) AS se
    FROM series JOIN indicators USING (indicator) GROUP BY family, version ORDER BY family
"""


def test_every_module_is_a_listed_family():
    names = {module.name for module in pkgutil.iter_modules(indicators.__path__)} - {"catalogue"}
    declared = {importlib.import_module(f"registry.indicators.{name}").FAMILY for name in names}
    assert declared == set(FAMILIES)


def test_figures_change_only_with_a_version(demo_db):
    """The record is the code's own output. It shows that figures moved, not that they are right."""
    found, recorded = evsi.open(demo_db).sql(SUMS), pd.read_csv(RECORD)
    assert list(found.pop("family")) == list(recorded.family) == sorted(f.name for f in FAMILIES)
    for now, (family, *then) in zip(found.to_numpy(), recorded.to_numpy(), strict=True):
        remedy = f"Raise the version of {family}, then renew the record."
        assert list(now) == pytest.approx(then, rel=1e-5), remedy


if __name__ == "__main__":
    evsi.open(sys.argv[1]).sql(SUMS).to_csv(RECORD, index=False, float_format="%.8g")
