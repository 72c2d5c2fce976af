"""Sexes, years, states and the other small vocabularies."""

import re
from functools import lru_cache

from registry.domain.kinds import ALL, EVERY_CAUSE, UNKNOWN
from registry.intake.parsing import lexicon
from registry.intake.parsing.numbers import BLANKS
from registry.intake.parsing.text import CellError, fold, reads_as, vocabulary, words

_DIMENSION = ("small_words", "age.years", "columns.age", "columns.sex")
_STATES = vocabulary(
    healthy="sain,saine,en bonne sante,bonne sante,sans incapacite",
    dead="died,death,deceased,decede,decedee,deces,mort,morte",
    lost="lost to follow up,perdu de vue,perdue de vue",
)
# Each may mean no disability, or no answer; and any state that is let through counts as disability.
_NO_STATE = re.compile(
    r"none|no|non|aucune?|(no|not|non|pas|pas de|sans|aucune|without|free of) "
    r"(limit|disab|incapa|difficult|restrict).*"
)
_BASES = vocabulary(
    midyear="mid year,moyenne,milieu d'annee",
    jan1="1 january,january 1,1er janvier",
    dec31="31 december,december 31,31 decembre",
    exposure="person years,exposition,personnes annees",
)
_YES_NO = vocabulary(yes="y,true,t,1,1.0,oui,o,vrai,x", no="n,false,f,0,0.0,non,faux")


def _bare(text: str) -> str:
    """The words but for `age` and `sex`: `Total, all ages` is `total all`. `ALL-D` stays whole."""
    spelt = words(text)
    return lexicon.without(spelt, *_DIMENSION) if len(spelt.rpartition(" ")[2]) > 2 else spelt


@lru_cache(maxsize=2**14)
def is_total(text: str) -> bool:
    """Whether a text is a word for a total and no more, or says all causes."""
    if lexicon.pattern("all_causes").match(words(text)):
        limited = re.search(r"\b([a-z]\d\d|\d{3}|ex\w+|sauf|hors|other|autres?|but)\b", words(text))
        return not limited
    return text == "_T" or (bool(bare := _bare(text)) and not lexicon.without(bare, "total"))


def reads_as_total(text: str) -> bool:
    """Whether a text is a total in a looser sense, as `Total Hommes` and `All statuses` are."""
    spelt = words(text)
    if is_total(text) or re.search(r"\d", spelt):
        return is_total(text)
    found = lexicon.pattern("total").search(spelt)
    at_an_end = found and (found.start() == 0 or found.end() == len(spelt))
    return bool(at_an_end) and not re.search(r"\b(other|autres?|ex\w+|sauf|hors)", spelt)


@lru_cache(maxsize=2**14)
def is_unknown(text: str) -> bool:
    return not lexicon.spellings("unknown").isdisjoint((words(text), _bare(text)))


def is_stated(text: str) -> bool:
    return fold(text) not in BLANKS and not is_unknown(text)


@lru_cache(maxsize=2**14)
def is_sex(text: str) -> bool:
    return words(text) == "v" or (reads_as(parse_sex, text) and not is_unknown(text))


def parse_sex(text: str) -> str:
    """A sex's word, perhaps with its code or a word for a total: `2 kvinnor`, `Total Hommes`."""
    if is_unknown(text):
        return UNKNOWN
    if re.fullmatch(r"\d(\.0)?", text):
        raise _not_a_sex(text, "is ambiguous: publishers number the sexes differently")
    spelt = re.sub(r"^\d (?=[a-z]{3})|(?<=[a-z]{3}) \d$", "", words(text.partition("[")[0]))
    if spelt == "v":
        raise _not_a_sex(text, "is ambiguous: vrouw in Dutch, varón in Spanish")
    keys = ("female", "male", "both_sexes", "total")
    named = [sex for sex in keys if lexicon.pattern(sex).search(spelt)]
    if not named or lexicon.without(spelt, *keys, "small_words", "columns.sex"):
        raise _not_a_sex(text, "is not a sex")
    sexes = set(named) & {"female", "male"}
    return sexes.pop() if len(sexes) == 1 else ALL


def _not_a_sex(text: str, problem: str) -> CellError:
    return CellError(text, problem, "Write female, male or all", "not_a_sex")


def parse_year(text: str) -> int:
    found = re.fullmatch(r"([12])[ ,.]?(\d{3})(?:[.,]0+|e0)?", fold(text), re.ASCII)
    if found is None or not 1500 <= int(found[1] + found[2]) <= 2200:
        raise CellError(text, "is not a year", "Give one calendar year, in four digits")
    return int(found[1] + found[2])


def parse_code(text: str) -> str:
    if not text:
        raise CellError(text, "a code is needed", "Fill it on every row")
    if not text.isprintable() or len(text) > 200 or text == EVERY_CAUSE:
        raise CellError(text, "cannot be a code", "Use a short text on one line; check the quotes")
    return text


def without_point(text: str) -> str:
    """A column of whole numbers that went through floats: wave 2.0 is wave 2."""
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def parse_part(text: str) -> str:
    """A subgroup or a cause, of which `all` is the total."""
    return ALL if is_total(text) else parse_code(text)


def parse_region(text: str) -> str:
    return UNKNOWN if is_unknown(text) and fold(text) != "unk" else parse_code(text)


def parse_state(text: str) -> str:
    if not is_stated(text):
        return UNKNOWN
    if ">" in text:
        raise CellError(text, "holds >, which joins the states of a transition", "Rename the state")
    if words(text) in _STATES:
        return _STATES[words(text)]
    if is_total(text):
        raise CellError(text, "is a total, not a state", "Rename it", "unclear_state")
    if _NO_STATE.fullmatch(words(text)) or re.fullmatch(r"-\d+", text):
        problem = "does not look like a state of disability"
        raise CellError(text, problem, "Write healthy or unknown", "unclear_state")
    return parse_code(text)


def parse_basis(text: str) -> str:
    if words(text) not in _BASES:
        raise CellError(text, "is not a basis", "Write midyear, jan1, dec31 or exposure")
    return _BASES[words(text)]


def parse_yes_no(text: str) -> bool | None:
    if text and words(text) not in _YES_NO:
        raise CellError(text, "is neither true nor false", "Write true or false")
    return _YES_NO[words(text)] == "yes" if text else None


def parse_years(text: str) -> str:
    years = {parse_year(year) for year in re.split(r"[\s,;|]+", text.strip("[] ")) if year}
    return " ".join(map(str, sorted(years)))
