"""The fictional country's files, as its statistical office would deliver them."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from evsi.demo import laws, people
from registry.methods.arrays import Floats, Numbers

SEED = 1987
COUNTRY = "DEMO"
_NAMES = "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Omega"
REGIONS = {f"D{number:02}": name for number, name in enumerate(_NAMES.split(), start=1)}
INCOMES = {"low income": 1.35, "middle income": 0.97, "high income": 0.72}  # relative mortality
SURVEY_AGES = np.array([15, 25, 35, 45, 55, 65, 75, 85])
LAST = int(laws.YEARS[-1])

_COUNTRY = f"region,name,name_fr,parent\n{COUNTRY},Fictionland,Pays fictif,\n"
_CAUSES = """cause,name,name_fr,parent,icd10,unspecified
cancer,Cancer,Cancers,,C00-C97,
circulatory,Circulatory disease,Maladies circulatoires,,,
heart,Heart disease,Maladies du cœur,circulatory,I00-I52,
stroke,Stroke,Accidents vasculaires cérébraux,circulatory,I60-I69,
respiratory,Respiratory disease,Maladies respiratoires,,J00-J99,
mental,Mental illness,Troubles mentaux,,F00-F99,
musculoskeletal,Musculoskeletal disease,Maladies ostéo-articulaires,,M00-M99,
external,Accidents and violence,Accidents et violences,,V01-Y89,
other,Other diseases,Autres maladies,,,
unspecified,Ill-defined causes,Causes mal définies,,R00-R99,yes
"""
_MEASURES = """measure,state,name,name_fr,weight,reversible
limitation,,Activity limitation,limitation d’activité,,
limitation,moderate,Moderate limitation,Limitation modérée,0.8,
limitation,severe,Severe limitation,Limitation sévère,0.5,
mobility,,Reduced mobility,mobilité réduite,,
mobility,reduced,Reduced mobility,Mobilité réduite,,
dependency,,Dependency,dépendance,,yes
dependency,dependent,Dependent,Dépendant,,
"""


@dataclass(frozen=True)
class Delivery:
    kind: str
    file: Path
    complete: bool = False


def write_files(folder: Path) -> tuple[list[Delivery], list[Delivery]]:
    """What was known at the first release, and the last year's files, which came after it."""
    folder.mkdir(parents=True, exist_ok=True)
    first, later = [], []

    def write(kind: str, name: str, rows: pd.DataFrame | str, complete: bool = False) -> Delivery:
        text = rows if isinstance(rows, str) else rows.to_csv(index=False, lineterminator="\n")
        (folder / f"{name}.csv").write_text(text, "utf-8", newline="")
        return Delivery(kind, folder / f"{name}.csv", complete)

    regions = "".join(f"{code},{name},,{COUNTRY}\n" for code, name in REGIONS.items())
    first += [
        write("regions", "regions", _COUNTRY + regions),
        write("causes", "causes", _CAUSES),
        write("measures", "measures", _MEASURES),
    ]
    rng = np.random.default_rng(SEED)
    for name, rows in _regional(rng).items():
        kind, complete = name, name == "deaths"
        past, last = rows[rows.year < LAST], rows[rows.year == LAST]
        if name == "deaths":  # the year before is delivered again, with its late registrations
            last = rows[rows.year >= LAST - 1].assign(
                flags=lambda t: np.where(t.year == LAST, "p", "")
            )
            past = past.assign(
                deaths=rng.binomial(past.deaths, np.where(past.year == LAST - 1, 0.985, 1))
            )
        first.append(write(kind, name, past, complete))
        later.append(write(kind, f"{name}-{LAST}", last, complete))
    first += [write(kind, f"{kind}-by-income", rows) for kind, rows in _by_income(rng).items()]

    national = {"region": COUNTRY}
    surveys = pd.concat(people.survey(rng, year, 9000) for year in (2013, 2018))
    waves = [
        w.assign(measure="dependency", **national)
        for w in people.panel(rng, (2019, 2021, LAST), 9000)
    ]
    first += [
        write("survey", "survey", surveys.assign(measure="mobility", **national)),
        write("panel", "panel", pd.concat(waves[:-1])),
    ]
    later += [
        write(
            "survey",
            f"survey-{LAST}",
            people.survey(rng, LAST, 9000).assign(measure="mobility", **national),
        ),
        write("panel", f"panel-{LAST}", waves[-1]),
    ]
    return first, later


