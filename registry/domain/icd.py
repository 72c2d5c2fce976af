"""ICD codes and ranges, as sets of four-character codes."""

import re
from functools import cache

Codes = frozenset[int]

_CODE = {
    "icd10": re.compile(r"([A-Z])(\d\d)(?:\.?(\d)\d?|\.?[X-])?"),
    "icd9": re.compile(r"(?:(E)(\d{3})|(V)(\d\d)|()(\d{3}))(?:\.?(\d)\d?|\.?X)?"),
}
SYSTEMS = tuple(_CODE)


def _span(code: str, system: str) -> tuple[int, int] | None:
    found = _CODE[system].fullmatch(code.strip().rstrip("*†"))
    if found is None:
        return None
    *stem, digit = found.groups()
    letter, number = (part for part in stem if part is not None)
    first = (ord(letter or "@") * (100 if system == "icd10" else 1000) + int(number)) * 10
    return (first, first + 9) if digit is None else (first + int(digit),) * 2


@cache
def parse(text: str, system: str) -> Codes | None:
    """`I21.4`, `I214`, `C33-C34` or `A15-A19, B90`; None for anything else."""
    codes: set[int] = set()
    for part in re.split(r"[\s,;_]+", re.sub(r"\s*[-–]\s*", "-", text.strip().upper())):
        ends = [_span(end, system) for end in part.split("-")]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None or ends[0][0] > ends[-1][1]:
            return None
        codes.update(range(ends[0][0], ends[-1][1] + 1))
    return frozenset(codes)
