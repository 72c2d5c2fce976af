"""What English and French files call the registry's columns."""

from registry.intake.parsing.text import vocabulary, words
from registry.intake.table import Table

_HEADERS = vocabulary(
    region="region code,code region,geo,area,area code,country,pays,departement,dep,province,"
    "territoire,code geo,codgeo,zone",
    year="annee,an,time,period,periode,calendar year,annee de deces",
    sex="sexe,gender,genre",
    age="ages,age group,agegroup,age band,age class,groupe d'age,groupe d'ages,classe d'age,"
    "tranche d'age,age years,age ans,age revolu,groupe age,classe age,tranche age",
    subgroup="sub group,sous groupe",
    population="pop,populations,exposure,exposures,habitants,effectif",
    deaths="death,number of deaths,deces,nombre de deces,nb deces,effectif de deces",
    days="hospital days,bed days,journees,jours,journees d'hospitalisation,jours d'hospitalisation",
    cause="causes,cause code,code cause,cause of death,cause de deces,cause initiale de deces,"
    "icd,icd code,cim,diagnosis,diagnostic",
    survivors="survivants",
    person_years="annees vecues,personnes annees",
    measure="mesure",
    state="etat,health state,etat de sante",
    prevalence="prevalence percent,taux de prevalence,prevalence en",
    n="sample size,taille d'echantillon,echantillon",
    se="standard error,erreur type",
    institution_share="part en institution,share institutions",
    basis="base",
    weight="weights,poids,ponderation",
    stratum="strata,strate",
    cluster="psu,grappe",
    person="personne,individu,person id,id,identifiant",
    wave="vague",
    flags="flag",
    name="nom,label,libelle",
    name_fr="nom fr,nom francais,libelle fr",
    icd10="icd 10,cim10,cim 10",
    icd9="icd 9,cim9,cim 9",
    unspecified="non precisee,mal definie",
    break_years="ruptures,annees de rupture",
)
_SYMBOLS = {"lx": "survivors", "Lx": "person_years"}  # only their case tells them apart


def tidy_name(table: Table, header: str) -> str | None:
    """The kind's column that a header stands for."""
    spelling = words(header)
    renamed = {words(old): new for old, new in table.mapping.rename.items()}
    usual = _SYMBOLS.get(header) or _HEADERS.get(spelling, spelling.replace(" ", "_"))
    name = renamed.get(spelling, usual)
    if table.kind.is_classification:
        name = table.kind.required[0] if name == "code" else name
    elif name in ("icd10", "icd9"):
        name = "cause"
    return name if name in table.kind.columns else None
