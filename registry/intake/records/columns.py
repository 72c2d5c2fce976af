"""Which of a file's columns are the records' sex, dates and so on."""

import re
from functools import cache

from registry.domain.errors import Fault, listed
from registry.domain.kinds import KINDS
from registry.intake.layout.headers import tidy_name
from registry.intake.mapping import Mapping
from registry.intake.parsing import lexicon
from registry.intake.parsing.text import words
from registry.intake.records.batch import CODES, Findings
from registry.intake.table import Table

_BORN = ("birth_date", "birth_year", "birth_month", "birth_day")
_SHARED = (*CODES, "year", "age", "age_unit", *_BORN)
_STAY = ("admission_date", "discharge_date", "days")
COLUMNS = {
    "deaths": (*_SHARED, "death_date", "death_month", "death_day", "deaths"),
    "hospital-days": (*_SHARED, *_STAY),
}
# A header may join two `record_words`, as its column's name does: `birth_date`. And so may these:
_JOINS = {"year": "death|discharge_year", "age": "death|admission|amount_age"}
_JOINS["age_unit"] = "age_unit|code"
_UNREAD = {
    "cause": "no cause is read",
    "region": "the region may not be that of residence",
    "deaths": "each row is taken as one death",
    "age_unit": "ages with no unit are taken as years",
}


def meant(kind_name: str, header: str) -> str | None:
    """The records' column that a header stands for, if any."""
    return _claim(kind_name, header)[1] if kind_name in COLUMNS else None


def named(findings: Findings) -> dict[str, int]:
    """The position of each column that the records have. The mapping makes the others."""
    table, header = findings.table, findings.header
    table.labels = {text: [] for text in header if text}
    mapping, columns = table.mapping, COLUMNS[table.kind.name]
    for name in sorted({*mapping.set, *mapping.extract} - {*columns}):
        raise table.refusal(f"records have no column {name}", f"Use one of: {', '.join(columns)}")
    found = {new: position(table, header, old) for old, new in mapping.rename.items()}
    taken = {position(table, header, name) for name in (*mapping.rename, *mapping.sum)}
    claims = {at: _claim(table.kind.name, t) for at, t in enumerate(header) if at not in taken}
    for name in (name for name in columns if name not in found and name not in mapping.extract):
        rivals = {at: rank for at, (rank, claimed) in claims.items() if claimed == name}
        best = [at for at, rank in rivals.items() if rank == min(rivals.values())]
        if len(best) > 1 and name not in mapping.set:
            first, *others = texts = [header[at] for at in best]
            remedy = findings.advice("records_rivals", name, first=first, rivals=texts)
            problem = f"it and column {first} could both be the {name}"
            raise table.refusal(problem, remedy, others[0])
        if best:
            found[name] = best[0]
    table.headers |= {name: header[at] for name, at in found.items()}
    unread = [text for at, text in enumerate(header) if text and at not in found.values()]
    _require(findings, {*found, *mapping.set, *mapping.extract}, unread)
    _offer(findings, [text for text in unread if header.index(text) not in taken])
    return found


def _claim(kind_name: str, header: str) -> tuple[int, str | None]:
    """How weak a header's claim to a column is, and that column."""
    columns, spelt = COLUMNS[kind_name], words(header)
    if (name := spelt.replace(" ", "_")) in columns:
        return 0, name
    for name in (name for name in columns if spells(header, name)):
        return 1 + (spelt in lexicon.spellings("columns.year", "time.part_of_year")), name
    general = tidy_name(Table("", KINDS[kind_name], Mapping()), header)
    # `country of birth` is no region of residence, and `age of mother` no age at death.
    other = lexicon.pattern("record_words.birth", "record_words.parent").search(spelt)
    vague = general == "deaths" and " " not in spelt  # `death` may be its date
    return 3, general if general in columns and not (other or vague) else None


def spells(header: str, name: str, join: str = "") -> bool:
    """Whether a header is a usual one of a column, such as `DOB`; or else joins those words."""
    return bool(_pattern(name, join).fullmatch(words(header).replace(" ", "")))


