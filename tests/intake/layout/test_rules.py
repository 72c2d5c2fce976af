"""Each rule of the layout alone: what is known before it, and after. The tables are invented."""

# One case a line, however long.
# ruff: noqa: E501

import pytest

from registry.domain.kinds import KINDS
from registry.intake.layout import rules
from registry.intake.layout.blocks import find_blocks
from registry.intake.layout.grid import Grid
from registry.intake.mapping import Mapping
from registry.intake.reading.files import open_source
from registry.intake.table import Table
from tests.intake.reading import written


def labels(layout):
    return layout.labels.tolist()


def problems(layout):
    return [fault.problem for fault in layout.table.faults]


def headers(columns):
    return [column.header for column in columns]


# The rule, the table, what to look at, and what the rule makes of it.
CASES = [
    (rules.numbers_are_figures, "Age,Code,M,F\n0-64,01,5,6\n65+,01,7,8", lambda x: x.figures, [2, 3]),
    (rules.figures_need_a_header, "Age,M,F\n0-64,5,6\n65+,1,207,8", problems, ["a cell has no header"]),
    (rules.headings_label_columns, "Age,M 2020,F 2020\n0+,5,6", lambda x: [c.says for c in x.columns], [{"sex": "m", "year": "2020"}, {"sex": "f", "year": "2020"}]),
    (rules.margins_yield_to_ages, "Cause,Men,Women,0-64,65+\nAll,5,6,3,8", lambda x: headers(x.columns), ["0-64", "65+"]),
    (rules.survivors_start_at_the_radix, "Age,Lx\n0,1000\n80,600", lambda x: x.columns[0].figure, "survivors"),
    (rules.one_figure_is_taken, "Age,Rate,Deaths\n0+,1.5,6", lambda x: headers(x.chosen), ["Deaths"]),
    (rules.labels_stand_left, "Sex,Age,Deaths,Note\nF,0+,6,x", lambda x: x.left, [0, 1]),
    (rules.odd_labels_head_rows, "Age,2020\nMen,12\n0-64,5\n65+,7\nWomen,3\n0-64,1\n65+,2", lambda x: list(x.lines.values()), [["Men"], ["Women"]]),
    (rules.figures_need_a_label, "Age,M,F\n0-64,5,6\n65+,7,8\n,12,14", lambda x: x.stray.tolist(), [False, False, True]),
    (rules.labels_are_printed_once, "Sex,Age,2020\nF,0-64,5\n,65+,7", labels, [["F", "0-64"], ["F", "65+"]]),
    (rules.totals_match_their_rows, "Sex,Age,2020\nF,0-64,5\nF,65+,7\nTotal,,40", problems, ['the total, "40", is not the sum of its rows']),
]  # fmt: skip


@pytest.mark.parametrize(
    ("rule", "text", "look", "right"), CASES, ids=[c[0].__name__ for c in CASES]
)
def test_a_rule_alone(rule, text, look, right):
    kind = KINDS["life-table" if "Lx" in text else "deaths"]
    (block,), _ = find_blocks(Grid.of(open_source(written(text), Mapping()).sheets[0]), [])
    layout = rules.Layout(Table("table.csv", kind, Mapping()), block)
    for earlier in rules.RULES[: rules.RULES.index(rule)]:
        earlier(layout)
    assert look(layout) != right
    rule(layout)
    assert look(layout) == right


def test_every_rule_has_its_case():
    assert [case[0] for case in CASES] == list(rules.RULES)
