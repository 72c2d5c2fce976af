"""ICD codes and ranges, as sets of numbers.

A number stands for a four-character code of ICD-10 or ICD-9, or for a stem code of ICD-11. Longer
codes, such as those of national modifications, count for the one that they subdivide.
"""

import re
from functools import cache

Codes = frozenset[int]

SYSTEMS = ("icd10", "icd9", "icd11")
NAMES = {"icd10": "ICD-10", "icd9": "ICD-9", "icd11": "ICD-11"}
CATEGORY = {"icd10": 10, "icd9": 10, "icd11": 1}  # the most numbers that a single code spans

# ICD-10-CM's categories with a second letter, and the category of ICD-10 beside which each stands.
_LETTERED = {
    **{"C4A": "C44", "C7A": "C75", "C7B": "C79", "D3A": "D36", "I1A": "I15", "I5A": "I51"},
    **{"J4A": "J44", "M1A": "M10", "O9A": "O99", "QA0": "Q99", "Z3A": "Z34"},
}
_CODE = {
    "icd10": r"([A-Z])(\d\d)(?:\.?(?:(\d)|[A-Z+])[\dA-Z+]{0,3})?\.?",
    "icd9": r"(?:(E)(\d{3})|(V)(\d\d)|()(\d{3}))(?:\.?(\d)\d?|\.?X)?",
    "icd11": r"([1-9A-S])([A-Z])(\d)([\dA-Z])(?:\.[\dA-Z]{1,2})?(?:[&/][\dA-Z.]+)*",
}
_DASHLESS = r"[A-Z]\d\d[A-WYZ]\d\d|[V-X]\d\dX\d\d"  # elsewhere, X fills an empty place
_MARKED = r"[A-Z]\d\d[\dA-Z.]*? ?[†+*!]|[A-Z]\d\d[\d.]*"


def _span(code: str, system: str) -> tuple[int, int] | None:
    code = code.strip("*†!").rstrip("+")
    if system == "icd10" and code[:3] in _LETTERED:
        code = f"{_LETTERED[code[:3]]}.8" if re.fullmatch(r"\w{3}\.?\w{0,4}", code) else code
    if system == "icd10" and re.fullmatch(_DASHLESS, code) and code[:3] < code[3:]:
        return None  # C00C97 is a range that has lost its dash; F01A11 is F01.A11
    if (found := re.fullmatch(_CODE[system], code, re.ASCII)) is None:
        return None
    if system == "icd11":
        chapter, block, tens, last = (int(each, 36) for each in found.groups())
        return (((chapter * 36 + block) * 10 + tens) * 36 + last,) * 2
    *stem, digit = found.groups()
    letter, number = (part for part in stem if part is not None)
    first = (ord(letter or "@") * (100 if system == "icd10" else 1000) + int(number)) * 10
    return (first, first + 9) if digit is None else (first + int(digit),) * 2


def _plain(text: str) -> str:
    """The text without `.-`, decimal commas, or the manifestation that follows a dagger code."""
    text = re.sub(r"\.-(?![A-Z\d])|(?<=\d)-$", "", text.strip().upper())
    text = re.sub(r"^([A-Z]\d\d),(?=\d)", r"\1.", text)
    if pair := re.fullmatch(rf"({_MARKED})[ /,;]*\(?({_MARKED})\)?", text):
        causes = [code for code in pair.groups() if code[-1] in "†+"] or [
            code for code in pair.groups() if code[-1] not in "*!"
        ]
        if len(causes) == 1:
            return str(causes[0]).replace(" ", "")
    return re.sub(r"\s*[-–—]\s*", "-", text)


@cache
def parse(text: str, system: str) -> Codes | None:
    """The codes of `I21.4`, `G30.1† F00.1*`, `C33-C34` or `A15-A19, B90`; None for other text."""
    codes: set[int] = set()
    for part in re.split(r"[\s,;_]+", _plain(text)):
        ends = [_span(end, system) for end in part.split("-")]
        if len(ends) > 2 or ends[0] is None or ends[-1] is None or ends[0][0] > ends[-1][1]:
            return None
        codes.update(range(ends[0][0], ends[-1][1] + 1))
    return frozenset(codes)


def ranges(text: str, system: str) -> Codes:
    """The codes of a text that is known to be sound."""
    codes = parse(text, system)
    assert codes, text
    return codes


def spelling(code: str) -> str:
    """A single code without its marks and its dot, so that it begins those that subdivide it."""
    return re.sub(r"[.†*!]|\+$", "", _plain(code))


def in_label(label: str, system: str) -> str | None:
    """The codes of `Tumours [C00-D48]`, `C34 Lung cancer` or `Tumeurs C00-D48`."""
    bracketed = re.search(
        r"[\[(](?:(?:ICD|CIM|CIE|CID)[- ]?\d+ ?:? ?)?([^\[\]()]+)[\])]\W*$", label, re.IGNORECASE
    )
    words = label.split()
    starts = (" ".join(words[:n]).rstrip(":-– ") for n in range(len(words) - 1, 0, -1))
    ends = (" ".join(words[n:]) for n in range(1, len(words)))
    candidates = [
        *([bracketed[1]] if bracketed else []),
        *starts,
        *(end for end in ends if re.search("[-–]", end)),  # "Vitamin B12" names no code
    ]
    return next((text for text in candidates if parse(text, system)), None)
