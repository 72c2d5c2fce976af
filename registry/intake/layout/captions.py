"""What the lines above and within a table say of the rows below them."""

import re
from dataclasses import dataclass, field

from registry.intake.layout.headers import dimension_named
from registry.intake.parsing import lexicon, times
from registry.intake.parsing.labels import dimensions_in, split
from registry.intake.parsing.text import words
from registry.intake.parsing.units import is_unit

SECTION = "section"  # the column of the lines that give no sex, age or year
SAID = "_said_"  # prefix of the columns of those that do
_LONGEST_NAME = 8  # words


def is_note(text: str) -> bool:
    return bool(re.match(r"[#*(©]", text) or lexicon.pattern("columns.note").match(words(text)))


@dataclass
class Captions:
    """Read from the top down. A line holds until another speaks of the same dimension."""

    named: dict[str, str] = field(default_factory=dict)  # from `name: value` lines
    lines: list[dict[str, str]] = field(default_factory=list)
    columns: dict[int, str] = field(default_factory=dict)  # the labels' names, by position
    parted_by: str = ""  # the dimension of which a line that says `Total` is the total
    wording: str = ""  # the other words of the last line that named a sex

    def read(self, cells: list[str]) -> None:
        if not cells or is_note(cells[0]):
            return
        name, *values = " : ".join(cells).split(":", 1)
        if lexicon.mentions(name, "time.other_date") and re.search(r"\d{4}", "".join(values)):
            return
        if pair := _name_and_value(cells):
            self.named[pair[0]] = pair[1]
            return
        text = " ".join(cells)
        label = split(text)
        says = {SAID + name: label.says[name] for name in dimensions_in([text])}
        if label.rest:  # a title's "aged 65 and over" bounds the table, and labels no row
            says.pop(SAID + "age", None)
        if SAID + "sex" in says:
            self.wording = label.rest
        whole = label.whole or ("total" if "sex" in label.says and not is_unit(text) else "")
        if whole and self.parted_by and label.rest in ("", self.wording):
            says.setdefault(SAID + self.parted_by, whole)
        if label.rest and re.search(r"\d{4}", text) and not says and times.years_in(text):
            says[SAID + "year"] = ""  # several years: none holds for all that follows
        says = says or {SECTION: text}
        self.lines = [*(line for line in self.lines if not line.keys() & says.keys()), says]

    def now(self) -> dict[str, str]:
        return {name: text for line in self.lines for name, text in line.items()} | self.named


def _name_and_value(cells: list[str]) -> tuple[str, str] | None:
    name, colon, value = cells[0].partition(":")
    if len(cells) == 2:
        name, value = cells[0].rstrip(": "), cells[1]
    elif len(cells) > 2 or not (colon and value.strip() and dimension_named(name)):
        return None
    if split(name).says or name.isdigit() or len(name.split()) > _LONGEST_NAME or len(value) > 100:
        return None
    return name.strip(), value.strip()
