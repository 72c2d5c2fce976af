"""Following a question's answer as a user would: by typing the option that the message offers."""

import shlex
from dataclasses import dataclass, field

from evsi.cli.reading import mapping_keys
from registry.domain.errors import InputError
from registry.intake.answers.catalogue import catalogue
from registry.intake.answers.options import as_options
from registry.intake.asking.reading import Reading
from tests.commands import COMMAND
from tests.intake.reading import NOTHING_KNOWN, read


def options(line):
    context = COMMAND.commands["load"].make_context("load", ["kind", "file", *shlex.split(line)])
    return mapping_keys(context.params)


@dataclass
class Followed:
    """A file that raises the question `code`, and what it stores after one of the answers."""

    code: str
    answer: str  # how the answer's words start, in the catalogue
    kind: str
    file: object  # CSV text, a path, or a function that writes the file
    first: str  # the options that were given already
    right: list  # the figures that are not 0, in the order of their keys
    blanks: dict = field(default_factory=dict)
    then: str = ""  # the options that later questions need
    classifications: object = NOTHING_KNOWN

    def __str__(self):
        return f"{self.code}: {self.answer}"

    @property
    def in_catalogue(self):
        (text,) = (text for text in catalogue()[self.code] if text.startswith(self.answer))
        return text

    def figures(self):
        file = self.file() if callable(self.file) else self.file
        try:
            table = read(self.kind, file, self.classifications, **options(self.first))
            questions = Reading.of(table).doubts
        except InputError as error:
            questions = error.faults
        assert self.code in [question.code for question in questions], questions
        question = next(each for each in questions if each.code == self.code)
        keys = catalogue()[self.code][self.in_catalogue]
        template = {key: value for key, value in keys.items() if key not in ("if", "kind")}
        answer = next(each for each in question.answers if each.template == template)
        assert as_options(answer.edit()) in str(question)
        typed = f"{self.first} {as_options(answer.edit(**self.blanks))} {self.then}"
        table = read(answer.kind or self.kind, file, self.classifications, **options(typed))
        return [value for value in table.rows[table.kind.value or "age"] if value > 0]
