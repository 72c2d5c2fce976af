"""Against PHEindicatormethods, and in simulation."""

import numpy as np
import pytest
from scipy.special import expit, logit

from registry.methods.arrays import Z95
from registry.methods.inequality import Gradient
from tests.shared import reference

SCALES = {"linear": (np.asarray, np.asarray), "log": (np.log, np.exp), "logit": (logit, expit)}


def test_phes_twelve_cases():
    given, cases = reference("inequality_phe/input"), reference("inequality_phe/expected")
    assert len(cases) == 12
    for case in cases.itertuples():
        rows = given[given.case == case.case].sort_values("order")
        onto, back = SCALES[case.fit_on]
        errors = (onto(rows.ci_high.to_numpy()) - onto(rows.ci_low.to_numpy())) / (2 * Z95)
        shares = (rows.population / rows.population.sum()).to_numpy()
        line = Gradient(shares, onto(rows.value.to_numpy()), errors**2)
        slopes = line.slope + np.array([0, -Z95, Z95]) * np.sqrt(line.slope_variance)
        top, bottom = back(line.mean + slopes / 2), back(line.mean - slopes / 2)
        sii, *limits = top - bottom
        assert [sii, top[0] / bottom[0]] == pytest.approx([case.sii, case.rii], rel=1e-9)
        if np.isfinite(width := case.sii_high - case.sii_low):
            assert limits == pytest.approx([case.sii_low, case.sii_high], abs=0.01 * width)
        if case.fit_on == "linear":
            index, _, limits = line.relative_index()
            assert index == pytest.approx(case.rii, rel=1e-9)
        if case.case.startswith("expectancy"):
            width = case.rii_high - case.rii_low
            assert limits == pytest.approx((case.rii_low, case.rii_high), abs=0.01 * width)


def test_intervals_cover_the_truth():
    shares, errors = np.array([0.1, 0.3, 0.25, 0.2, 0.15]), np.array([2, 0.6, 0.8, 1, 1.5])
    truth = Gradient(shares, np.array([7.0, 9, 10, 12, 12.5]), errors**2)
    drawn = np.random.default_rng(4).normal(truth.values, errors, (5000, 5))
    lines = Gradient(shares, drawn, errors**2)
    near = np.abs(lines.slope - truth.slope) <= Z95 * np.sqrt(lines.slope_variance)
    low, high = lines.relative_index()[2]
    index = truth.relative_index()[0]
    assert 0.93 <= near.mean() <= 0.97
    assert 0.93 <= np.mean((low <= index) & (index <= high)) <= 0.97
