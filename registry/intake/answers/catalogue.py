"""The advice for each question, from the catalogue beside this file."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any

from registry.domain.advice import Advice, Answer, fields, filled
from registry.intake.answers.options import as_options


@cache
def catalogue() -> dict[str, dict[str, dict[str, Any]]]:
    """For each question's code, from the words of each answer to its keys of a mapping."""
    pages = (files("registry.intake.answers") / name for name in ("tables.toml", "records.toml"))
    return tomllib.loads("\n".join(page.read_text("utf-8") for page in pages))


def advice(code: str, hint: str = "", /, **facts: Any) -> Advice:
    """A question's answers, less any that needs a fact which is absent, or a choice among none."""
    answers = []
    for text, keys in catalogue()[code].items():
        needs = (n for n in [*fields([text, keys]), keys.get("if")] if n)
        if all(facts.get(name, name.isupper()) for name in needs):
            edit = {key: value for key, value in keys.items() if key not in ("if", "kind")}
            kind = filled(keys.get("kind", ""), facts)
            answers.append(Answer(filled(text, facts), edit, facts, kind))
    return offering(code, hint, answers)


def offering(code: str, hint: str, answers: Iterable[Answer]) -> Advice:
    answers = tuple(answers)
    offers = "; if ".join(f"{a.text[0].lower()}{a.text[1:]}, {_action(a)}" for a in answers)
    found = Advice(". ".join(filter(None, [offers and f"If {offers}", hint])) or "Correct the file")
    found.code, found.hint, found.answers = code, hint, answers
    return found


def _action(answer: Answer) -> str:
    options = as_options(answer.edit())
    if answer.kind:
        return f"run `evsi load {answer.kind}` on it{options and f', with {options}'}"
    return f"give {options}"
