"""A table on its way in. Each row remembers where it came from, so that faults can be located."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from registry.domain import flags, frames
from registry.domain.advice import Advice
from registry.domain.classifications import Classifications
from registry.domain.errors import MAX_FAULTS, Caution, Fault, InputError, counted
from registry.domain.flags import Flag
from registry.domain.kinds import Kind
from registry.intake.answers.catalogue import advice
from registry.intake.mapping import Mapping
from registry.intake.parsing.text import words
from registry.intake.reading.sheet import Sheet
from registry.intake.texts import texts_of, texts_where
from registry.methods.arrays import Bools, Ints

# The row's number, its sheet, and the header of its value if the table was wide.
ROW, SHEET, VALUE_HEADER = "_row", "_sheet", "_value_header"
ORIGIN = [ROW, SHEET, VALUE_HEADER]
SUMMED = "_summed_"  # prefix of the original text of a column to sum over


class Refusal(InputError):
    """A refused file, with its table as far as it was understood."""

    def __init__(self, table: "Table", faults: list[Fault], total: int = 0) -> None:
        super().__init__(faults, total)
        self.table = table


class Area(NamedTuple):
    """A block of a sheet, with the name of each of its columns by position."""

    sheet: str
    header: list[int]
    first_row: int
    last_row: int
    columns: dict[int, str]
    evidence: str


@dataclass
class Table:
    file: str
    kind: Kind
    mapping: Mapping
    rows: pd.DataFrame = field(default_factory=pd.DataFrame)
    header_row: int = 1
    titles: list[str] = field(default_factory=list)  # the texts above the header
    footnotes: list[str] = field(default_factory=list)
    units: list[tuple[str, str]] = field(default_factory=list)  # a header, and the unit under it
    headers: dict[str, str] = field(default_factory=dict)  # the file's name for a renamed column
    descriptions: dict[str, str] = field(default_factory=dict)  # variable labels, by header
    usual_decimal: str | None = None  # the publisher's mark; a spreadsheet may have changed it
    region_names: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    fault_count: int = 0
    classifications: Classifications = field(default_factory=Classifications)
    suppositions: list[Fault] = field(default_factory=list)
    evidence: list[str] = field(default_factory=list)
    sheets: Sequence[Sheet] = ()  # of a table; never of records
    areas: list[Area] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # each header's first texts
    prepared: bool = False  # whether only the checks against the registry remain
    by_content: bool = False  # whether it was found by its cells, and not by its header

    def __post_init__(self) -> None:
        self.asked = self.mapping  # the user's own, without what a publisher implies

    @property
    def columns(self) -> list[str]:
        """The names of the columns, without the intake's own, which start with `_`."""
        return [name for name in np.asarray(self.rows.columns) if not name.startswith("_")]

    @property
    def spare_columns(self) -> list[str]:
        """The columns that the kind has no use for."""
        return [name for name in self.columns if name not in self.kind.columns]

    def column(self, name: str) -> str:
        """The column that a mapping means, by its name in the file or its name now."""
        if name in self.columns:
            return name
        for column in self.columns:
            if words(name) in (words(column), words(self.header(column))):
                return column
        raise self.refusal(
            "the mapping names a column that the file lacks",
            advice("unfit_option", f"Use one of: {', '.join(map(self.header, self.columns))}"),
            name,
        )

    def header(self, column: str) -> str:
        """The file's own name for a column."""
        return self.headers.get(column, column)

    def headings(self, column: str) -> list[str]:
        """What the file wrote above a column, or above those that it was gathered from."""
        across = self.texts(VALUE_HEADER) if column == self.kind.value else []
        headers = [self.header(column), *across]
        return [*headers, *(unit for header, unit in self.units if header in headers)]

    def rename(self, names: dict[str, str]) -> None:
        owners: dict[str, str] = {}
        for old in self.columns:
            header, new = self.header(old), names.get(old, old)
            if new in owners:
                raise self.refusal(
                    f"it and column {owners[new]} could both be the {new}",
                    advice("two_columns", name=new, first=owners[new], second=header),
                    header,
                )
            owners[new] = header
        self.headers |= {new: owners[new] for new in names.values() if new in owners}
        if any(old != new for old, new in names.items()):
            self.rows = self.rows.rename(columns=names)

    def only(self, columns: list[str], rows: slice = slice(None)) -> pd.DataFrame:
        """Those columns. pandas finds a list of positions much sooner than one of names."""
        return self.rows.iloc[rows].take([*map(self.rows.columns.get_loc, columns)], axis=1)

    def drop(self, columns: Iterable[str]) -> None:
        self.rows = self.rows.drop(columns=list(columns))

    def fill(self, column: str, text: str) -> None:
        self.rows[column] = frames.constant(text, len(self.rows))

    def recode(self, column: str, change: Callable[[str], str]) -> None:
        self.rows[column] = frames.recode(self.rows[column], change)

    def flag(self, rows: Bools, flag: Flag) -> None:
        self.rows["flags"] |= flags.when(rows, flag).astype(np.int16)

    def values(self, column: str) -> np.ndarray:
        return np.asarray(self.rows[column].array)

    def texts(self, column: str) -> list[str]:
        """A column's distinct texts, including those of rows that were left out."""
        return texts_of(self.rows[column].array)

    def distinct(self, column: str) -> list[Any]:
        """The values that the rows have in a column, sorted."""
        return frames.distinct(self.rows[column])

    def where(self, column: str, test: Callable[[str], object]) -> Bools:
        return texts_where(self.rows[column].array, test)

    def has(self, column: str, *texts: str) -> Bools:
        """For each row, whether the column holds one of these texts."""
        return self.where(column, set(texts).__contains__)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str, remedy: Advice | None = None) -> None:
        """A warning. With a remedy, `text` has no full stop, and `--ask` puts it as a question."""
        warning = Caution(f"{text}. {remedy}." if remedy else text)
        warning.question = Fault(self.file, text, remedy) if remedy else None
        self.notes.append(warning)

    def suppose(self, text: str, remedy: Advice) -> None:
        """Records what is taken for granted with no evidence. Only `--ask` brings it up."""
        self.suppositions.append(Fault(self.file, text, remedy))

    def doubt(self, problem: str, code: str, about: object = "", /, **facts: Any) -> None:
        """Asks about evidence that conflicts, unless the user has said that the file is right.

        That answer holds only for what it was `about`, such as a year, and so not for next year's.
        """
        token = f"{code}:{about}" if about else code
        if token in self.mapping.confirm:
            self.note(f"Confirmed as right, though {problem}.")
        else:
            remedy = advice(code, token=token, **facts)
            self.record(Fault(self.file, problem, remedy, facts.get("row"), facts.get("header")))

    def agree(self, evidence: str) -> None:
        """Records a check of the file's meaning that was made, and found nothing amiss."""
        self.evidence += {evidence} - {*self.evidence}

    def locate(
        self,
        sheet: str,
        header: Iterable[int],
        rows: Ints,
        columns: dict[int, str],
        evidence: str = "found by its heading and what it holds",
    ) -> None:
        """Records where the columns, by their present names, stand in the sheet."""
        if len(rows):
            ends = int(rows[0]), int(rows[-1])
            self.areas.append(Area(sheet, [*map(int, header)], *ends, columns, evidence))

    def leave_out(self, unwanted: Bools | pd.Series, why: str) -> None:
        if count := int(np.count_nonzero(unwanted)):
            self.rows = self.rows[~np.asarray(unwanted)].reset_index(drop=True)
            self.note(f"Left out {counted(count, 'row')}: {why}.")

    def assume(self, **options: Any) -> None:
        """Sets the options that a layout implies, unless the user said otherwise."""
        self.mapping = Mapping().overridden(options).overridden(self.mapping.given())

    def reject(
        self,
        wrong: Bools | pd.Series | pd.DataFrame,
        column: str,
        problem: str | Callable[[pd.Series], str],
        remedy: str,
        once_per: list[str] | None = None,
    ) -> None:
        """Records a fault for each wrong row, and goes on, so that the user sees many at once.

        Of the wrong rows that share the columns `once_per`, only the first is reported.
        """
        if isinstance(wrong, pd.DataFrame):
            rows = wrong
        elif np.count_nonzero(wrong):
            rows = self.rows.take(np.flatnonzero(wrong))
        else:
            return
        rows = rows.drop_duplicates(once_per) if once_per else rows
        first = rows[ROW].to_numpy().argsort(kind="stable")[:MAX_FAULTS]
        self.fault_count += len(rows) - len(first)
        for position in first:
            row = rows.iloc[position]
            header = row[VALUE_HEADER] if column == self.kind.value else ""
            said = problem if isinstance(problem, str) else problem(row)
            name = header or self.header(column)
            self.record(Fault(self.file_and_sheet(row[SHEET]), said, remedy, int(row[ROW]), name))

    def file_and_sheet(self, sheet: str) -> str:
        return f"{self.file}, sheet {sheet}" if sheet else self.file

    def record(self, fault: Fault) -> None:
        self.faults.append(fault)
        self.fault_count += 1

    def stop_if_faulty(self) -> None:
        if self.faults:
            # The cells of one wide row share its faults, which are told once.
            distinct = dict.fromkeys(self.faults)
            ordered = sorted(distinct, key=lambda fault: (fault.file, fault.row or 0))
            raise Refusal(self, ordered, self.fault_count - len(self.faults) + len(distinct))

    def stop_if_empty(self) -> None:
        if not len(self.rows):
            reasons = [n for n in self.notes if isinstance(n, Caution) or n.startswith("Left out")]
            raise self.refusal(
                "it has no rows to load",
                advice("unfit_option", " ".join([*reasons, "Check the file"])),
            )

    def refusal(self, problem: str, remedy: str, column: str | None = None) -> InputError:
        """A fault of the whole file or, with a column, of its header."""
        row = self.header_row if column else None
        return Refusal(self, [Fault(self.file, problem, remedy, row, column)])
