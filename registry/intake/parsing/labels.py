"""A label that says several things at once, such as `Population ; Male ; 0-4` or `f_2020`."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from registry.intake.parsing import lexicon, times
from registry.intake.parsing.ages import is_age, parse_age
from registry.intake.parsing.terms import is_sex, is_unknown, reads_as_total
from registry.intake.parsing.text import fold, words

DIMENSIONS = ("age", "sex", "year")
_SEXES = ("female", "male", "both_sexes")
_NO_MEANING = ("small_words", "total", "figures.count", "columns.sex", "age.years")
_FIGURES = ("figures.population", "figures.deaths", "figures.days", "figures.prevalence")
# A number that is neither an age nor a year.
_FIGURE = re.compile(
    r"(?!(1[89]|2[01])\d\d$)\d{4,}|\d+[.,]\d*[1-9]\d*(e-?\d+)?|\d{1,3}([,. ]\d{3})+"
)
_LONGEST_AGE = 8  # words


@dataclass(frozen=True)
class Label:
    says: dict[str, str] = field(default_factory=dict)  # by dimension, a text for its parser
    rest: str = ""  # the words that it has besides
    whole: str = ""  # `total` or `unknown`, which fit any dimension


@lru_cache(maxsize=2**14)
def split(text: str) -> Label:
    if _FIGURE.fullmatch(text):
        return Label(rest=text)
    if is_unknown(text):
        return Label(whole="unknown")
    if times.is_time(text):
        return Label({"year": text})
    if is_sex(text) and not reads_as_total(text):
        return Label({"sex": text})
    if is_age(text) and not reads_as_total(text):
        return Label({"age": text})
    says, rest = {}, re.sub(r"_| \(\d\)$", " ", fold(lexicon.unjoined(text)))
    if len(years := times.years_in(text)) == 1 and not times.is_part_of_year(text):
        says["year"] = years[0]
        rest = times.without_dates(rest.replace(years[0], " "))
    if sex := _sex(rest):
        says["sex"] = sex
        rest = lexicon.pattern(*_SEXES).sub(" ; ", rest)
    age, rest = _age(rest)
    says |= {"age": age} if age else {}
    whole = "total" if lexicon.mentions(text, "total") else ""
    return Label(says, lexicon.without(words(rest), *_NO_MEANING), whole)


def part_of(text: str, dimension: str) -> str:
    """What a label says of one dimension: `Male` in `Male, 0-4`."""
    label = split(text)
    return label.says.get(dimension) or label.whole or text


def _sex(text: str) -> str:
    """The words for a sex. An initial, or `man`, counts only if no other word explains it."""
    found = lexicon.pattern(*_SEXES).findall(text)
    others = lexicon.without(words(text), *_SEXES, *_NO_MEANING, *_FIGURES, "age.to", "age.over")
    if re.search(r"(?<!\d)[a-z]", others):
        found = [word for word in found if len(word) > 1 and word != "man"]
    named = [word for word in found if word not in lexicon.spellings("both_sexes")]
    return " ".join(dict.fromkeys(named or found[:1]))


def _age(text: str) -> tuple[str, str]:
    """The longest run of words that is an age and holds all the digits, and the other words."""
    parts = re.findall(r"[^\s;|:,()]+|[;|:,()]", text)
    digits = [i for i, part in enumerate(parts) if re.search(r"\d", part)]
    if not digits or digits[-1] - digits[0] >= _LONGEST_AGE:
        return "", text
    spans = [
        (start, end)
        for start in range(max(digits[0] - 3, 0), digits[0] + 1)
        for end in range(digits[-1] + 1, min(digits[-1] + 5, len(parts)) + 1)
        if "-" not in (parts[start], parts[end - 1])  # there it parts the label
    ]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        if is_age(label := " ".join(parts[start:end])):
            return label, " ".join([*parts[:start], *parts[end:]])
    return "", text


def dimensions_in(texts: Collection[str]) -> list[str]:
    """The dimensions that a row or a column of labels runs through. One stray word shows none."""
    labels = [split(text) for text in texts if text]
    found = []
    for name in DIMENSIONS:
        values = {label.says[name] for label in labels if name in label.says}
        plain = {label.says[name] for label in labels if name in label.says and not label.rest}
        if name == "sex":
            shown = any(
                value not in lexicon.spellings("both_sexes") for value in map(words, values)
            )
            shown |= bool(values) and all({"sex", "age"} <= set(label.says) for label in labels)
        elif name == "age":
            banded = {value for value in values if not parse_age(value).bare}
            shown = len(banded) > 1 or bool(banded & plain) or are_ages(values)
        else:
            shown = bool(values)
        if shown:
            found.append(name)
    return found


def are_ages(texts: Collection[str]) -> bool:
    """Whether bare numbers step through old age, as codes, ranks and small counts do not."""
    if 2 * sum(map(bool, map(_FIGURE.fullmatch, texts))) > len(texts):
        return False
    ages = sorted({parse_age(text).age for text in texts if is_age(text)} - {-1, -2})
    steps = {later - earlier for earlier, later in pairwise(ages) if later <= 105}
    regular = steps <= {1, 4, 5, 10} and len(ages) >= 4
    return regular and ages[0] % 5 == 0 and ages[-1] >= 65
