"""Joins on codes give what Python's own comparisons of the rows give."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from registry.domain import frames
from registry.domain.rows import Rows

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
    assert frames.distinct_rows(frame, KEY) == set(rows)
    assert list(frames.recode(frame.code, str.upper)) == [code.upper() for code, _ in rows]


@given(ROWS, ROWS)
def test_rows_join_and_unique(ours, theirs):
    left = Rows.listed(ours, code=str, number=int)
    right = Rows.listed(theirs, code=str, other=int)
    joined = [(code, n, m) for code, n in ours for same, m in theirs if code == same]
    assert list(frames.join(left, right).tuples()) == joined
    assert list(frames.unique(left).tuples()) == list(dict.fromkeys(ours))
    by_code = {code: list(rows.tuples()) for code, rows in frames.by(left, "code").items()}
    assert by_code == {code: [row for row in ours if row[0] == code] for code, _ in ours}
    assert len(frames.join(left[["number"]], right)) == len(ours) * len(theirs)


@given(ROWS)
def test_what_is_reckoned_by_group(listed):
    rows = Rows.listed(listed, code=str, number=int)
    groups = frames.groups(rows, ["code"])
    numbers = {code: [n for c, n in listed if c == code] for code, _ in sorted(listed)}
    assert groups.sums().tolist() == [len(each) for each in numbers.values()]
    assert groups.sums(rows.number).tolist() == [sum(each) for each in numbers.values()]
    assert groups.reduced(np.fmin, rows.number).tolist() == [min(n) for n in numbers.values()]
    assert groups.variety(rows.number).tolist() == [len({*numbers[code]}) for code, _ in listed]
    positive = [
        sum(c == code and n > 0 for c, n in listed[: at + 1]) for at, (code, _) in enumerate(listed)
    ]
    assert groups.so_far(rows.number > 0).tolist() == positive
