"""Invented ragged data give no wrong figure. `python -m benchmarks.ragged` tries more seeds."""

import shutil

import pandas as pd
import pytest

import evsi
from registry.engine import subtotals
from tests.ragged.handover import invent_handover
from tests.ragged.judging import judge
from tests.ragged.loading import load_at_once, load_one_by_one
from tests.ragged.oracle import Figure

KEY = [*Figure._fields, "measure", "state"]


def seeds(quick, slow):
    return [*quick, *(pytest.param(seed, marks=pytest.mark.slow) for seed in slow)]


# Among these: restated splits and mergers, provisional counts, undeclared parts, records, stocks.
@pytest.mark.parametrize(
    "seed", seeds([8, 9, 44, 58], [0, 3, 5, 6, 7, 10, 11, 17, 28, 30, 37, 55, 130, 149, 154, 248])
)
def test_each_figure_is_true_or_owns_up(lite, seed):
    handover = invent_handover(seed)
    load_at_once(lite, handover)
    verdicts = judge(handover, lite.series())
    wrong = verdicts[verdicts.verdict == "wrong"]
    assert wrong.empty, f"{len(wrong)} wrong:\n{wrong.head(20).to_string()}\n{handover}"
    assert (verdicts.verdict == "right").sum() > 50, "Giving no figures is no answer"


# These seeds have counts small enough to be masked.
@pytest.mark.parametrize("seed", seeds([3], [0, 8, 12, 13]))
def test_load_by_load_equals_at_once_masks_included(lite, empty_file, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(subtotals, "LEAST_PARTS", 1)
    handover = invent_handover(seed)
    load_one_by_one(lite, handover)
    with evsi.open(shutil.copy(empty_file, tmp_path / "at-once.db")) as at_once:
        load_at_once(at_once, handover, mistakes=False)
        assert at_once.series(public=True)["flags"].str.contains("confidential").any()
        for public in (False, True):
            one, other = (
                registry.series(public=public).set_index(KEY).sort_index()
                for registry in (lite, at_once)
            )
            pd.testing.assert_frame_equal(one, other, rtol=1e-9, obj=f"{handover}\nThe series")