def _long(
    places: dict[str, list[str]], ages: np.ndarray = laws.AGES, **values: Numbers
) -> pd.DataFrame:
    """Arrays of (place..., year, sex, age) as rows."""
    labels = [str(a) if b == a + 1 else f"{a}-{b - 1}" for a, b in pairwise(ages)]
    axes = places | {
        "year": list(laws.YEARS),
        "sex": list(laws.SEXES),
        "age": [*labels, f"{ages[-1]}+"],
    }
    rows = pd.MultiIndex.from_product(list(axes.values()), names=list(axes)).to_frame(index=False)
    return rows.assign(**{name: array.ravel() for name, array in values.items()})


def _regional(rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    frailty = rng.permutation(np.geomspace(0.86, 1.2, len(REGIONS)))
    rates = laws.death_rates(frailty)
    population = laws.population(rng.uniform(1.2e6, 4e6, len(REGIONS)), rates)
    vague = rng.uniform(0.02, 0.12, len(REGIONS))[:, None, None, None] + 0 * rates
    shares = np.concatenate([laws.death_shares(frailty) * (1 - vague), vague[None]])
    days = rng.poisson(laws.hospital_rates()[:, None, None] * population)
    regions, causes = {"region": list(REGIONS)}, {"cause": list(laws.CAUSES)}
    stays = _long(causes | regions, days=days)
    totals = _long({"cause": ["all"]} | regions, days=days.sum(axis=0))
    prevalence = _prevalence(rng, regions, frailty)
    return {
        "population": _long(regions, population=population.astype(int)),
        "deaths": _long(
            {"cause": [*laws.CAUSES, "unspecified"]} | regions,
            deaths=rng.poisson(shares * rates * population),
        ),
        "prevalence": pd.concat([prevalence, _by_cause(prevalence)]),
        "hospital-days": pd.concat([totals, stays]).query(f"year >= {LAST - 2}"),
    }


def _prevalence(
    rng: np.random.Generator, places: dict[str, list[str]], frailty: Floats
) -> pd.DataFrame:
    age, asked = SURVEY_AGES + 5.0, np.array([500, 600, 600, 600, 600, 550, 400, 200])
    male, year = np.array([0.0, 1.0])[:, None], laws.YEARS[:, None, None]
    limited = rng.binomial(asked, laws.disability(age, male, year, frailty[:, None, None, None]))
    severe = rng.binomial(limited, laws.severe_share(age))
    counts = np.array([limited - severe, severe])
    rows = _long(
        {"state": ["moderate", "severe"]} | places,
        SURVEY_AGES,
        prevalence=(counts / asked).round(4),
        n=asked + 0 * counts,
    )
    return rows.assign(measure="limitation", cause="all")


def _by_cause(prevalence: pd.DataFrame) -> pd.DataFrame:
    """The main cause of each limitation, asked in the last two years."""
    recent = prevalence[prevalence.year >= LAST - 1]
    return pd.concat(
        recent.assign(cause=cause, prevalence=np.floor(recent.prevalence * share * 1e4) / 1e4)
        for cause, (_, _, share) in laws.CAUSES.items()
    )


def _by_income(rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """A sample of the census, linked to tax records, for the whole country."""
    frailty, groups = np.array(list(INCOMES.values())), {"subgroup": list(INCOMES)}
    rates = laws.death_rates(frailty)
    population = laws.population(np.full(len(INCOMES), 1.5e6), rates)
    tables = {
        "population": _long(groups, population=population.astype(int)),
        "deaths": _long(groups, deaths=rng.poisson(rates * population)),
        "prevalence": _prevalence(rng, groups, frailty),
    }
    return {
        kind: rows[rows.year >= LAST - 4].assign(region=COUNTRY) for kind, rows in tables.items()
    }
