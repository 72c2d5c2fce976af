"""Which columns of numbers hold the kind's figure, and which go with them."""

import re

from registry.domain.errors import Fault, listed
from registry.intake.answers.catalogue import advice
from registry.intake.layout.headers import WITNESSES, is_any_figure, tidy_name
from registry.intake.layout.headings import Column
from registry.intake.layout.places import are_places
from registry.intake.parsing import lexicon
from registry.intake.parsing.ages import parse_age
from registry.intake.parsing.labels import split
from registry.intake.parsing.text import CellError, words
from registry.intake.table import Table

_NO_PART = ("figures.population", "figures.deaths", "figures.days", "columns.cause")


def choose(
    table: Table, columns: list[Column], across: list[str], levels: dict[str, list[str]]
) -> list[Column]:
    """The columns of the kind's figure; empty if ambiguous. `levels` are the header's rows."""
    value = table.kind.value
    fitting = [column for column in columns if column.figure in ("", value)]
    named = [column for column in fitting if column.figure == value]
    placed = [column for column in fitting if across and set(across) <= set(column.says)]
    exact = [c for c in named or fitting if not c.says and tidy_name(table, c.header) == value]
    if exact and len(levels) == 1 and (len(placed) < 2 or set(across) <= set(table.mapping.set)):
        return exact[:1]
    if placed:
        chosen = _plainest([column for column in placed if column in named] or placed)
        if "age" in across:
            ages = {column.says["age"] for column in chosen}
            _reject_unread_ages(
                table, [c for c in fitting if c.says.get("age") not in ages], chosen
            )
        elif "year" in across:
            _warn_of_unread_years(table, [c for c in fitting if c not in chosen], chosen)
        return _warned_if_narrowed(table, chosen)
    if any(_is_dimension(table, name, labels) for name, labels in levels.items()):
        return named or fitting
    plain = [column for column in fitting if all(map(is_any_figure, column.labels))]
    found = exact or _plainest(named) or [c for c in plain if c.header] or plain
    if len(found) == 1 and not exact and found[0] in named:
        return _warned_if_narrowed(table, found)
    return found if len(found) == 1 or len(levels) > 1 else []


def _plainest(columns: list[Column]) -> list[Column]:
    """The columns with the fewest other words: `Males` rather than `Single males`."""

    def words_besides(column: Column) -> int:
        return sum(len(rest.split()) for rest in column.other_words)

    fewest = min(map(words_besides, columns), default=0)
    if fewest <= 1 or not columns[0].says:
        shortest = [column for column in columns if words_besides(column) == fewest]
        if all(map(_is_narrowed, shortest)):  # `Cancer deaths` is short, and only a part
            shortest = [column for column in columns if not _is_narrowed(column)] or columns
        columns = shortest
    # Under a header of several rows, the whole has fewer labels than its parts.
    depths = [sum(map(bool, column.rest)) for column in columns]
    wholes = [c for c, depth in zip(columns, depths, strict=True) if depth == min(depths)]
    of_wholes, of_all = (
        {tuple(sorted(map(words, column.says.values()))) for column in some}
        for some in (wholes, columns)
    )
    return wholes if len(of_wholes) >= len(of_all) else columns


def _is_narrowed(column: Column) -> bool:
    """Whether its labels say more than a figure's name, a total, a sex, an age or a year."""
    return any(lexicon.without(split(rest).rest, *_NO_PART) for rest in column.other_words)


def _warned_if_narrowed(table: Table, chosen: list[Column]) -> list[Column]:
    """The chosen columns, with a warning if they may be only a part, such as `Cancer deaths`."""
    mapping = table.mapping
    said = {"cause", "subgroup"} & {*mapping.set, *mapping.extract} or mapping.wide
    alike = len({tuple(column.rest) for column in chosen}) == 1  # else, a dimension's values
    if table.kind.additive and not said and alike and _is_narrowed(chosen[0]):
        heading = " ".join(filter(None, chosen[0].labels))
        remedy = advice("maybe_a_part", causes="cause" in table.kind.parts)
        table.warn(f'"{heading}" is taken as all the {table.kind.value}', remedy)
    return chosen


def _is_dimension(table: Table, name: str, labels: list[str]) -> bool:
    """Whether the user or the file says what a row of labels runs through."""
    said = table.mapping.columns_in("rename", "keep", "exclude", "sum")
    named = len(set(labels)) > 1 and tidy_name(table, name)
    return bool(words(name) in said or named or are_places(table, set(labels)))


def _reject_unread_ages(table: Table, others: list[Column], chosen: list[Column]) -> None:
    """Left aside, an age's column would be a lost band, which bare neighbours would close over."""
    for column in (column for column in others if column.header):
        label = column.labels[-1] or column.header
        between = chosen[0].position < column.position < chosen[-1].position
        if between or re.search(r"^\D{0,12}\d", label):
            try:
                parse_age(label)
                problem = "the column is headed unlike the other ages"
            except CellError as error:
                problem = error.problem
            remedy = advice("no_table", name=table.kind.value)
            table.record(Fault(table.file, problem, remedy, table.header_row, label))


def _warn_of_unread_years(table: Table, others: list[Column], chosen: list[Column]) -> None:
    years = {column.says["year"][:4] for column in chosen}
    lost = [c.header for c in others if set(re.findall(r"(?:19|20)\d\d", c.header)) - years]
    if lost:
        table.warn(f"left out {listed(lost, 4)}: their headers are no plain years.")


def companions(table: Table, columns: list[Column], chosen: list[Column]) -> dict[str, list[int]]:
    """For `n`, `se` or `person_years`, the position of the column beside each chosen one."""
    found = {}
    for name in {column.figure for column in columns} & {*table.kind.optional, *WITNESSES}:
        positions = {
            str(column.says): column.position for column in columns if column.figure == name
        }
        if chosen and all(str(column.says) in positions for column in chosen):
            found[name] = [positions[str(column.says)] for column in chosen]
    return found
