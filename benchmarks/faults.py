"""How many seeded faults the tests catch: `python -m benchmarks.faults [--seed N] [PYTEST ARGS]`.

Faults are drawn at random among the operators and numbers in the functions of indicators,
estimates and disclosure. Each is compiled in behind a switch, so no file is changed. Tests run in
forks of one process, with every surviving fault on. When one fails, the faults that it reached are
tried until one fails it alone. It needs a system that can fork.

Tests that read the demo's registry are left out, since each fork would build it again. Tests that
compare with a record of the code's own output run last, and what only they catch is counted apart.
"""

import argparse
import ast
import builtins
import copy
import gc
import json
import os
import random
import signal
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import NamedTuple, cast

import pytest
from _pytest.runner import runtestprotocol

PROJECT = Path(__file__).parents[1]
PACKAGES = ("indicators", "estimates", "disclosure")
CPU_SECONDS = 90  # after which a test is taken to be in an endless loop
RECORDS = "test_catalogue.py"
_PAIRS = [
    *((ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.BitAnd, ast.BitOr), (ast.And, ast.Or)),
    *((ast.Eq, ast.NotEq), (ast.Lt, ast.GtE), (ast.Gt, ast.LtE), (ast.In, ast.NotIn)),
]
_OPPOSITE: dict[type, type] = {**dict(_PAIRS), **{second: first for first, second in _PAIRS}}


@dataclass(frozen=True)
class Fault:
    file: Path
    span: tuple[int | None, ...]
    right: str
    wrong: str

    def __str__(self) -> str:
        return f"{self.file.relative_to(PROJECT)}:{self.span[0]}: {self.right} -> {self.wrong}"


def _span(node: ast.expr) -> tuple[int | None, ...]:
    return node.lineno, node.col_offset, node.end_lineno, node.end_col_offset


def _spoiled(node: ast.expr) -> ast.expr | None:
    wrong = copy.copy(node)
    if isinstance(wrong, ast.BinOp | ast.BoolOp) and type(wrong.op) in _OPPOSITE:
        wrong.op = _OPPOSITE[type(wrong.op)]()
    elif isinstance(wrong, ast.Compare) and type(wrong.ops[0]) in _OPPOSITE:
        wrong.ops = [_OPPOSITE[type(wrong.ops[0])](), *wrong.ops[1:]]
    elif isinstance(wrong, ast.UnaryOp):
        return wrong.operand
    elif isinstance(wrong, ast.Constant) and isinstance(wrong.value, int | float):
        wrong.value = not wrong.value if isinstance(wrong.value, bool) else wrong.value + 1
    else:
        return None
    return wrong


def _possible(file: Path) -> Iterator[Fault]:
    tree = ast.parse(file.read_text("utf-8"))
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    types = [getattr(n, name, None) for n in ast.walk(tree) for name in ("annotation", "returns")]
    in_types = {node for each in types if each for node in ast.walk(each)}
    nodes = (node for each in functions for line in each.body for node in ast.walk(line))
    for node in dict.fromkeys(nodes):
        if isinstance(node, ast.expr) and node not in in_types and (wrong := _spoiled(node)):
            yield Fault(file, _span(node), ast.unparse(node), ast.unparse(wrong))


def draw(count: int, seed: int) -> list[Fault]:
    files = sorted(f for name in PACKAGES for f in (PROJECT / "registry" / name).rglob("*.py"))
    return random.Random(seed).sample([each for f in files for each in _possible(f)], count)


def compile_in(faults: Sequence[Fault]) -> None:
    """From now on, a faulty file is imported with `wrong if _fault(number) else right`."""
    numbers = {(str(each.file), each.span): number for number, each in enumerate(faults)}
    usual = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
        class Switch(ast.NodeTransformer):
            def visit(self, node: ast.AST) -> ast.AST:
                node = self.generic_visit(node)
                if isinstance(node, ast.expr) and (key := (loader.path, _span(node))) in numbers:
                    switch = ast.parse(f"_fault({numbers[key]})", mode="eval").body
                    return ast.IfExp(switch, _spoiled(node) or node, node)
                return node

        if all(path != loader.path for path, _ in numbers):
            return usual(loader, name)
        tree = Switch().visit(ast.parse(Path(loader.path).read_text("utf-8")))
        return compile(ast.fix_missing_locations(tree), loader.path, "exec")

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]


