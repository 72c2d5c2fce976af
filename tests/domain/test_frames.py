"""Joins on codes give what Python's own comparisons of the rows give."""

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from registry.domain import frames

KEY = ["code", "number"]
ROWS = st.lists(
    st.tuples(st.sampled_from(["a", "b", "c", "é"]), st.sampled_from([-1, 0, 1, 40, 2**40])),
    max_size=12,
)
TEXT_TYPES = st.sampled_from([str, "category", pd.CategoricalDtype(["é", "z", "c", "b", "a"])])


def frame_of(rows, text_type):
    return pd.DataFrame(rows, columns=KEY).astype({"code": text_type, "number": int})


@given(ROWS, ROWS, TEXT_TYPES, TEXT_TYPES)
def test_joins(ours, theirs, our_type, their_type):
    left, right = frame_of(ours, our_type), frame_of(theirs, their_type)
    firsts = [theirs.index(row) if row in theirs else -1 for row in ours]
    assert frames.find(left, right, KEY).tolist() == firsts
    pairs = [(i, j) for i, row in enumerate(ours) for j, other in enumerate(theirs) if row == other]
    assert list(zip(*frames.pairs(left, right, KEY), strict=True)) == pairs
    assert list(frames.concat([left, right]).itertuples(index=False)) == ours + theirs


@given(ROWS, TEXT_TYPES)
def test_groups_and_order(rows, text_type):
    frame, distinct = frame_of(rows, text_type), sorted(set(rows))
    group, first = frames.groups(frame, KEY)
    assert group.tolist() == [distinct.index(row) for row in rows]
    assert first.tolist() == [rows.index(row) for row in distinct]
    assert list(frames.in_order(frame, KEY).itertuples(index=False)) == sorted(rows)
    assert frames.tuples(frame, KEY) == set(rows)
    assert list(frames.recode(frame.code, str.upper)) == [code.upper() for code, _ in rows]
