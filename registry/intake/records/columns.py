"""Which of a file's columns are the records' sex, dates and so on. No other is read."""

import re
from collections.abc import Iterable

from registry.domain.errors import Fault, listed
from registry.intake.layout.headers import tidy_name
from registry.intake.parsing import lexicon
from registry.intake.parsing.text import words
from registry.intake.table import Table

CODES = ("region", "sex", "subgroup", "cause")
_BORN = ("birth_date", "birth_year", "birth_month", "birth_day")
_SHARED = (*CODES, "year", "age", "age_unit", *_BORN)
COLUMNS = {
    "deaths": (*_SHARED, "death_date", "death_month", "death_day", "deaths"),
    "hospital-days": (*_SHARED, "admission_date", "discharge_date", "days"),
}
# Each need of a kind, and the columns that meet it.
_NEEDS = {
    "deaths": (("death_date", "year"), ("birth_date", "age", "birth_year")),
    "hospital-days": (("birth_date", "age", "birth_year"),),
}
_STAYS = (
    ("admission_date", "discharge_date"),
    ("admission_date", "days"),
    ("discharge_date", "days"),
    ("year", "days"),
)

_BIRTH = "birth|naiss?|naissance|nac|nacim|nacimiento|nasc|nascimento|nascita|geburt|geboorte"
_DEATH = (
    "death|dec|deces|def|defuncion|fallecimiento|obito|decesso|morte|sterbe|tode|overlijden|dod"
)
_ADMISSION = (
    "adm|admit|admission|entree|ingr|ingreso|inter|internacao|aufnahme|ricovero|opname|inskrivning"
)
_DISCHARGE = (
    "dis|disch|discharge|sortie|alta|egr|egreso|saida|entlassung|dimissione|ontslag|utskrivning"
)
_DATE = "date|dt|fecha|fec|data|datum"
_YEAR, _MONTH = "year|yr|annee|an|a|ano|anio|anno|jahr|jaar|ar", "month|mois|m|mes|mese|monat|maand"
_DAY, _AGE = "day|jour|j|dia|giorno|tag|dag", "age|edad|idade|eta|alter|leeftijd|alder"
_UNIT = "unit|unite|unidad|unidade|unita|einheit|eenheid|enhet|type|tipo|tp|cod|code|cant|medida"


def _pair(first: str, second: str) -> str:
    """A pattern for two words in either order, as in `date de naissance` and `BirthDate`."""
    link = "of|at|au|de|del|du|d|da|do|di|van"
    return rf"(?:{first})(?:{link})?(?:{second})|(?:{second})s?(?:{first})s?"


_SPELLINGS = {
    "birth_date": f"{_pair(_DATE, _BIRTH)}|dob|born|birth|birthday|nasc|naissance",
    "birth_year": _pair(_YEAR, _BIRTH),
    "birth_month": _pair(_MONTH, _BIRTH),
    "birth_day": _pair(_DAY, _BIRTH),
    "death_date": f"{_pair(_DATE, _DEATH)}|dod|died|date",
    "death_month": f"{_pair(_MONTH, _DEATH)}|month|mois",
    "death_day": _pair(_DAY, _DEATH),
    "admission_date": f"{_pair(_DATE, _ADMISSION)}|admitted|admittime|admission|entree",
    "discharge_date": f"{_pair(_DATE, _DISCHARGE)}|discharged|dischtime|discharge|sortie",
    "year": _pair(_YEAR, f"{_DEATH}|{_DISCHARGE}"),
    "age": f"{_AGE}|{_pair(_AGE, f'{_DEATH}|{_ADMISSION}|value|valeur')}",
    "age_unit": f"{_pair(_UNIT, _AGE)}|(?:unidad|unidade)(?:de)?medida(?:{_AGE})?",
    "sex": "sexo|geschlecht|sesso|geslacht|kon",
    "cause": "underlyingcause(?:ofdeath)?|causeinitiale|causabas(?:ica)?|diagprinc|dp"
    "|(?:main|principal|primary)diagnosis|diagnosticprincipal",
    "days": "los|lengthofstay|nights|duree|dureed[eu]sejour|diasperm|diasestancia|verweildauer",
    "deaths": "count|effectif",
}
# Each may as well be a serial number, a first name or a body's weight.
_MAYBE_COUNTS = {"n", "nb", "number", "nombre", "freq", "weight", "poids", "deces", "cuenta"}


