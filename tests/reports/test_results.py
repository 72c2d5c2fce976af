"""Series of published figures."""

import pytest

from reports.changes import course
from reports.results import Period, Point


@pytest.mark.parametrize(
    ("periods", "breaks", "if_skipped", "flagged"),
    [
        ([(2012, 2012), (2014, 2014), (2016, 2016)], [2013], [], [2014]),
        ([(2012, 2012), (2014, 2014), (2016, 2016)], [2012, 2017], [], []),
        ([(2012, 2012), (2014, 2014), (2016, 2016)], [], [2014, 2015], [2016]),
        ([(y - 1, y) for y in range(2013, 2018)], [2015], [], [2015, 2016]),
    ],
)
def test_a_break_falls_on_each_period_that_it_parts_from_the_last(
    periods, breaks, if_skipped, flagged
):
    series = {Period(*years): Point("", 80, years[1]) for years in periods}
    assert [p.x for p in course(series, breaks, if_skipped) if p.flags == ("break",)] == flagged