@cache
def _pattern(name: str, join: str) -> re.Pattern[str]:
    whole = [] if join else [lexicon.any_of(f"record_headers.{name}")]
    if "_" in (join := join or _JOINS.get(name, name)):
        keys = [[_key(word) for word in side.split("|")] for side in join.split("_")]
        event, part = (f"(?:{lexicon.any_of(*side)})" for side in keys)
        link = f"(?:{lexicon.any_of('small_words')})?"
        whole += [f"{event}s?{part}s?", f"{part}{link}{event}"]
    return re.compile("|".join(filter(None, whole)).replace(" ", "") or "(?!)")


def _key(word: str) -> str:
    return "record_headers.age" if word == "age" else f"record_words.{word}"


def suggests(header: str, *keys: str) -> bool:
    """Whether a header has one of the keys' words; a long one may be joined to others."""
    joined, spellings = words(header).replace(" ", ""), lexicon.spellings(*keys)
    is_joined = any(word.replace(" ", "") in joined for word in spellings if len(word) > 4)
    return is_joined or lexicon.mentions(header, *keys)


def _may_be(header: str, name: str) -> bool:
    exact = {"age_unit": ["record_words.unit"]}
    exact["deaths"] = ["record_words.count", "figures.count", "figures.deaths"]
    if name in exact:
        return words(header) in lexicon.spellings(*exact[name])
    if name == "region":
        return suggests(header, "record_words.residence")
    return suggests(header, f"columns.{name}", f"record_words.{name}")


def position(table: Table, header: list[str], name: str) -> int:
    """The position of a column that the mapping names."""
    for same in (name.__eq__, lambda text: words(text) == words(name)):
        if found := [at for at, text in enumerate(header) if same(text)]:
            return found[0]
    remedy = f"Use one of: {listed([text for text in header if text], 40)}"
    raise table.refusal("the mapping names a column that the file lacks", remedy, name)


def _require(findings: Findings, given: set[str], unread: list[str]) -> None:
    """Asks for each thing that no column gives. The likely columns are the first choices."""
    table, absent = findings.table, {name: name not in given for name in (*_STAY, "year")}
    met = {"region": "region" in given, "sex": "sex" in given}
    met["age"] = bool(given & {"birth_date", "age", "birth_year"})
    if table.kind.name == "deaths":
        met["year"] = bool(given & {"death_date", "year"})
    else:
        met["stay"] = len(given & {*_STAY}) > 1 or given >= {"year", "days"}
    also = f"; the file also has {listed(unread, 40)}" if unread else ""
    for need in (need for need in met if not met[need]):
        likely = [text for text in unread if _may_be(text, need)]
        likely += [text for text in unread if suggests(text, f"columns.{need}")]
        choices = list(dict.fromkeys(likely + unread))
        remedy = findings.advice(f"records_no_{need}", need, HEADER=choices, **absent)
        lacking = [name.replace("_", " ") for name in _STAY if absent[name]]
        what = " or the ".join(lacking) if need == "stay" else need
        table.record(Fault(table.file, f"no column is the {what}{also}", remedy))
        also = ""
    table.stop_if_faulty()


def _offer(findings: Findings, unread: list[str]) -> None:
    """Warns of unread columns that look like ones which would change the counts."""
    table, headers = findings.table, findings.table.headers
    settled = {*headers, *table.mapping.set, *table.mapping.extract} - {"region"}
    source = table.mapping.extract.get("region")
    if _may_be(source.source if source else headers.get("region", ""), "region"):
        settled.add("region")
    if "age" not in headers or table.mapping.age_code_digits:
        settled.add("age_unit")
    for name in (n for n in _UNREAD if n not in settled and n in COLUMNS[table.kind.name]):
        if like := [text for text in unread if _may_be(text, name)]:
            problem = f"{_UNREAD[name]}, though the file has {listed(like)}"
            findings.query(problem, "records_unread", name, first=like[0], HEADER=like[1:])
