"""Running the examples of a page of the manual."""

import re
import shlex

from tests.commands import run

RUNNABLE = re.compile(r"^```(sh|python)\n(.*?)^```", re.S | re.M)


def run_examples(page):
    """Returns how many blocks there were. Any that fails raises."""
    blocks = RUNNABLE.findall(page)
    for language, block in blocks:
        if language == "python":
            exec(block, {})
            continue
        for line in block.replace("\\\n", " ").splitlines():
            program, *arguments = shlex.split(line, comments=True)
            assert program == "evsi"
            run(*arguments)
    return len(blocks)
