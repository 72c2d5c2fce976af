import numpy as np
import pytest
from scipy import stats

from registry.methods.trends import Move, along_line, between_ends, verdict


@pytest.mark.parametrize(
    ("life", "evsi", "share", "expected"),
    [
        ((0.63, 0.2), (0.74, 0.5), (1.6, 2.0), "inconclusive"),
        ((1, 0.1), (-0.5, 0.4), (-2, 0.5), "pandemic"),
        ((1, 0.1), (0.2, 0.2), (-0.3, 0.3), "inconclusive"),
        ((2, 0.1), (1, 0.2), (-1, 0.3), "relative_expansion"),
        ((2, 0.1), (1.6, 0.2), (0.1, 0.3), "equilibrium"),
        ((2, 0.1), (1.6, 0.5), (0.1, 0.6), "inconclusive"),
        ((1, 0.1), (2, 0.2), (1.5, 0.3), "relative_compression"),
        ((0.1, 0.1), (2, 0.2), (2, 0.3), "compression"),
        ((0.1, 0.3), (2, 0.2), (2, 0.3), "inconclusive"),
        ((0.1, 0.1), (0, 0.1), (0, 0.2), "none"),
        ((0.1, 0.1), (0, 1), (0, 2), "inconclusive"),
        ((-1, 0.1), (0, 1), (0, 2), "none"),
        ((1, 0.1), (0, np.nan), (-1, np.nan), "pandemic"),
    ],
)
def test_a_verdict_needs_evidence(life, evsi, share, expected):
    """Each is a change with its standard error."""
    assert verdict(*(Move(0, *move) for move in (life, evsi, share))) == expected


def test_a_line_agrees_with_scipy_and_is_never_surer_than_its_samples():
    years, values = np.array([0.0, 1, 2, 5, 6, 9]), np.array([60.2, 60.1, 60.9, 61.0, 61.9, 62.1])
    line = stats.linregress(years, values)
    move = along_line(years, values, np.full(6, np.nan))
    assert (move.change, move.start) == pytest.approx((9 * line.slope, line.intercept))
    assert move.margin == pytest.approx(9 * line.stderr * stats.t.ppf(0.975, 4))
    assert along_line(years, values, np.full(6, 0.01)).se == move.se
    assert along_line(years, values, np.full(6, 2.0)).se == pytest.approx(
        9 * 2 / np.sqrt(6 * years.var())
    )


@pytest.mark.parametrize("respondents", [100, 1000, 30_000, 1_000_000])
@pytest.mark.parametrize("periods", [2, 8])
def test_a_steady_share_is_seldom_called_an_expansion(respondents, periods):
    random, years = np.random.default_rng(respondents + periods), np.arange(float(periods))
    measure = between_ends if periods == 2 else lambda *series: along_line(years, *series)
    life, verdicts = np.linspace(20, 21, periods), []
    for _ in range(400):
        share = random.binomial(respondents, 0.55, periods) / respondents
        error = np.sqrt(share * (1 - share) / respondents)
        series = (life, np.full(periods, 0.02)), (life * share, life * error)
        verdicts.append(verdict(*(measure(*s) for s in (*series, (100 * share, 100 * error)))))
    assert np.isin(verdicts, ["pandemic", "relative_expansion"]).mean() <= 0.05
