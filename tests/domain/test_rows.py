"""`Rows` and `Text` behave as lists of Python's own values do."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from registry.domain.rows import Rows
from registry.domain.text import Text

LABELS = st.sampled_from(["", "a", "ab", "B", "é", "10", "9"])
TEXTS = st.lists(LABELS, max_size=10)


@given(TEXTS, TEXTS, LABELS, st.sampled_from([1, 40]))
def test_text(ours, theirs, label, times):
    ours *= times  # long columns are coded another way
    text = Text.of(ours)
    assert list(text) == [text[at] for at in range(len(ours))] == ours
    assert (text == label).tolist() == [each == label for each in ours]
    assert (text != Text.of(ours[::-1])).tolist() == list(map(str.__ne__, ours, ours[::-1]))
    assert text.isin(theirs).tolist() == [each in theirs for each in ours]
    assert text[1::2].distinct() == sorted(set(ours[1::2]))
    assert list(Text.joined([text, Text.of(theirs)])) == ours + theirs
    assert text.map(str.lower).distinct() == sorted({each.lower() for each in ours})
    assert text.positions(["é", "a"]).tolist() == [{"é": 0, "a": 1}.get(e, -1) for e in ours]


def test_more_labels_than_a_byte_can_count():
    many = [f"R{number:05}" for number in range(40_000)]
    joined = Text.joined([Text.constant("S", 1), Text.of(many)])
    assert list(joined) == ["S", *many]
    assert not (Text.constant("a", 2) == many[-1]).any()


def test_missing_text_stays_missing():
    text = Text.of(pd.Series(["b", None, "a"], dtype=pd.CategoricalDtype(["b", "a"])))
    assert list(text) == ["b", None, "a"]
    assert (text.distinct(), text.isin(["b"]).tolist()) == (["a", "b"], [True, False, False])


def test_to_pandas_and_back():
    frame = pd.DataFrame({"region": ["B", "A"], "year": [2020, 2021], "value": [0.5, np.nan]})
    pd.testing.assert_frame_equal(Rows(frame).frame(categorical=False), frame)
    assert Rows(Rows(frame).frame())[:1].records() == [{"region": "B", "year": 2020, "value": 0.5}]


def test_rows_are_chosen_and_put_end_to_end():
    rows = Rows.listed([("A", 1), ("B", 2), ("C", 3)], region=str, year=int)
    parts = [rows[:0], rows[rows.year > 2], rows[np.array([1, 0])].assign(region="Z")]
    assert list(Rows.concat(parts).tuples()) == [("C", 3), ("Z", 2), ("Z", 1)]
    assert list(rows.renamed(year="last").without("region").assign(first=0)) == ["last", "first"]


def test_a_slip_is_an_error_and_changes_no_other_table():
    rows = Rows({"year": np.arange(3)})
    for table in (rows, rows[np.array([0, 1])], rows.assign(year=rows.year + 1)):
        with pytest.raises(ValueError, match="read-only"):
            table.year[0] = 9
    with pytest.raises(ValueError, match="2 values for 3 rows"):
        rows.assign(age=np.arange(2))
    with pytest.raises(IndexError, match="mask of 2"):
        rows[np.ones(2, bool)]
    with pytest.raises(AttributeError, match="no column age"):
        _ = rows.age
