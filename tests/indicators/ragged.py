"""Small invented registries, as untidy as real ones, which between them reach every family."""

import numpy as np
import pandas as pd

from evsi.demo import people as lives
from tests import made_up
from tests.disclosure import country
from tests.indicators.test_panels import simulated
from tests.made_up import AGES, RATES, SHARES, table
from tests.offices import BOTH
from tests.pyramid import deaths, population


def _load(registry, settings, *files):
    """Each file is a kind and its tables. A kind that ends in `!` is a complete list of causes."""
    for kind, *tables in files:
        rows = pd.concat(tables, ignore_index=True)
        registry.load(kind.rstrip("!"), rows, complete=kind.endswith("!"), compute=False)
    registry.configure(settings)


def _drawn(rng, rows, spread=0.2):
    return rows.assign(deaths=rng.poisson(rows.deaths * rng.lognormal(0, spread, len(rows))))


def _sized(sizes, *place):
    """Each region is older than the one before."""
    ageing = np.exp(np.outer(np.linspace(-0.006, 0.004, len(sizes)), np.array(AGES) - 75))
    regions = zip(sizes.items(), ageing, strict=True)
    return [population(code, *place, people=size * own) for (code, size), own in regions]


def few_deaths(registry):
    """Twelve causes in five areas, with masks of every kind, in two hierarchies."""
    sizes = {"A": 2e3, "B": 9e3, "C": 40e3, "D": 300e3, "E": 900e3}
    zones = {"grouping": "zones", "region": list("YZYZZ"), "member": list(sizes)}
    people, dead = country.invent(5, sizes)
    registry.load("regions", made_up.regions(**dict.fromkeys(sizes, "P")), compute=False)
    registry.load("groupings", pd.DataFrame(zones), compute=False)
    country.load(registry, people, dead, sizes)


def unspecified_causes(registry):
    """Eleven provinces and a lone one, whose vague deaths are shared out before a deletion."""
    rng, sizes = np.random.default_rng(1), {f"R{n:02}": 3000 * (n + 1) ** 1.5 for n in range(12)}
    parts = {
        "heart": 0.25,
        "stroke": 0.1,
        "arrest": 0.05,
        "rare": 0.002,
        "other": 0.5,
        "vague": 0.1,
    }
    rows = pd.concat(
        deaths(code, cause=cause, scale=part * size / 50_000 * rng.lognormal(0, 0.25))
        for code, size in sizes.items()
        for cause, part in parts.items()
    )
    tree = dict.fromkeys(["heart", "stroke", "arrest"], "circulatory")
    days = [
        table("R09", cause="all", days=2e5 * SHARES),
        table("R09", cause="heart", days=5e4 * SHARES**2),
    ]
    _load(
        registry,
        {"cause_deletion.deaths": "corrected", "cause_deletion.method": "chiang"},
        ("regions", made_up.regions(**dict.fromkeys(sizes, "P") | {"R00": "Q"})),
        ("causes", made_up.causes(["vague", "arrest"], **tree)),
        ("population", *_sized(sizes)),
        ("deaths!", _drawn(rng, rows)),
        ("hospital-days", *days),
    )


