"""What files call the registry's columns: by its own names, or by a word of any language."""

import re

from registry.domain.errors import listed
from registry.intake.parsing import lexicon
from registry.intake.parsing.labels import split
from registry.intake.parsing.text import fold, vocabulary, words
from registry.intake.parsing.units import RATE, is_unit
from registry.intake.table import Table

_HEADERS = vocabulary(
    region="geo,area,country,pays,departement,dep,dept,province,territoire,codgeo,zone",
    year="annee,an,time,period,periode,calendar year,annee de deces",
    sex="sexe,gender,genre",
    age="ages,age group,agegroup,age band,age class,groupe d'age,groupe d'ages,classe d'age,"
    "tranche d'age,tranche d'ages,classe d'ages,groupe age,classe age,tranche age,age from",
    subgroup="sub group,sous groupe",
    population="pop,populations,exposure,exposures,habitants",
    deaths="death,deces",
    days="hospital days,bed days,journees,jours,journees d'hospitalisation,jours d'hospitalisation",
    cause="causes,cause of death,cause de deces,cause initiale de deces,"
    "icd,cim,diagnosis,diagnostic",
    survivors="survivants",
    person_years="annees vecues,personnes annees",
    measure="mesure",
    state="etat,health state,etat de sante",
    prevalence="prevalences,taux de prevalence,prevalence rate",
    n="sample size,taille d'echantillon,echantillon",
    se="standard error,erreur type",
    institution_share="part en institution,share institutions",
    basis="base",
    weight="weights,sampling weight,survey weight,poids,poids de sondage,pond,ponderation",
    stratum="strata,strate",
    cluster="psu,grappe",
    person="personne,individu,person id,id,identifiant",
    wave="vague",
    standard="population type",
    scale="echelle",
    rank="rang",
    flags="flag",
    name="nom,label,libelle",
    name_fr="nom fr,nom francais,libelle fr",
    icd10="icd 10,cim10,cim 10",
    icd9="icd 9,cim9,cim 9",
    icd11="icd 11,cim11,cim 11",
    unspecified="non precisee,mal definie",
    break_years="ruptures,annees de rupture",
)
_SYMBOLS = {"lx": "survivors", "Lx": "person_years"}  # only their case tells them apart
WITNESSES = ("Tx", "ex")  # a life table's columns that are not stored, but check the others
LABEL = " label"  # ends the name of a column that spells out the codes of another
ANY_FIGURE = {"value", "valeur"}
_ANY_COUNT = {"count", "number", "nombre", "effectif", "effectifs"}
_DAY = (
    r"(?:au |on |at )?(?:1(?:er|st)? jan(?:vier|uary)|january 1|31 decemb(?:re|er))"
    r"|(?:annuelle )?moyenne"
)
# Words that qualify a header without changing what it names. The units are checked elsewhere.
_QUALIFIERS = re.compile(
    r"^(?:(?:nombre|nb|effectifs?|number|no) (?:de |d |of )?|mid ?year )"
    rf"| (?:{_DAY}|revolus?|(?:s )?x|en$|(?:pour|per) (?:mille|10* ?000)"
    r"|(?:en |in )?(?:ans|annees(?: revolues)?|years|milliers|thousands|percent|pourcentage))\b"
)
_FIGURES = ("population", "deaths", "days", "survivors", "prevalence")
_DIMENSIONS = ("region", "year", "sex", "age", "cause", "disease", "group")
# lx, nqx, e(x), Survivors (lx)
_LIFE_TABLE = re.compile(r"(?:^|\(|[\s[](?=\w\())n?([a-zA-Z]) ?\(?[xX](?:, ?[nx+\d]+)?(?:\)|$)")
_RATE = re.compile(RATE)
_CODE = re.compile(r"^code (?:de la |de |du )?| code$")


def _symbol(header: str) -> str | None:
    return _SYMBOLS.get(header.replace("_", ""))


def _unqualified(header: str) -> str:
    """The header without its qualifiers: `Nombre de décès (en milliers)` is `deces`."""
    return _QUALIFIERS.sub("", words(header))


def is_rate_for_count(table: Table, header: str) -> bool:
    return table.kind.additive and bool(_RATE.search(fold(header)))


def hinted(header: str, *columns: str) -> bool:
    """Whether a header has a word for one of these columns, in any language."""
    return lexicon.mentions(header, *(f"columns.{name}" for name in columns))


def dimension_named(header: str) -> bool:
    """Whether a header names a dimension: `Age at death` or `Geschlecht`, but not `Age 0`."""
    starts = lexicon.pattern(*(f"columns.{name}" for name in _DIMENSIONS)).match(words(header))
    label = split(header)
    return bool(starts) and not label.whole and not (label.says and not label.rest)


