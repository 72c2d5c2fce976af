"""Two things that no declaration can enforce: listing a family, and raising its version.

The records are the code's own output. They show that figures moved, not that they are right. After
raising a version, or changing the demo: `python -m tests.indicators.test_catalogue demo/evsi.db`.
"""

import importlib
import pkgutil
import sys
import tempfile
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import evsi
from registry import indicators
from registry.indicators.catalogue import FAMILIES
from tests.indicators.ragged import CASES
from tests.made_up import KEY

RECORD = Path(__file__).with_name("versions.csv")
RAGGED = Path(__file__).with_name("ragged.csv")
NUMBERS = ["value", "se", "ci_low", "ci_high", "people"]
SUMS = """
    SELECT family, version, count(value) AS figures, sum(abs(value)) AS value, sum(se) AS se
    FROM series JOIN indicators USING (indicator) GROUP BY family, version ORDER BY family
"""


def test_every_module_is_a_listed_family():
    names = {module.name for module in pkgutil.iter_modules(indicators.__path__)} - {"catalogue"}
    declared = {importlib.import_module(f"registry.indicators.{name}").FAMILY for name in names}
    assert declared == set(FAMILIES)


def test_figures_change_only_with_a_version(demo_db):
    found, recorded = evsi.open(demo_db).sql(SUMS), pd.read_csv(RECORD)
    assert list(found.pop("family")) == list(recorded.family) == sorted(f.name for f in FAMILIES)
    for now, (family, *then) in zip(found.to_numpy(), recorded.to_numpy(), strict=True):
        remedy = f"Raise the version of {family}, then renew the record."
        assert list(now) == pytest.approx(then, rel=1e-5), remedy


def summary(registry):
    """For each indicator: a checksum of its keys and flags, and weighted sums of its numbers."""
    counts = registry.sql(f"SELECT {', '.join(KEY)}, people FROM results")
    rows = registry.series().merge(counts).sort_values(KEY, ignore_index=True)
    found = {}
    for code, own in rows.groupby("indicator"):
        text = own[[*KEY, "flags"]].to_csv(index=False, lineterminator="\n")
        sizes = np.arcsinh(own[NUMBERS].astype(float).abs()).fillna(-1)
        sums = np.linspace(1, 2, len(own)) @ sizes
        found[code] = {"figures": len(own), "checksum": zlib.crc32(text.encode()), **sums}
    return pd.DataFrame.from_dict(found, "index").rename_axis("indicator")


@pytest.mark.parametrize("fill", CASES, ids=lambda fill: fill.__name__)
def test_flags_limits_and_counts_of_ragged_inputs_change_only_with_a_version(lite, fill):
    fill(lite)
    found, recorded = summary(lite), pd.read_csv(RAGGED, index_col=[0, 1]).loc[fill.__name__]
    assert list(found.index) == list(recorded.index)
    for code, now in found.iterrows():
        remedy = f"Raise the version of the family of {code}, then renew the record."
        then = recorded.loc[code]
        assert (now.figures, now.checksum) == (then.figures, then.checksum), remedy
        assert list(now[NUMBERS]) == pytest.approx(list(then[NUMBERS]), rel=1e-5), remedy


def renew_ragged():
    found = {}
    for fill in CASES:
        with tempfile.TemporaryDirectory() as folder:
            fill(registry := evsi.open(Path(folder, "evsi.db"), create=True))
            found[fill.__name__] = summary(registry)
    pd.concat(found, names=["case"]).to_csv(RAGGED, float_format="%.8g")


if __name__ == "__main__":
    renew_ragged()
    evsi.open(sys.argv[1]).sql(SUMS).to_csv(RECORD, index=False, float_format="%.8g")
