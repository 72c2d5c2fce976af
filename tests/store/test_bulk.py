"""Any frame comes back from either database as it went in."""

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa
from hypothesis import given
from hypothesis import strategies as st

from registry.store import bulk

TABLE = sa.Table(
    "anything",
    sa.MetaData(),
    sa.Column("position", sa.Integer, nullable=False),
    sa.Column("text", sa.Text),
    sa.Column("whole", sa.Integer),
    sa.Column("big", sa.BigInteger, nullable=False),
    sa.Column("real", sa.Double),
    prefixes=["TEMPORARY"],
)
ROW = st.tuples(
    st.none() | st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=5),
    st.none() | st.integers(-(2**31), 2**31 - 1),
    st.integers(-(2**63), 2**63 - 1),
    st.none() | st.floats(allow_nan=False),
)


@pytest.mark.slow
@pytest.mark.parametrize("few", [0, 500], ids=["in bulk", "row by row"])
def test_a_round_trip(registry, monkeypatch, few):
    monkeypatch.setattr(bulk, "_FEW", few)

    @given(
        st.lists(st.tuples(ROW, st.integers(1, 45)), max_size=6), st.sampled_from([str, "category"])
    )
    def check(runs, text_type):
        rows = [row for row, times in runs for _ in range(times)]
        frame = pd.DataFrame(rows, columns=["text", "whole", "big", "real"], dtype=object)
        frame = frame.astype({"text": text_type, "whole": float, "big": np.int64, "real": float})
        with registry.database.writing() as connection:
            TABLE.create(connection)
            bulk.insert(connection, TABLE, frame.assign(position=np.arange(len(frame))))
            found = connection.execute(sa.select(TABLE).order_by("position")).all()
        assert [tuple(row[1:]) for row in found] == rows

    check()


@pytest.mark.parametrize(
    "reals",
    [[], [0, -7, 2.0**53], [3, 0.1 + 0.2], [3, None], [3, 1e19], [3, 2.0**63], [3, float("inf")]],
)
def test_numbers_come_back_exactly(registry, reals):
    frame = pd.DataFrame({"position": range(len(reals)), "real": np.array(reals, float)})
    with registry.database.writing() as connection:
        TABLE.create(connection)
        bulk.insert(connection, TABLE, frame.assign(big=0))
        found = bulk.numbers(connection, sa.select(TABLE.c.position, TABLE.c.real))
    np.testing.assert_array_equal(found[np.argsort(found[:, 0])], frame.to_numpy(float))
