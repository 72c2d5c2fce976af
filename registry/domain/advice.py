"""The answers to a question about a file. Each is an edit to a mapping."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

_FIELD = re.compile(r"\{([A-Za-z_]+)\}")


@dataclass(frozen=True)
class Answer:
    """In `template`, `{column}` stands for one of the `facts`, and `{CODE}` is a blank.

    The user fills a blank: from its choices, if the facts list any, and with several values if its
    name is a plural.
    """

    text: str
    template: Mapping[str, Any]
    facts: Mapping[str, Any] = field(default_factory=dict)
    kind: str = ""  # the kind to load the file as, if the answer changes it

    @property
    def blanks(self) -> dict[str, Sequence[str]]:
        return {name: self.facts.get(name, ()) for name in fields(self.template) if name.isupper()}

    def edit(self, **values: str | Sequence[str]) -> dict[str, Any]:
        """The keys of a mapping that the answer gives. A blank left open keeps its name."""
        given = [values.get(name, name.removesuffix("S")) for name in self.blanks]
        keys: dict[str, Any] = {}
        for each in product(*([value] if isinstance(value, str) else value for value in given)):
            facts = {**self.facts, **dict(zip(self.blanks, each, strict=True))}
            keys = joined(keys, filled(self.template, facts))
        return keys


class Advice(str):
    """A remedy in words, with the code of its question and the answers that it offers."""

    code: str = "fault"  # of a file that must itself be corrected
    hint: str = ""  # what the words say besides the answers
    answers: tuple[Answer, ...] = ()


def fields(template: object) -> list[str]:
    return list(dict.fromkeys(_FIELD.findall(str(template))))


def filled(template: Any, facts: Mapping[str, Any]) -> Any:
    """The template with its fields filled. A text that is one field takes that fact as it is."""
    if isinstance(template, Mapping):
        return {filled(key, facts): filled(value, facts) for key, value in template.items()}
    if isinstance(template, list):
        return [filled(each, facts) for each in template]
    if not isinstance(template, str):
        return template
    if whole := _FIELD.fullmatch(template):
        return facts[whole[1]]
    return _FIELD.sub(lambda found: str(facts[found[1]]), template)


def joined(keys: Any, more: Any) -> Any:
    """Two sets of a mapping's keys as one. Their lists add up, as repeated options do."""
    if isinstance(keys, dict) and isinstance(more, dict):
        return keys | {key: joined(keys.get(key), value) for key, value in more.items()}
    if isinstance(keys, list) and isinstance(more, list):
        return [*keys, *(each for each in more if each not in keys)]
    return more
