"""Refusals and warnings: what is the user's to mend or to check, and how."""

from collections.abc import Sequence
from dataclasses import dataclass

MAX_FAULTS = 20


class EvsiError(Exception):
    """A refusal. The registry is as it was."""


class Caution(str):
    """A note that the user should read before trusting a load. It is stored as a warning."""

    def __new__(cls, text: str) -> "Caution":
        return super().__new__(cls, f"Warning: {text}")

    def __getnewargs__(self) -> tuple[str]:
        return (self.removeprefix("Warning: "),)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a file."""

    file: str
    problem: str
    remedy: str
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        row = "" if self.row is None else f", row {self.row}"
        column = "" if self.column is None else f", column {self.column}"
        return f"{self.file}{row}{column}: {self.problem}. {self.remedy}."


class InputError(EvsiError):
    """A refused load, with its first faults in `faults`."""

    def __init__(self, faults: Sequence[Fault], total: int = 0) -> None:
        self.faults = tuple(faults[:MAX_FAULTS])
        more = max(total, len(faults)) - len(self.faults)
        lines = [*map(str, self.faults), *([f"... and {more:,} more."] if more else [])]
        super().__init__("\n".join([*lines, "Nothing was loaded."]))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few of many things, for a message."""
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
