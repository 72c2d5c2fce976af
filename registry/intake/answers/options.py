"""The keys of a mapping, spelt as lines of TOML or as options of the command line."""

import re
import shlex
from collections.abc import Iterator
from typing import Any

import tomli_w

_PAIRS = ("set", "rename", "keep", "exclude", "prefix", "cells")
_FLAGS = {"records", "complete", "add_repeats", "lenient"}
_VALUES = {
    "sum",
    "confirm",
    "decimal",
    "multiply",
    "encoding",
    "first_age",
    "dates",
    "years",
    "year_of",
}


def as_lines(keys: dict[str, Any]) -> list[str]:
    """Lines of TOML, with dotted keys so that their order does not count."""
    return [f"{_dotted(path)} = {_toml(value)}" for path, value in _leaves(keys)]


def as_options(keys: dict[str, Any]) -> str:
    return " ".join(option for path, value in _leaves(keys) for option in _options(path, value))


def _leaves(value: Any, *path: str) -> Iterator[tuple[tuple[str, ...], Any]]:
    if not isinstance(value, dict):
        yield path, value
        return
    for key, inner in value.items():
        yield from _leaves(inner, *path, key)


def _dotted(path: tuple[str, ...]) -> str:
    return ".".join(tomli_w.dumps({key: 0}).removesuffix(" = 0\n") for key in path)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(as_lines(value))} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").strip()


def _options(path: tuple[str, ...], value: Any) -> list[str]:
    """A key's own option where it has one that can spell it, and otherwise `--with`."""
    key, target = path[0], ":".join(path[1:])
    flag = "--sheet" if key == "sheets" else f"--{key.replace('_', '-')}"
    values = value if isinstance(value, list) else [value]
    if not all(str(each).isprintable() for each in (target, *values)):
        key = ""  # only TOML can spell a line break
    if key == "percent" or (key in _FLAGS and value):
        return [flag if value else "--proportion"]
    if key in (*_VALUES, "sheets"):
        return [f"{flag} {_quoted(str(each))}" for each in values]
    if key in (*_PAIRS, "recode") and target and "=" not in target:
        return [f"{flag} {_quoted(f'{target}={each}')}" for each in values]
    plain = (
        isinstance(value, str) and value.isalpha() and value not in ("true", "false", "inf", "nan")
    )
    return [f"--with {_quoted(f'{_dotted(path)}={value if plain else _toml(value)}')}"]


def _quoted(text: str) -> str:
    """In double quotes where they are safe, since Windows knows no others."""
    quoted = shlex.quote(text)
    return quoted if quoted == text or re.search(r'["$`\\!]', text) else f'"{text}"'
