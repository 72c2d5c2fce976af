"""Advice is tried before it is given."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice, product

from registry.domain.advice import Advice, Answer
from registry.domain.errors import Fault, InputError
from registry.domain.kinds import KINDS, Kind
from registry.intake.answers.catalogue import offering
from registry.intake.asking.reading import Reading
from registry.intake.mapping import Mapping
from registry.intake.table import Refusal

Attempt = Callable[[Kind, Mapping], object]
# For the blanks that any such value fits.
_SAMPLES = {"CODE": "X", "REGION": "X", "NAME": "x", "YEAR": "2020"}
_CHOICES = 3  # that are tried of one answer


def tried(error: InputError, kind: Kind, mapping: Mapping, attempt: Attempt) -> InputError:
    """The refusal with only those answers that load the file, or lead to another question.

    Its note shows the file as far as it was understood.
    """
    failing: dict[str, list[object]] = {}
    faults = []
    for fault in error.faults:
        key = str([fault.column, *(answer.template for answer in fault.answers)])
        if key not in failing:  # later faults with the same answers fare alike
            tests = ((a, _leads_on(a, fault, kind, mapping, attempt)) for a in fault.answers)
            failing[key] = [answer.template for answer, works in tests if not works]
        if isinstance(fault.remedy, Advice) and failing[key]:
            answers = (each for each in fault.answers if each.template not in failing[key])
            fault = replace(fault, remedy=offering(fault.code, fault.remedy.hint, answers))
        faults.append(fault)
    if not isinstance(error, Refusal):
        return InputError(faults, error.total)
    refusal = Refusal(error.table, faults, error.total)
    refusal.add_note(Reading.of(error.table, refusal.faults).display())
    return refusal


def _leads_on(answer: Answer, fault: Fault, kind: Kind, mapping: Mapping, attempt: Attempt) -> bool:
    """An answer whose blank only the user can fill, such as a cell's right value, is let pass."""
    blanks = {name: _samples(name, choices) for name, choices in answer.blanks.items()}
    if not all(blanks.values()) or "confirm" in answer.template:
        return True
    for values in islice(product(*blanks.values()), _CHOICES):
        try:
            edit = answer.edit(**dict(zip(blanks, values, strict=True)))
            attempt(KINDS.get(answer.kind, kind), mapping.answered(edit))
        except InputError as error:
            unfit = any(each.code == "unfit_option" for each in error.faults)
            if unfit or _gist(fault) in map(_gist, error.faults):
                continue
        except Exception:  # however a trial fails, the user must still get the first refusal
            continue
        return True
    return False


def _samples(blank: str, choices: Sequence[str]) -> list[str | Sequence[str]]:
    """Values to try a blank with. One that takes several is also tried with all but the first."""
    several = [choices[1:]] if blank.endswith("S") and len(choices) > 2 else []
    return [*choices[:1], *several, *choices[1:]] or [*_SAMPLES.get(blank, "").split()]


def _gist(fault: Fault) -> tuple[str, str | None, str]:
    """A question without its count of rows, its place, or what else the file has."""
    return fault.code, fault.column, re.split(r";| \(", fault.problem)[0]
