import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from registry.methods import disclosure, morbidity
from registry.methods import life_table as lt
from registry.methods.arrays import next_age
from registry.methods.cause_deletion import chiang_deletion, comparable_deletion, gain_variance
from tests.made_up import AGES, RATES
from tests.shared import reference


def test_chiangs_deletion_as_in_preston():
    rows, expected = (
        reference(f"life_table/cause_deleted_chiang/{n}") for n in ("input", "expected")
    )
    survivors = rows.lx.to_numpy(float)
    table = lt.from_probabilities(
        rows.age.to_numpy(), 1 - next_age(survivors) / survivors, rows.ax.to_numpy()
    )
    deleted = chiang_deletion(table, (1 - rows.deaths_neoplasms / rows.deaths).to_numpy())
    assert_allclose(deleted.lived, expected.ax_deleted, atol=1e-5)
    assert_allclose(lt.remaining(deleted), expected.ex_deleted, atol=1e-5)
    # The book's first table is graduated already, but printed to three decimals.
    comparable = comparable_deletion(table, (1 - rows.deaths_neoplasms / rows.deaths).to_numpy())
    assert_allclose(lt.remaining(comparable), expected.ex_deleted, atol=0.005)
    assert_allclose(
        lt.remaining(comparable_deletion(table, np.ones(19))), lt.remaining(table), atol=1e-12
    )


def test_a_cause_of_the_young_leaves_no_doubt_about_the_gain_of_the_old():
    ages, exposure = np.array(AGES), np.full(len(AGES), 1e4)
    removed = np.where(ages < 15, RATES * exposure / 2, 0)
    kept = RATES * exposure - removed
    tables = [lt.from_rates(ages, m, lt.Conventions()) for m in (RATES, kept / exposure)]
    at = np.searchsorted(ages, [0, 65])
    at_birth, at_65 = np.sqrt(gain_variance(tables, (1.0, 1.0), (removed, kept), exposure, at))
    assert at_birth > 0.01
    assert at_65 < 1e-14


@given(st.integers(0, 10**6))
def test_correction_keeps_the_total_and_prevalences_sum_to_one(seed):
    rng = np.random.default_rng(seed)
    causes, unspecified = rng.poisson(20, (5, 12)).astype(float), rng.poisson(3, 12).astype(float)
    total = causes.sum(axis=0) + unspecified
    parts, _ = morbidity.ledermann(causes, unspecified, total)
    corrected = causes + parts[:, None] * unspecified
    assert (parts >= 0).all()
    assert_allclose(corrected.sum(axis=0), total)
    slopes, _ = morbidity.linked(corrected, total, rng.uniform(1e3, 1e4, 12), 20).prevalence
    assert slopes.sum() == pytest.approx(1)


@given(st.integers(0, 10**6))
def test_no_row_or_column_is_left_with_one_hidden_cell(seed):
    inner = np.random.default_rng(seed).poisson(7, (4, 3))
    table = np.vstack([inner, inner.sum(axis=0)])
    table = np.column_stack([table, table.sum(axis=1)]).astype(float)
    cells, counts = np.arange(20), table.ravel()
    hidden = disclosure.protect(
        disclosure.small(counts, 5),
        counts,
        [*map(disclosure.Sums.of_groups, (cells // 4, cells % 4))],
    )
    assert hidden[(counts > 0) & (counts < 5)].all()
    assert all((hidden.reshape(5, 4).sum(axis=axis) != 1).all() for axis in (0, 1))