class Failure(NamedTuple):
    at: int  # the position of the test
    suspects: list[int]  # the faults reached: first those that passed the fewest tests


def _fixtures(test: pytest.Item) -> list[str]:
    return cast(pytest.Function, test).fixturenames


@dataclass(eq=False)
class Trial:
    """A pytest plugin that takes over the running of tests."""

    faults: list[Fault]
    standing: set[int]
    on: set[int] = field(default_factory=set)
    reached: dict[int, None] = field(default_factory=dict)  # by the running test, the latest last
    passes: Counter[int] = field(default_factory=Counter)  # tests that reached a fault, and passed
    by_record: int = 0  # faults that only a record caught

    def switch(self, number: int) -> bool:
        if number in self.on:
            self.reached.pop(number, None)
            self.reached[number] = None
        return number in self.on

    def first_failure(self, tests: list[pytest.Item], on: set[int]) -> Failure | None:
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            self.on = on
            os.write(writing, json.dumps(self._run(tests)).encode())
            os._exit(0)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            answer = pipe.read()
        os.waitpid(child, 0)
        at, suspects, passed = json.loads(answer) if answer else (0, sorted(on), [])
        self.passes.update(passed)
        return None if at is None else Failure(at, sorted(suspects, key=self.passes.__getitem__))

    def _run(self, tests: list[pytest.Item]) -> tuple[int | None, list[int], list[int]]:
        """Where they fail, the faults reached, and each of those once for each test it passed."""
        passed: list[int] = []
        signal.signal(signal.SIGPROF, lambda *_: pytest.fail("It does not end."))
        for at, (test, following) in enumerate(zip(tests, [*tests[1:], None], strict=True)):
            signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
            self.reached = {}
            if any(each.failed for each in runtestprotocol(test, False, following)):
                return at, [*dict.fromkeys(reversed([*passed, *self.reached]))], passed
            passed += self.reached
        return None, [], passed

    def culprit(self, test: pytest.Item, suspects: list[int]) -> int | None:
        """One that fails the test alone. Suspects are tried in their order: 1, then 2, then 4."""
        size = 1
        while suspects:
            tried, suspects, size = suspects[:size], suspects[size:], 2 * size
            if failure := self.first_failure([test], set(tried)):
                found = tried[0] if len(tried) == 1 else self.culprit(test, failure.suspects)
                if found is not None:
                    return found
        return None

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        tests = [test for test in session.items if "demo_db" not in _fixtures(test)]
        tests.sort(key=lambda test: test.path.name == RECORDS)
        # This warms the imports, and keeps the fixtures of the session alone. A registry that it
        # filled would be kept too, with no fault in it.
        first = min(tests, key=lambda t: ("filled" in _fixtures(t), "lite" not in _fixtures(t)))
        runtestprotocol(first, False, cast(pytest.Item, session))
        gc.freeze()  # or each fork's collector would touch, and so copy, every page
        sound = set()  # tests that have passed with no fault
        while self.standing and tests and (failure := self.first_failure(tests, self.standing)):
            test, caught = tests[failure.at], None
            if test not in sound and self.first_failure([test], set()):
                print(f"Left out, as it fails with no fault: {test.nodeid}", flush=True)
            else:
                sound.add(test)
                caught = self.culprit(test, failure.suspects)
            if caught is not None:
                print(f"Caught {caught} by {test.nodeid}", flush=True)
                self.standing.remove(caught)
                self.by_record += test.path.name == RECORDS
            tests = tests[failure.at + (caught is None) :]
        return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--only", type=int, nargs="+", help="the numbers of earlier survivors")
    given, tests = parser.parse_known_args()
    faults = draw(given.count, given.seed)
    trial = Trial(faults, set(given.only or range(given.count)))
    tried = len(trial.standing)
    print(
        *(f"{number} {faults[number]}" for number in sorted(trial.standing)), sep="\n", flush=True
    )
    vars(builtins)["_fault"] = trial.switch
    compile_in(faults)
    nearest = [f"tests/{name}" for name in PACKAGES]
    if pytest.main(["-qs", "--tb=no", *(tests or nearest)], plugins=[trial]):
        sys.exit("The tests could not be run.")
    caught = tried - len(trial.standing)
    print(f"Caught {caught} of {tried}, {trial.by_record} of them only by a record. Survivors:")
    print(*(f"{number} {faults[number]}" for number in sorted(trial.standing)), sep="\n")


if __name__ == "__main__":
    main()