def named(table: Table, header: list[str]) -> dict[str, int]:
    """The position of each column that the records have. The mapping makes the others."""
    mapping, columns = table.mapping, COLUMNS[table.kind.name]
    for name in (*mapping.set, *mapping.extract):
        if name not in columns:
            raise table.refusal(
                f"records have no column {name}", f"Use one of: {', '.join(columns)}"
            )
    renamed = {position(table, header, old): new for old, new in mapping.rename.items()}
    ignored = {position(table, header, name) for name in mapping.sum}
    found = {new: at for at, new in renamed.items()}
    claims = {at: _claim(table, text) for at, text in enumerate(header) if text}
    for name in (name for name in columns if name not in found and name not in mapping.extract):
        rivals = {at: rank for at, (rank, claimed) in claims.items() if claimed == name}
        rivals = {at: rank for at, rank in rivals.items() if at not in {*renamed, *ignored}}
        best = [at for at, rank in rivals.items() if rank == min(rivals.values())]
        if len(best) > 1 and name not in mapping.set:
            problem = f"it and column {header[best[0]]} could both be the {name}"
            remedy = f'Say which, as in --rename "{header[best[0]]}={name}"'
            raise table.refusal(problem, remedy, header[best[1]])
        if best:
            found[name] = best[0]
    table.headers |= {name: header[at] for name, at in found.items()}
    _require(table, {*found, *mapping.set, *mapping.extract}, header)
    unread = (text for at, text in enumerate(header) if at not in {*found.values(), *ignored})
    counts = next((text for text in unread if _may_count(table, text)), None)
    if counts and table.kind.name == "deaths" and "deaths" not in found:
        remedy = (
            f'If {counts} counts them, give --rename "{counts}=deaths"; if not, --sum "{counts}"'
        )
        table.warn(f"each row is taken as one death. {remedy}.")
    units = (text for text in header if words(text) in ("unit", "unite", "unidad", "unidade"))
    unit = next((text for text in units if header.index(text) not in {*renamed, *ignored}), None)
    if unit and "age" in found and "age_unit" not in found:
        remedy = f'If {unit} is theirs, give --rename "{unit}=age_unit"; if not, --sum "{unit}"'
        table.warn(f"ages with no unit are taken as years. {remedy}.")
    return found


def _may_count(table: Table, header: str) -> bool:
    spelt = {*_MAYBE_COUNTS, *lexicon.spellings("figures.count")}
    return words(header) in spelt or tidy_name(table, header) == "deaths"


def _claim(table: Table, header: str) -> tuple[int, str | None]:
    """How weak a header's claim to a column is, and that column."""
    columns, joined = COLUMNS[table.kind.name], words(header).replace(" ", "")
    for name in columns:
        if words(header) == words(name):
            return 0, name
    for name, spellings in _SPELLINGS.items():
        if name in columns and re.fullmatch(spellings, joined):
            return 1 + (joined in ("date", "month", "mois")), name
    general = tidy_name(table, header)
    # `country of birth` is no region of residence, and `age of mother` no age at death.
    other = re.search(rf"\b({_BIRTH}|mother|mere|madre|mae|father|pere)\b", words(header))
    vague = general == "deaths" and len(words(header).split()) == 1  # `death` may be its date
    return 3, None if other or vague else general


def meant(kind_name: str, header: str) -> str | None:
    joined = words(header).replace(" ", "")
    return next(
        (n for n in COLUMNS[kind_name] if re.fullmatch(_SPELLINGS.get(n, "-"), joined)), None
    )


def is_birth(header: str) -> bool:
    return bool(re.fullmatch(_SPELLINGS["birth_date"], words(header).replace(" ", "")))


def is_age_unit(header: str) -> bool:
    """Whether a header says so outright: an age's code or type may be a table's own dimension."""
    return bool(
        re.fullmatch(_pair("unit|unite|unidad|unidade", _AGE), words(header).replace(" ", ""))
    )


def position(table: Table, header: list[str], name: str) -> int:
    """The position of a column that the mapping names."""
    for same in (name.__eq__, lambda text: words(text) == words(name)):
        if found := [at for at, text in enumerate(header) if same(text)]:
            return found[0]
    remedy = f"Use one of: {listed([text for text in header if text], 40)}"
    raise table.refusal("the mapping names a column that the file lacks", remedy, name)


def _require(table: Table, given: set[str], header: list[str]) -> None:
    needs: list[Iterable[str]] = [("region",), ("sex",), *_NEEDS[table.kind.name]]
    lacking = [" or ".join(need) for need in needs if not given.intersection(need)]
    if table.kind.name == "hospital-days" and not any(given.issuperset(pair) for pair in _STAYS):
        lacking.append("admission_date and discharge_date, or year and days")
    others = [text for text in header if text and text not in table.headers.values()]
    for names in lacking:
        first, *alternatives = re.split(",? (?:or|and) ", names)
        remedy = "Name it with --rename HEADER=" + " or HEADER=".join([first, *alternatives])
        if first in ("region", "sex"):
            remedy += f", or give --set {first}=VALUE; `extract` in a mapping takes part of a code"
        elif "year" in names.split():
            remedy += ", or give --set year=YEAR"
        also = f"; the file also has {listed(others, 40)}" if others and names == lacking[0] else ""
        table.record(Fault(table.file, f"no column is the {names}{also}", remedy))
    table.stop_if_faulty()
