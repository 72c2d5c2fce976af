"""Numbered choices, blanks to fill, and a sheet's cells, on a terminal."""

import re
import shutil
from collections.abc import Mapping, Sequence

import pandas as pd
import typer

from registry.domain.errors import listed

_RANGES = "as in B4:F21, B4:F (to the last row), column A, row 3, or C4:C9,F4:F9"
_PROMPTS = {
    "CODE": "Its code or name, as the registry is to know it",
    "REGION": "Its code or name, as the registry is to know it",
    "PERIOD": "The year, or years such as 2018-2022",
    "NUMBER": "How many digits",
    "BAND": "The band, such as 0-0, 1-4 or 85+",
    "AGES": "The first age of each group, as in 0,1,5,15",
    "VALUE": "Which value",
    "VALUES": "Which values",
    "YEAR": "The year, or a period such as 2019-2021",
    "NAME": "Its name",
    "NEW": "What it is to be",
    "ROW": "The number of its last row",
    "ROLE": "Which is it",
    "COLUMN": "Which column",
    "HEADER": "Which column",
    "RANGE": f"Its cells, {_RANGES}",
    "FIGURE_RANGE": f"The cells of the figures alone, {_RANGES}",
    "AGE_RANGE": "The cells of their ages, such as A for a column or 3 for a row",
}
_CELL = 18  # characters


def say(text: str) -> None:
    typer.echo("\n".join(map(_plain, text.split("\n"))))


def choose(texts: Sequence[str]) -> int:
    """The position of the one that the user picks."""
    _list(texts)
    while len(picked := _numbers(typer.prompt("Your answer"), len(texts))) != 1:
        typer.echo(f"Give one number, from 1 to {len(texts)}.")
    return picked[0]


def fill(
    blank: str, choices: Sequence[str], samples: Mapping[str, Sequence[str]]
) -> str | list[str] | None:
    """The user's value for a blank, or values if its name is a plural; None for an empty line."""
    several, prompt = blank.endswith("S"), _PROMPTS.get(blank, "Which")
    _list([f"{c} ({listed(samples[c], 4)})" if samples.get(c) else c or "(empty)" for c in choices])
    if choices:
        prompt += " (their numbers, as in 1,3,5-9)" if several else " (its number)"
    while text := typer.prompt(prompt, "", show_default=False).strip():
        if not choices:
            return re.split(r" *, *", text) if several else text
        picked = [choices[at] for at in _numbers(text, len(choices))]
        if not picked and (
            text in choices or (blank.startswith(("VALUE", "SHEET")) and not text[0].isdigit())
        ):
            picked = [text]  # not all are listed: a long column's, or hidden sheets
        if picked and (several or len(picked) == 1):
            return picked if several else picked[0]
        typer.echo(f"Give a number from 1 to {len(choices)}, or an empty line to go back.")
    return None


def _list(texts: Sequence[str]) -> None:
    for number, text in enumerate(texts, 1):
        shown = text if len(text) < 200 else f"{text[:60]} … {text[-135:]}"  # headers end apart
        typer.echo(f"{number:>3}. {_plain(shown)}")


def _numbers(text: str, count: int) -> list[int]:
    """The positions that `1,3,5-9` names; none if it names any that is not there."""
    spans = [
        re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", part) for part in re.split(r"[ ,]+", text.strip())
    ]
    found = [
        n - 1 for span in spans if span for n in range(int(span[1]), int(span[2] or span[1]) + 1)
    ]
    return found if all(spans) and all(0 <= at < count for at in found) else []


def drawn(cells: pd.DataFrame, marked: int | None) -> str:
    """As many columns as the terminal has room for. A title is not cut to its column."""
    room = shutil.get_terminal_size().columns - 8
    texts = cells.map(_plain)
    full = texts[(texts != "").sum(axis=1) > 1]
    widths = [max([len(name), *(min(len(text), _CELL) for text in full[name])]) for name in texts]

    def line(label: str, row: Sequence[str]) -> str:
        parts = (text[:width].ljust(width) for text, width in zip(row, widths, strict=True))
        shown = row[0] if not any(row[1:]) else "  ".join(parts).rstrip()
        return f"{label:>6} {shown[:room]}{'…' if len(shown) > room else ''}"

    rows = (line(f"{'>' if n == marked else ''}{n}", list(row)) for n, row in texts.iterrows())
    return "\n".join([line("", list(texts.columns)), *rows])


def _plain(text: str) -> str:
    """A file's text must not steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)