def is_any_figure(header: str) -> bool:
    """Whether a header names no figure in particular: `Value`, `Total`, a unit or nothing."""
    rest = lexicon.without(lexicon.spaced(header), "figures.count", "total", "small_words")
    return not rest or is_unit(header)


def figure_named(table: Table, label: str, *, alone: bool = False) -> str:
    """The figure that a label speaks of, perhaps `alone`: a column, `other`, or ""."""
    kind, rest = table.kind, split(label).rest
    weakness, name = _meaning(table, label)
    if name in kind.columns and name not in (*kind.slice_key, "age") and weakness < 4:
        return name
    if symbol := _LIFE_TABLE.search(label):
        named = {"S": "survivors"} if lexicon.mentions(label, "figures.survivors") else {}
        witnesses = (
            {"T": "Tx", "e": "ex", "E": "ex", **named} if "survivors" in kind.columns else {}
        )
        return _SYMBOLS.get(f"{symbol[1]}x") or witnesses.get(symbol[1], "other")
    if "survivors" in kind.columns and lexicon.mentions(label, "figures.expectancy"):
        return "ex"
    if is_rate_for_count(table, label) or lexicon.mentions(
        label, "figures.other", "figures.expectancy"
    ):
        return "other"
    found = [name for name in _FIGURES if lexicon.mentions(rest, f"figures.{name}")]
    if alone and lexicon.without(rest, *(f"figures.{name}" for name in _FIGURES)):
        return ""
    return kind.value if kind.value in found else found[0] if found and kind.additive else ""


def _meaning(table: Table, header: str) -> tuple[float, str]:
    """How weak a header's claim to a column is, and that column."""
    kind, spelling = table.kind, words(header)
    for old, new in table.mapping.rename.items():
        if words(old) == spelling and _symbol(old) == _symbol(header):
            return 0, new
    if is_rate_for_count(table, header):
        return 0, ""
    stem = _CODE.sub("", spelling)
    name = _symbol(header) or _HEADERS.get(stem) or _HEADERS.get(_unqualified(stem))
    name = name or stem.replace(" ", "_")
    if kind.is_classification:
        name = kind.required[0] if name == "code" else name
    elif name in ("icd10", "icd9", "icd11"):
        name = "cause"
    if spelling in ANY_FIGURE or (kind.additive and spelling in _ANY_COUNT):
        return 4, kind.value
    if stem != spelling:  # a region is best known by its code, and a sex or an age by its label
        return 1 if name in ("region", "cause") else 4, name
    return 1.5 if header == name else 2 if spelling == words(name) else 3, name


def tidy_name(table: Table, header: str) -> str | None:
    """The kind's column that a header stands for."""
    _, name = _meaning(table, header)
    return name if name in table.kind.columns else None


def name_columns(table: Table) -> None:
    """Each of the kind's columns goes to the header with the best claim to it."""
    mapping = table.mapping
    _rename(table, {table.column(old): new for old, new in mapping.rename.items()})
    taken = {*mapping.rename.values(), *mapping.extract}
    claims = {header: _meaning(table, header) for header in table.columns if header not in taken}
    names: dict[str, str] = {}
    for name in (name for name in table.kind.columns if name not in taken):
        rivals = {header: rank for header, (rank, claimed) in claims.items() if claimed == name}
        best = [header for header in rivals if rivals[header] == min(rivals.values())]
        if name == "region" and len(rivals) > 1:
            best = _finest(table, best)
        names |= dict.fromkeys(best, name)
        for label in (header for header in rivals if header not in best):
            if _CODE.sub("", words(best[0])) == words(label):  # `Région` beside `Code région`
                names[label] = _labels(table, name, best[0], label)
    _rename(table, names)
    used = {new: old for new, old in table.headers.items() if new in table.kind.columns}
    if renamed := [f"{old} as {new}" for new, old in used.items() if words(old) != words(new)]:
        table.note(f"Read the columns {listed(renamed, 12)}.")


def _rename(table: Table, names: dict[str, str]) -> None:
    """A column that has one of the new names already gives way."""
    displaced = (set(names.values()) & set(table.columns)) - set(names)
    table.rename({name: f"{name} (as in the file)" for name in displaced} | names)


def _finest(table: Table, headers: list[str]) -> list[str]:
    """The columns with the most values: of a country and its provinces, the provinces."""
    counts = {header: table.rows[header].nunique() for header in headers}
    return [header for header in headers if counts[header] == max(counts.values())]


def _labels(table: Table, name: str, codes: str, labels: str) -> str:
    """The new name of a column that labels the codes of another."""
    if table.kind.is_classification and "name" not in (tidy_name(table, c) for c in table.columns):
        return "name"
    if name == "region":
        table.region_names = dict(table.rows[[codes, labels]].drop_duplicates().to_numpy())
    return name + LABEL
