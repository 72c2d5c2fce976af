"""Sexes, years, states and the other small vocabularies, in English and French."""

import re

from registry.domain.kinds import ALL, EVERY_CAUSE, UNKNOWN
from registry.intake.parsing.numbers import BLANKS, parse_marks
from registry.intake.parsing.text import CellError, fold, reads_as, vocabulary, words

_TOTAL = vocabulary(
    all="total,totals,tous,toutes,tout,ensemble,all ages,tous ages,tous les ages,tout age,"
    "all causes,toutes causes,toutes causes confondues,total all ages,grand total,"
    "total general,toutes les causes,toutes causes de deces,ensemble des causes,all causes of death"
)
_UNKNOWN = vocabulary(
    unknown="unk,not stated,not known,unspecified,age not stated,unknown age,inconnu,inconnue,"
    "age inconnu,non precise,non declare,non renseigne,indetermine,missing,manquant,don't know,"
    "do not know,ne sait pas,nsp,refused,refusal,refus,no answer,non reponse,sans reponse"
)
_SEXES = vocabulary(
    female="f,w,females,woman,women,femme,femmes,feminin,sexe feminin,girls,filles",
    male="m,h,males,man,men,homme,hommes,masculin,sexe masculin,boys,garcons",
    all="t,both,both sexes,all sexes,persons,all persons,deux sexes,les deux sexes,tous sexes,"
    "total gender,total genre,hommes et femmes,femmes et hommes,men and women,women and men",
)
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
    exposure="person years,exposition,personnes annees",
)
_YES_NO = vocabulary(yes="y,true,t,1,1.0,oui,o,vrai,x", no="n,false,f,0,0.0,non,faux")


def is_total(text: str) -> bool:
    return words(text) in _TOTAL or text == "_T"  # SDMX's code


def is_unknown(text: str) -> bool:
    return words(text) in _UNKNOWN


def is_stated(text: str) -> bool:
    return fold(text) not in BLANKS and not is_unknown(text)


def is_year(text: str) -> bool:
    return reads_as(parse_marked_year, text)


def is_sex(text: str) -> bool:
    return words(text) in _SEXES or is_total(text)


def parse_sex(text: str) -> str:
    if is_sex(text):
        return _SEXES.get(words(text), ALL)
    if is_unknown(text):
        return UNKNOWN
    if re.fullmatch(r"\d(\.0)?", text):
        raise CellError(
            text,
            "is ambiguous: publishers number the sexes differently",
            "Say which is which, as in --recode sex:1=male --recode sex:2=female",
        )
    raise CellError(text, "is not a sex", "Write female, male or all")


def parse_year(text: str) -> int:
    found = re.fullmatch(r"([12])[ ,.]?(\d{3})(?:[.,]0+|e0)?", fold(text), re.ASCII)
    if found is None or not 1500 <= int(found[1] + found[2]) <= 2200:
        remedy = "Give one calendar year, in four digits; [extract] in a mapping takes it from text"
        raise CellError(text, "is not a year", remedy)
    return int(found[1] + found[2])


def parse_marked_year(text: str) -> tuple[int, int]:
    """A year and its flags: `2023 (p)` is provisional, and `2022r` revised."""
    found = re.fullmatch(r"(\d{4}) ?\(?([bepr]{1,2})\)?", fold(text))
    return (parse_year(found[1]), parse_marks(found[2])) if found else (parse_year(text), 0)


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
        remedy = "Leave it out under [exclude] in a mapping, or rename it if it is the only state"
        raise CellError(text, "is a total, not a state", remedy)
    if _NO_STATE.fullmatch(words(text)) or re.fullmatch(r"-\d+", text):
        remedy = f'Give --recode "state:{text}=healthy" if it is none; else unknown, or a state'
        raise CellError(text, "does not look like a state of disability", remedy)
    return parse_code(text)


def parse_basis(text: str) -> str:
    if words(text) not in _BASES:
        raise CellError(text, "is not a basis", "Write midyear, jan1 or exposure")
    return _BASES[words(text)]


def parse_yes_no(text: str) -> bool | None:
    if text and words(text) not in _YES_NO:
        raise CellError(text, "is neither true nor false", "Write true or false")
    return _YES_NO[words(text)] == "yes" if text else None


def parse_years(text: str) -> str:
    years = {parse_year(year) for year in re.split(r"[\s,;|]+", text.strip("[] ")) if year}
    return " ".join(map(str, sorted(years)))
