"""`evsi load --ask`: a file's open questions, put on the terminal one at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from evsi.api import Registry
from evsi.cli import menus
from evsi.inspecting import merged
from registry.domain.advice import Answer
from registry.domain.errors import EvsiError, Fault
from registry.intake.answers.options import as_lines, as_options
from registry.intake.asking.reading import Reading
from registry.intake.mapping import Mapping

_ELSE, _BACK, _STOP = "Something else", "Take back my last answer", "Stop, and load nothing"
# Once cells are named, answers about the columns that were found no longer hold.
_OF_FOUND_COLUMNS = ("rename", "keep", "exclude", "sum", "extract", "per_year", "recode")


@dataclass(frozen=True)
class Answers:
    """All that the user has said so far."""

    kind: str
    mapping: Mapping


def settle(registry: Registry, files: Sequence[str], first: Answers) -> Answers:
    """Asks until the files can be loaded, and the user has seen what would be stored."""

    def read(answers: Answers) -> Reading:
        return registry.inspect(*files, kind=answers.kind, mapping=answers.mapping.given())

    steps = [(first, read(first))]
    layout = steps[0][1].layout
    if earlier := _reused(registry, first, layout):
        steps.append((earlier, read(earlier)))
    while (answers := _put(*steps[-1], can_go_back=len(steps) > 1)) is not steps[-1][0]:
        if answers is None:
            steps.pop()
            continue
        try:
            reading = read(answers)
        except EvsiError as error:
            menus.say(f"\nThat does not fit. {error}")
            continue
        if unfit := [each for each in reading.questions if each.code == "unfit_option"]:
            menus.say(f"\nThat does not fit: {unfit[0]}")
        else:
            steps.append((answers, reading))
    signed = {"layout": layout} if layout else {}
    return replace(answers, mapping=answers.mapping.overridden(signed))


def _reused(registry: Registry, answers: Answers, layout: str) -> Answers | None:
    """The answers that were given for the last file of this layout, if the user wants them."""
    if not layout or not (load_id := registry.load_with_layout(answers.kind, layout)):
        return None
    keys = registry.mapping_of(load_id)
    menus.say(f"\nThis file has the layout of load {load_id}. The answers then were:")
    menus.say("".join(f"  {line}\n" for line in as_lines(keys)) or "  none\n")
    if menus.choose(["They hold for this file too", "Ask me afresh"]):
        return None
    return replace(answers, mapping=merged(keys, answers.mapping.given()))


def _put(answers: Answers, reading: Reading, *, can_go_back: bool) -> Answers | None:
    """The answers after one more; the same ones if all is settled; None to take one back."""
    question = next(iter([*reading.questions, *reading.doubts]), None)
    _show(reading, question)
    offered = list(question.answers if question else ())
    go_on = "It is right as it was read" if question else "These are the right figures: load them"
    ways = [*([] if reading.questions else [go_on]), _ELSE, *[_BACK][:can_go_back], _STOP]
    while True:
        at = menus.choose([*(answer.text for answer in offered), *ways])
        way = ways[at - len(offered)] if at >= len(offered) else None
        if way == _STOP:
            raise EvsiError("Nothing was loaded.")
        if way == _BACK:
            return None
        if way == go_on and question:
            return replace(answers, mapping=answers.mapping.answered({"confirm": [question.code]}))
        if way == go_on:
            return answers
        answer = _correction(reading) if way else offered[at]
        if answer and (changed := _followed(answers, answer, reading)):
            return changed


def _show(reading: Reading, question: Fault | None) -> None:
    if question is None:
        menus.say(f"\n{reading.display(12, mapping=False)}\n\nCompare these with the file.")
        return
    if len(reading.sheet):
        menus.say(f"\n{menus.drawn(reading.sheet, question.row)}")
    menus.say(f"\n{question.text if question.answers else question}")


def _correction(reading: Reading) -> Answer | None:
    menus.say(f"\n{reading.display(mapping=False)}\n")
    at = menus.choose([*(answer.text for answer in reading.corrections), "None of these"])
    return reading.corrections[at] if at < len(reading.corrections) else None


def _followed(answers: Answers, answer: Answer, reading: Reading) -> Answers | None:
    """The answers with this one, once its blanks are filled; None if the user thinks better."""
    values: dict[str, Any] = {}
    for name, choices in answer.blanks.items():
        of_column = reading.labels.get(values.get("COLUMN", ""), []) if "VALUE" in name else []
        shown = reading.labels if name in ("COLUMN", "HEADER") else {}
        if (value := menus.fill(name, choices or of_column, shown)) is None:
            return None
        values[name] = value
    edit = answer.edit(**values)
    keys = answers.mapping.given()
    if "cells" in edit and "cells" not in keys:
        keys = {key: value for key, value in keys.items() if key not in _OF_FOUND_COLUMNS}
    try:
        mapping = merged(keys).answered(edit)
    except EvsiError as error:
        menus.say(str(error))
        return None
    menus.say(f"As an option: {as_options(edit)}" if edit else "")
    return replace(answers, kind=answer.kind or answers.kind, mapping=mapping)


def save(mapping: Mapping, file: str) -> Path:
    """Writes the mapping in the current folder, under a name that no other file has."""
    stem = "database" if "://" in file else Path(file).name.partition(".")[0]
    text = mapping.model_copy(update={"query": None}).to_toml()
    paths = (Path(f"{stem}{f'-{n}' if n > 1 else ''}.mapping.toml") for n in count(1))
    path = next(each for each in paths if not each.exists() or each.read_bytes() == text.encode())
    path.write_bytes(text.encode())
    return path