def tables_of_prevalence(registry):
    """Other bands in each region, with states, institutions, causes, errors and ratios."""
    rng, sizes, years = np.random.default_rng(2), {"A": 20_000, "B": 70_000}, [2019, 2020]

    def asked(region, year, sex, ages, level, n=300, **columns):
        p = rng.binomial(n, level * np.linspace(0.1, 1, len(ages))) / n
        return table(region, year, sex, ages, prevalence=p, n=n, **{"cause": "all"} | columns)

    bands = {"A": ["15-44", "45-64", "65-74", "75+"], "B": ["18-34", "35-44", "45-69", "70+"]}
    places = [(r, y, s) for r in sizes for y in years for s in BOTH if (r, y) != ("B", 2019)]
    inside = [np.nan, 0, 0.01, 0.12]
    states = [
        asked(*place, bands[place[0]], level, measure="m", state=state, institution_share=inside)
        for place in places
        for state, level in (("mild", 0.4), ("severe", 0.05))
    ]
    listed = [
        asked(r, 2020, "female", bands["A"], level, measure="list", cause=cause)
        for r in sizes
        for cause, level in (("x", 0.2), ("y", 0.02), ("z", 0.3))
        if (r, cause) != ("B", "y")
    ]
    short = [
        asked("A", 2020, "male", ["15-49", "50-79", "80-84"], level, measure="short", **columns)
        for level, columns in (
            (0.3, {"state": "mild"}),
            (0.2, {"state": "severe"}),
            (0.1, {"state": "mild", "cause": "x"}),
        )
    ]
    errors = table("B", 2019, "male", [0, 33, 65, 90], measure="se", prevalence=[0, 0.2, 0.5, 1])
    measures = pd.DataFrame({"measure": "m", "state": ["mild", "severe"], "weight": [0.8, 0.3]})
    dead = [
        deaths(code, years, BOTH, cause=cause, scale=part * size / 50_000)
        for code, size in sizes.items()
        for cause, part in (("all", 1), ("x", 0.3))
    ]
    _load(
        registry,
        {"life_table.periods": [1, 2]},
        ("regions", made_up.regions(A="N", B="N")),
        ("causes", made_up.causes(x="xy", y="xy", z="")),
        ("measures", measures.assign(break_years="2020")),
        ("population", *_sized(sizes, years, BOTH)),
        ("deaths", *dead),
        ("prevalence", *states),
        ("prevalence!", *listed),
        ("prevalence", *short),
        ("prevalence", errors.assign(se=[0, 0.02, 0.06, 0])),
        ("prevalence", errors.assign(measure="bare")),
        (
            "health-ratios",
            table("A", 2020, "male", ["0-14", "85+"], measure="short", ratio=[1.02, 0.6]),
        ),
    )


