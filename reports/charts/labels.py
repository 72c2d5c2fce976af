"""Names in the room that a chart has for them. Its data table has them whole."""

import os
import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache

from reports import fonts

FONT_SIZE, TICK_SIZE, SMALL_SIZE = 8.5, 8, 7
LINE = 9.7  # the height of a line of text
Lines = tuple[str, ...]


@lru_cache(maxsize=4096)
def width(text: str, size: float = FONT_SIZE) -> float:
    """The width in points, by the font's own metrics."""
    return sum(map(fonts.em, text)) * size


def widest(texts: Iterable[str], size: float = FONT_SIZE) -> float:
    return max((width(text, size) for text in texts), default=0)


def fitted(texts: Collection[str], room: float, most_lines: int) -> dict[str, Lines]:
    """Each name's lines. Names that would be cut to the same words lose their middle instead."""
    alike: dict[Lines, list[str]] = defaultdict(list)
    for text in dict.fromkeys(texts):
        alike[wrap(text, room, most_lines)].append(text)
    found: dict[str, Lines] = {}
    for lines, same in alike.items():
        found |= _told_apart(same, lines, room, most_lines) if same[1:] else {same[0]: lines}
    return found


def _told_apart(same: list[str], lines: Lines, room: float, most_lines: int) -> dict[str, Lines]:
    """The first line that they share, then each from the word before the one that differs."""
    shared = os.path.commonprefix(same)  # noqa: RUF071 (letter by letter is what is wanted)
    before = shared.rpartition(" ")[0].rpartition(" ")[0]
    start = len(before) + 1 if before and len(shared) - len(before) < 25 else len(shared) - 3
    ends = fitted([f"…{text[start:]}" for text in same], room, most_lines - 1) if start > 2 else {}
    if len(ends) < len(same):  # they differ only in what wrapping drops, such as spaces
        return dict.fromkeys(same, lines)
    return {text: (lines[0], *ends[f"…{text[start:]}"])[-most_lines:] for text in same}


@lru_cache(maxsize=4096)
def wrap(text: str, room: float, most_lines: int) -> Lines:
    """The text in lines that fit the room, ending with "…" if it needs more of them."""
    characters = min(len(text), int(room / width("i")))
    while True:
        lines = textwrap.wrap(
            text, max(characters, 2), max_lines=max(most_lines, 1), placeholder="…"
        )
        if all(width(line) <= room for line in lines):
            return tuple(lines) or ("",)
        characters = min(characters, max(map(len, lines))) - 1
