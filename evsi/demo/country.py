"""The fictional country's files, as its statistical office would deliver them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from evsi.demo import boundaries, cantons, certificates, laws, people, tables
from evsi.demo.tables import long

SEED = 1987
COUNTRY = "DEMO"
_NAMES = "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Omega"
REGIONS = {f"D{number:02}": name for number, name in enumerate(_NAMES.split(), start=1)}
INCOMES = {"low income": 1.35, "middle income": 0.97, "high income": 0.72}  # relative mortality
LAST = int(laws.YEARS[-1])

_COUNTRY = f"region,name,name_fr,parent,whole\n{COUNTRY},Fictionland,Pays fictif,,true\n"
_CAUSES = """cause,name,name_fr,parent,icd10,unspecified
cancer,Cancer,Cancers,,C00-C97,
circulatory,Circulatory disease,Maladies circulatoires,,,
heart,Heart disease,Maladies du cœur,circulatory,I00-I52,
stroke,Stroke,Accidents vasculaires cérébraux,circulatory,I60-I69,
respiratory,Respiratory disease,Maladies respiratoires,,J00-J99,
mental,Mental illness,Troubles mentaux,,F00-F99,
musculoskeletal,Musculoskeletal disease,Maladies ostéo-articulaires,,M00-M99,
external,Accidents and violence,Accidents et violences,,V01-Y89,
other,Other diseases,Autres maladies,,A00-B99 D00-E90 G00-H95 K00-L99 N00-Q99,
unspecified,Ill-defined causes,Causes mal définies,,R00-R99,yes
"""
_SUBGROUPS = """subgroup,scale,rank,name,name_fr
low income,income,1,Low income,Revenus modestes
middle income,income,2,Middle income,Revenus moyens
high income,income,3,High income,Revenus élevés
"""
_ZONES = {"South": "Sud", "Centre": "Centre", "North": "Nord"}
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
        file = folder / f"{name}.{'geojson' if kind == 'boundaries' else 'csv'}"
        file.write_text(text, "utf-8", newline="")
        return Delivery(kind, file, complete)

    regions = "".join(f"{code},{name},,{COUNTRY},\n" for code, name in REGIONS.items())
    first += [
        write("regions", "regions", _COUNTRY + regions),
        write("causes", "causes", _CAUSES),
        write("measures", "measures", _MEASURES),
    ]
    rng = np.random.default_rng(SEED)
    regional = _regional(rng)
    registered = []  # the recent deaths, as known at each of the two deliveries
    for name, rows in regional.items():
        kind, complete = name, name == "deaths"
        past, last = rows[rows.year < LAST], rows[rows.year == LAST]
        if name == "deaths":  # the year before is delivered again, with its late registrations
            last = rows[rows.year >= LAST - 1].assign(
                flags=lambda t: np.where(t.year == LAST, "p", "")
            )
            past = past.assign(
                deaths=rng.binomial(past.deaths, np.where(past.year == LAST - 1, 0.985, 1))
            )
            registered = [past[past.year >= LAST - 4], last]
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

    island = boundaries.geojson(list(REGIONS))
    first += [
        write("subgroups", "subgroups", _SUBGROUPS),
        write("boundaries", "boundaries", island),
    ]
    for batch, name, rows in zip((first, later), ("", f"-{LAST}"), registered, strict=True):
        batch.append(
            write("deaths", f"deaths-by-code{name}", certificates.by_code(rng, rows), True)
        )
    later += [
        write("groupings", "zones", _zones()),
        write("regions", "cantons", cantons.regions()),
        write("boundaries", "boundaries-cantons", cantons.geojson(island)),
        *(
            write(kind, f"{kind}-cantons", cantons.divided(rng, regional[kind], kind))
            for kind in ("population", "deaths")
        ),
        write("prevalence", "prevalence-cantons", cantons.prevalence(rng)),
    ]
    return first, later


def _zones() -> pd.DataFrame:
    """A second hierarchy over the same regions, drawn up two years ago."""
    size = len(REGIONS) // len(_ZONES)
    rows = [
        ("zones", f"Z{zone + 1}", member, name, name_fr, LAST - 1)
        for zone, (name, name_fr) in enumerate(_ZONES.items())
        for member in list(REGIONS)[zone * size : (zone + 1) * size]
    ]
    columns = ["grouping", "region", "member", "name", "name_fr", "first_year"]
    return pd.DataFrame(rows, columns=columns)


def _regional(rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    frailty = rng.permutation(np.geomspace(0.86, 1.2, len(REGIONS)))
    rates = laws.death_rates(frailty)
    population = laws.population(rng.uniform(1.2e6, 4e6, len(REGIONS)), rates)
    vague = rng.uniform(0.02, 0.12, len(REGIONS))[:, None, None, None] + 0 * rates
    shares = np.concatenate([laws.death_shares(frailty) * (1 - vague), vague[None]])
    days = rng.poisson(laws.hospital_rates()[:, None, None] * population)
    regions, causes = {"region": list(REGIONS)}, {"cause": list(laws.CAUSES)}
    stays = long(causes | regions, days=days)
    totals = long({"cause": ["all"]} | regions, days=days.sum(axis=0))
    prevalence = tables.prevalence(rng, regions, frailty)
    return {
        "population": long(regions, population=population.astype(int)),
        "deaths": long(
            {"cause": [*laws.CAUSES, "unspecified"]} | regions,
            deaths=rng.poisson(shares * rates * population),
        ),
        "prevalence": pd.concat([prevalence, _by_cause(prevalence)]),
        "hospital-days": pd.concat([totals, stays]).query(f"year >= {LAST - 2}"),
    }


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
    found = {
        "population": long(groups, population=population.astype(int)),
        "deaths": long(groups, deaths=rng.poisson(rates * population)),
        "prevalence": tables.prevalence(rng, groups, frailty),
    }
    return {
        kind: rows[rows.year >= LAST - 4].assign(region=COUNTRY) for kind, rows in found.items()
    }
