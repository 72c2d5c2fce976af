"""Each answer to a question about records leads to the right counts."""

import pytest

from registry.intake.answers.catalogue import catalogue
from tests.intake.records.answers import CASES


@pytest.mark.parametrize("case", CASES, ids=str)
def test_an_answer_gives_the_right_figures(case):
    assert case.figures() == pytest.approx(case.right)


def test_every_answer_is_followed():
    codes = (code for code in catalogue() if code.startswith("records_"))
    answers = {(code, text) for code in codes for text in catalogue()[code]}
    assert answers - {(case.code, case.in_catalogue) for case in CASES} == set()