def respondents(registry):
    """Clusters and weights; a top code, a gap, a late start and an early end; a small area."""
    rng, sizes = np.random.default_rng(3), {"A": 20_000, "B": 70_000, "C": 400}

    def asked(region, year, size, measure="m"):
        rows = lives.survey(rng, year, size).assign(region=region, measure=measure, sex="female")
        severe = (rows.state != "healthy") & (rng.random(size) < 0.3)
        return rows.assign(state=rows.state.mask(severe, "severe"), cluster=rows.cluster // 8)

    coded, gapped = asked("A", 2020, 900, "coded"), asked("B", 2020, 900, "coded")
    files = [
        pd.concat([asked("A", 2020, 1500), asked("B", 2020, 700), asked("C", 2020, 25)]),
        asked("A", 2019, 600),
        coded.assign(age=coded.age.clip(upper=80)),
        gapped[(gapped.age >= 30) & ~gapped.age.between(50, 54)],
        asked("A", 2020, 900, "short").query("age < 85"),
        asked("B", 2020, 300, "short").query("age < 72"),
    ]
    years = [2019, 2020]
    dead = [deaths(code, years, scale=size / 50_000) for code, size in sizes.items()]
    _load(
        registry,
        {"life_table.periods": [1, 2], "small_areas.model": True},
        ("regions", made_up.regions(A="N", B="N", C="N")),
        ("population", *_sized(sizes, years)),
        ("deaths", _drawn(rng, pd.concat(dead))),
        *(("survey", rows) for rows in files),
        ("health-ratios", table(ages=["0-14", "85+"], measure="short", ratio=[1.01, 0.7])),
    )


def small_areas(registry):
    """Hamlets under a large county, a small one and one that lacks a count. Deaths stop at 80."""
    rng = np.random.default_rng(4)
    parents = {f"H{n:02}": "LSM"[n % 3] for n in range(15)}
    sizes = {code: rng.integers(40, 300) * (30 if up == "L" else 1) for code, up in parents.items()}
    dead = _drawn(rng, pd.concat(deaths(code, scale=size / 50_000) for code, size in sizes.items()))
    dead = dead.assign(age=dead.age.clip(upper=80))
    dead = dead.groupby(["region", "year", "sex", "age"], as_index=False).deaths.sum()
    dead["deaths"] = dead.deaths.mask((dead.region == "H02") & (dead.age == 30))
    asked = [
        table(code, ages=ages, measure="m", n=n, prevalence=rng.binomial(n, p) / n)
        for code, n in zip(list(parents)[:-2], rng.integers(8, 90, 13), strict=True)
        for ages in [[15, 45, 65, "75+"] if n % 2 else [15, 30, 45, 65, 75, "85+"]]
        for p in [np.linspace(0.1, 0.5, len(ages))]
    ]
    _load(
        registry,
        {"small_areas.model": True, "life_table.closure": "population"},
        ("regions", made_up.regions(**parents, L="N", S="N", M="N")),
        ("population", *_sized(sizes)),
        ("deaths", dead),
        *(("prevalence", *(own for own in asked if len(own) == bands)) for bands in (4, 6)),
        ("prevalence", table(["N", "H00"], measure="bare", prevalence=SHARES)),
    )


def scales(registry):
    """A scale of subgroups and one of areas; January stocks; a published table."""
    rng, sizes = np.random.default_rng(5), {"A": 9000, "B": 30_000, "C": 14_000}
    groups = {"low": 3000, "middle": 4500, "high": 1500}
    places = [(code, "all", size) for code, size in sizes.items()]
    places += [("A", group, size) for group, size in groups.items()]
    stocks = [
        population(code, year, subgroup=group, people=size * growth, basis="jan1")
        for code, group, size in places
        for year, growth in ((2020, 0.98), (2021, 1.04))
    ]
    dead = [
        deaths(code, subgroup=group, scale=size / 50_000 * (1.2 - n % 3 / 5))
        for n, (code, group, size) in enumerate(places)
    ]
    asked = [
        made_up.prevalence(code, subgroup=group, prevalence=rng.binomial(150, SHARES) / 150, n=150)
        for code, group, _ in [*places, ("T", "all", 0)]
    ]
    ranks = {"subgroup": [*groups, *sizes], "scale": np.repeat(["income", "place"], 3)}
    _load(
        registry,
        {"life_table.method": "greville", "disclosure.strict": True, "rates.standard": "us2000"},
        ("regions", made_up.regions(A="P", B="P", C="P")),
        ("subgroups", pd.DataFrame(ranks).assign(rank=[1, 2, 3] * 2)),
        ("population", *stocks),
        ("deaths", _drawn(rng, pd.concat(dead), 0.05)),
        ("life-table", table("T", survivors=1e5 * np.exp(-4 * (RATES.cumsum() - RATES[0])))),
        ("prevalence", *asked),
    )


def _waves(seed, years, size, **columns):
    rng = np.random.default_rng(seed)
    rows = pd.concat(lives.panel(rng, years, size), ignore_index=True)
    unanswered = (rows.state != "dead") & (rng.random(len(rows)) < 0.04)
    weight = rng.lognormal(0, 0.3, size + 1).round(2)[rows.person]
    return rows.assign(state=rows.state.mask(unanswered, "unknown"), weight=weight, **columns)


def panel_in_completed_ages(registry):
    """Bélanger's design, for both sexes: deaths have a year and no age. Nobody is to recover."""
    rows = _waves(6, (2010, 2012), 2500, region="X", measure="adl")
    rows["age"] = (rows.age // 1).mask(rows.state == "dead")
    years = [2010, 2011, 2012]
    _load(
        registry,
        {"state_mortality.law": "gompertz"},
        ("measures", pd.DataFrame({"measure": ["adl"], "reversible": [False]})),
        ("population", population("X", years, BOTH)),
        ("deaths", deaths("X", years, BOTH)),
        ("panel", rows),
    )


def panel_of_two_regions(registry):
    """One has three waves that some miss. The other has whole years of age, and undated deaths."""
    first = _waves(7, (2010, 2012, 2015), 700, region="A")
    first = first[(first.wave != 2) | (first.person % 7 > 0) | (first.state == "dead")]
    second = _waves(8, (2010, 2015), 400, region="B")
    undated = (second.state == "dead") & (second.person % 3 == 0)
    second = second.assign(age=(second.age // 1).mask(undated), year=second.year.mask(undated))
    _load(
        registry,
        {"multistate.healthy_at": 70},
        ("regions", made_up.regions(A="N", B="N")),
        ("population", *_sized({"A": 20_000, "B": 50_000}, 2011)),
        *(("panel", rows.assign(sex="female", measure="adl")) for rows in (first, second)),
    )


def panel_without_waves(registry):
    """Each person is seen in their own time, and goes down two grades from which none recovers."""
    rng, rates = (
        np.random.default_rng(9),
        [[0, 0.1, 0.03, 0.04], [0.01, 0, 0.2, 0.1], [0, 0, 0, 0.3]],
    )
    rows = pd.concat(simulated(rng, 900, rates, range(2010, 2016)), ignore_index=True)
    is_seen = (rng.random(len(rows)) < 0.55) | (rows.state == "dead") | (rows.year == 2010)
    _load(
        registry,
        {"state_mortality.law": "makeham"},
        ("measures", pd.DataFrame({"measure": ["adl"], "reversible": [False]})),
        ("panel", rows[is_seen]),
    )


def revised_after_a_release(registry):
    """Handfuls of deaths in two provinces. After a release, a year is revised and years pooled."""
    rng, years, bands = np.random.default_rng(10), [2018, 2019, 2020], [0, 45, 65, 75, 85]
    sizes = {"A": 1, "B": 2, "C": 6, "D": 3, "E": 40}

    def dead(codes, years):
        rows = pd.concat(
            table(code, years, ages=bands, cause=cause, deaths=sizes[code] * np.array(usual))
            for code in codes
            for cause, usual in {"x": [0.2, 0.4, 0.5, 0.5, 1], "y": [2, 5, 6, 5, 4]}.items()
        )
        return _drawn(rng, rows)

    people = [
        table(code, years, ages=bands, population=size * np.array([5000, 2000, 600, 200, 35]))
        for code, size in sizes.items()
    ]
    _load(
        registry,
        {"disclosure.cause_factor": 2},
        ("regions", made_up.regions(A="P", B="P", C="P", D="Q", E="Q", P="N", Q="N")),
        ("population", *people),
        ("deaths!", dead(sizes, years)),
    )
    registry.release("one")
    _load(registry, {"life_table.periods": [1, 2]}, ("deaths!", dead("BD", 2019)))


def panel_with_few_disabled(registry):
    """Three waves of both sexes, in which only two men under 75 are ever disabled."""
    rows = _waves(11, (2010, 2012, 2014), 900, region="X", measure="adl")
    young_men = (rows.sex == "male") & (rows.state == "dependent") & (rows.age < 75)
    cured = rows.state.mask(young_men & (young_men.cumsum() > 2), "healthy")
    _load(registry, {"state_mortality.fit": "poisson"}, ("panel", rows.assign(state=cured)))


def causes_in_and_out_of_the_list(registry):
    """Coded deaths beside their chapter, a user's own cause, or a total that they fall short of."""
    coded = {"C34.9": 0.3, "I21.9": 0.3, "C18": 0.1, "all": 1}
    beside = {
        "chapter": {"neoplasms": 0.5, "G30.9": 0.2},
        "own": {"mine": 0.3},
        "short": {"G30.9": 0.28},
        "nearly": {"G30.9": 0.295},
    }
    files = [
        ("deaths", *(deaths(region, cause=c, scale=part) for c, part in (coded | others).items()))
        for region, others in beside.items()
    ]
    registry.load("causes", "icd10", compute=False)
    settings = {"rates.interval": "fay-feuer", "rates.years_lost": "completed"}
    _load(registry, settings, ("population", population(list(beside))), *files)


CASES = [
    few_deaths,
    unspecified_causes,
    tables_of_prevalence,
    respondents,
    small_areas,
    scales,
    panel_in_completed_ages,
    panel_of_two_regions,
    panel_without_waves,
    panel_with_few_disabled,
    revised_after_a_release,
    causes_in_and_out_of_the_list,
]
