"""Columns that the kind needs and the file lacks, and those that the file has to spare."""

from registry.domain.errors import Fault, listed
from registry.intake.layout.grid import Cell, is_padded, type_of
from registry.intake.layout.headers import LABEL, figure_named
from registry.intake.layout.scope import check_unused
from registry.intake.parsing import lexicon
from registry.intake.table import SUMMED, Table

_ANY = {"region": "CODE", "year": "YEAR", "sex": "all"}


def require_columns(table: Table) -> None:
    others = table.spare_columns
    found = f"; the file also has {listed(others, 12)}" if others else ""
    if table.by_content and "age" not in table.rows:
        subject = f', under the title "{table.titles[0][:100]}"' if table.titles else ""
        remedy = "Load a table by age, or name its ages with --rename HEADER=age"
        raise table.refusal(f"none of its labels are ages{subject}{found}", remedy, "age")
    for name in (name for name in table.kind.required if name not in table.rows):
        remedy = _for_figures(table, others) if name == table.kind.value else _for_key(name)
        problem = f"the column is missing{found}"
        table.record(Fault(table.file, problem, remedy, table.header_row, name))
    table.stop_if_faulty()
    if unused := [n for n in others if SUMMED + n not in table.rows and not n.endswith(LABEL)]:
        check_unused(table, unused)
        table.note(f"Columns not used: {listed([_shown(table, n) for n in unused], 12)}.")


def _for_key(name: str) -> str:
    constant = f"--set {name}={_ANY.get(name, 'NAME')}"
    return f"Name it with --rename HEADER={name}, or give {constant} if that holds for every row"


def _for_figures(table: Table, others: list[str]) -> str:
    value = table.kind.value
    if value in ("deaths", "days") and any(lexicon.mentions(name, "time.birth") for name in others):
        return (
            f"Give --records if each row is one person's; else name it with --rename HEADER={value}"
        )
    numeric = [name for name in others if _is_numeric(table, name)]
    free = [name for name in numeric if figure_named(table, name) in ("", value)]
    if numeric and not free:
        return f"It holds {listed(numeric, 4)}: load a file of {value}, by age"
    if len(free) == 1:
        return f'If that is what it holds, give --rename "{free[0]}={value}"'
    across = "state" if value == "prevalence" else "region"
    return (
        f"Name it with --rename HEADER={value}. If all the columns of numbers hold {value}, say "
        f"what their headers are, as in --rename heading={across} or --rename heading=cause"
    )


def _is_numeric(table: Table, name: str) -> bool:
    """Whether most of a column is numbers, and none a code such as 01."""
    texts = table.texts(name)[:50]
    numbers = [text for text in texts if type_of(text) in (Cell.NUMBER, Cell.YEAR)]
    return 2 * len(numbers) > len(texts) and not any(map(is_padded, numbers))


def _shown(table: Table, column: str) -> str:
    """A column's name, with its value if it has only one, which may narrow the whole file."""
    first, *others = table.texts(column)[:2]
    personal = table.mapping.sum or table.kind.value in table.mapping.set
    return f"{column} (always {first})" if first and not others and not personal else column
