"""Refusals and warnings: what is the user's to mend or to check, and how."""

from collections.abc import Sequence
from dataclasses import dataclass

from registry.domain.advice import Advice, Answer

MAX_FAULTS = 20


class EvsiError(Exception):
    """A refusal. The registry is as it was."""


class Caution(str):
    """A note that the user should read before trusting a load. It is stored as a warning."""

    question: "Fault | None" = None  # where the file could be read in another way

    def __new__(cls, text: str) -> "Caution":
        return super().__new__(cls, f"Warning: {text}")

    def __getnewargs__(self) -> tuple[str]:
        return (self.removeprefix("Warning: "),)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a file: a question, if its remedy is `Advice` with answers."""

    file: str
    problem: str
    remedy: str
    row: int | None = None
    column: str | None = None

    @property
    def code(self) -> str:
        return self.remedy.code if isinstance(self.remedy, Advice) else Advice.code

    @property
    def answers(self) -> tuple[Answer, ...]:
        return self.remedy.answers if isinstance(self.remedy, Advice) else ()

    @property
    def text(self) -> str:
        """The problem and its place, without the remedy."""
        row = "" if self.row is None else f", row {self.row}"
        column = "" if self.column is None else f", column {self.column}"
        text = f"{self.file}{row}{column}: {self.problem}."
        return "".join(char if char.isprintable() else " " for char in text)

    def __str__(self) -> str:
        return f"{self.text} {self.remedy}."


class InputError(EvsiError):
    """A refused load, with its first faults in `faults`."""

    def __init__(self, faults: Sequence[Fault], total: int = 0) -> None:
        self.faults = tuple(faults[:MAX_FAULTS])
        self.total = max(total, len(faults))
        more = self.total - len(self.faults)
        lines = [*map(str, self.faults), *([f"... and {more:,} more."] if more else [])]
        super().__init__("\n".join([*lines, "Nothing was loaded."]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few of many things, for a message."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
