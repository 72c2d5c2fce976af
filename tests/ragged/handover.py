"""The ragged ways in which an office hands its counts over.

Each is fair: from the files, the truth can be known or the doubt can be seen.
"""

from dataclasses import dataclass, replace
from random import Random

from tests.ragged.country import LEAVES, SURVEY_BANDS, Country, invent_country
from tests.ragged.files import BANDINGS, SINGLE_AGES, File
from tests.ragged.geography import COUNTRY, Geography, invent_geography

PROVINCES = ("P", "Q")


@dataclass(frozen=True)
class Handover:
    seed: int
    country: Country
    files: tuple[File, ...]
    periods: tuple[int, ...]
    gap_unseen: bool
    """P has an undeclared part, and no two counts of one kind show it."""

    def __str__(self) -> str:
        geography = self.country.geography
        wholes = {code: r.whole for code, r in geography.regions.items() if r.whole}
        lines = [
            f"Seed {self.seed}: periods {self.periods}, whole {wholes}, {geography.change}",
            f"Undeclared part of P: {geography.undeclared is not None} (unseen: {self.gap_unseen})",
            f"Deaths that only {COUNTRY} counts: {geography.nowhere is not None}",
        ]
        return "\n".join(map(str, [*lines, *geography.memberships, *self.files]))

    @property
    def standing(self) -> list[File]:
        return [file for file in self.files if not file.mistaken]

    @property
    def has_stocks(self) -> bool:
        return any(file.stocks for file in self.files)


@dataclass(frozen=True)
class Office:
    """The habits that hold for all the files of one handover."""

    random: Random
    geography: Geography
    bands: tuple[int, ...]
    subgroups: bool
    causes: bool
    only_own_kind: str
    """If set, P has its own counts of this kind alone, and its districts have the other kinds."""

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability


def invent_handover(seed: int) -> Handover:
    random = Random(seed)
    geography = invent_geography(random)
    unseen = geography.undeclared is not None and random.random() < 0.35
    office = Office(
        random,
        geography,
        bands=random.choice(BANDINGS),
        subgroups=random.random() < 0.12,
        causes=random.random() < 0.55,
        only_own_kind=random.choice(["population", "deaths"]) if unseen else "",
    )
    kinds = ["population", "deaths"]
    kinds += [
        kind for kind, p in (("prevalence", 0.55), ("hospital-days", 0.3)) if office.chance(p)
    ]
    periods = random.choice([(1,), (1,), (1, 2), (1, 2), (1, 3), (1, 3), (2,)])

    files = [file for kind in kinds for file in _yearly_files(office, kind)]
    if not unseen:
        files += _evidence_of_gaps(office)
    random.shuffle(files)
    absorbed = geography.change and geography.change.kind == "absorption"
    provisional = _provisional(office, files) if office.chance(0.45) else []
    if geography.change and not (absorbed and provisional) and office.chance(0.65):
        files = _with_restated_years(office, files, kinds)
    elif office.chance(0.25):
        files = [_as_stocks(office, file) for file in files]
    files = provisional + files
    if not unseen and office.chance(0.35):
        files = _with_pooled_inputs(office, files, kinds, max(*periods, 2))
    if office.chance(0.25):
        position = random.randrange(len(files))
        mistake = replace(files[position], mistaken=True)
        files.insert(random.randint(position + 1, len(files)), mistake)
    files = [file for file in files if file.places(geography)]
    return Handover(seed, invent_country(geography, seed), tuple(files), periods, unseen)


def _yearly_files(office: Office, kind: str) -> list[File]:
    """One or two runs of years, each with its own levels of regions and its own styles."""
    years, files = office.geography.years, []
    cut = office.random.randrange(1, len(years))
    runs = [years] if office.chance(0.55) else [years[:cut], years[cut:]]
    if len(runs) == 2 and office.chance(0.1 if kind in ("population", "deaths") else 0.3):
        runs.pop(office.random.randrange(2))
    for run in runs:
        groups = _levels(office, kind)
        if len(runs) == 2 and run == runs[-1] and office.chance(0.25):
            groups = _without_a_late_district(office, groups)
        if office.chance(0.7):
            groups = [[code for group in groups for code in group]]
        for regions in filter(None, groups):
            file = _styled(office, kind, tuple(regions), run)
            files.append(file)
            if kind == "deaths" and office.causes and file.causes == ("all",):
                some = office.random.choice(
                    [("lung",), ("lung",), ("lung", "bowel"), ("cancer", "road")]
                )
                bands = office.bands if file.records else file.bands
                files.append(replace(file, causes=some, records=False, bands=bands))
    return files


def _levels(office: Office, kind: str) -> list[list[str]]:
    """The regions that have counts, in groups that are never parted between files."""
    geography, groups = office.geography, []
    for province in PROVINCES:
        districts = geography.children(province)
        levels = [districts, [province], [province, *districts]]
        if province == "P" and office.only_own_kind:
            groups.append([province] if kind == office.only_own_kind else districts)
        else:
            groups.append(office.random.choices(levels, [14, 2, 4])[0])
    others = [COUNTRY] if office.chance(0.2) and not office.only_own_kind else []
    if office.chance(0.3):
        others += geography.boards
    return [*groups, others]


def _without_a_late_district(office: Office, groups: list[list[str]]) -> list[list[str]]:
    """A district of the change is never late: that could not be told from a restated map."""
    geography = office.geography
    districts = {code for province in PROVINCES for code in geography.children(province)}
    steady = districts - (geography.change.regions if geography.change else set())
    late = office.random.choice(sorted(steady))
    return [[code for code in group if code != late] for group in groups]


def _styled(office: Office, kind: str, regions: tuple[str, ...], years: tuple[int, ...]) -> File:
    random = office.random
    bands = office.bands if office.chance(0.7) else random.choice(BANDINGS)
    first_age = random.choice([15, 45, 65, 65]) if office.chance(0.12) else 0
    if kind == "prevalence":
        bands, first_age = SURVEY_BANDS, random.choice([0, 0, 0, 0, 15, 65])
    sexes = random.choices([("female", "male"), ("all",), ("female", "male", "all")], [16, 2, 2])[0]
    subgroups = ("all", "low", "high") if office.subgroups and office.chance(0.8) else ("all",)
    file = File(kind, regions, years, tuple(a for a in bands if a >= first_age), sexes, subgroups)
    if kind != "deaths":
        return file

    if office.causes:
        causes = random.choice(
            [LEAVES, LEAVES, LEAVES, ("all",), ("all",), ("all", "lung", "heart")]
        )
        file = replace(file, causes=causes, complete=causes == LEAVES)
    # A list of records, or one with unknown places, counts each death once.
    counts_once = all(_disjoint(office.geography, regions, year) for year in years)
    if counts_once and office.chance(0.3):
        return replace(
            file,
            records=True,
            complete=False,
            bands=SINGLE_AGES if office.chance(0.25) else bands,
            sexes=("female", "male"),
            subgroups=subgroups[1:] or subgroups,
            causes=LEAVES if file.complete else ("all",),
        )
    if counts_once and len(regions) > 2 and len(sexes) < 3 and office.chance(0.12):
        return replace(file, unknown_rows=True)
    return file


def _disjoint(geography: Geography, regions: tuple[str, ...], year: int) -> bool:
    grounds = [geography.ground(code, year) for code in regions if geography.exists(code, year)]
    return sum(map(len, grounds)) == len(frozenset().union(*grounds))


def _evidence_of_gaps(office: Office) -> list[File]:
    """The files that show that a parent is more than its parts."""
    geography, random = office.geography, office.random
    if geography.undeclared is not None and geography.regions["P"].whole != "false":
        levels = (("P",), tuple(geography.children("P")))
        years, change = geography.years, geography.change
        if change and change.kind == "absorption":
            # In a restated year, the absorbed district would only seem late.
            years = [year for year in years if year >= change.year]
        return [
            File("population", codes, (random.choice(years),), office.bands) for codes in levels
        ]
    if geography.nowhere is not None:
        year = (random.choice(geography.years),)
        return [
            File(k, (COUNTRY, *PROVINCES), year, office.bands) for k in ("population", "deaths")
        ]
    return []


def _provisional(office: Office, files: list[File]) -> list[File]:
    """An early, low count of one year's deaths, which the final files then replace."""
    change = office.geography.change
    year = change.year - 1 if change else office.geography.years[-1]
    return [
        replace(file, years=(year,), provisional=True)
        for file in files
        if file.kind == "deaths" and year in file.years
    ]


def _with_restated_years(office: Office, files: list[File], kinds: list[str]) -> list[File]:
    """Years before the change come on the new map, instead of the old one or after it."""
    change = office.geography.change
    earlier = [year for year in office.geography.years if year < change.year]
    restated_years = earlier if office.chance(0.4) else earlier[-1:]
    instead = office.chance(0.5)
    if change.kind == "absorption":
        # Only the absence of the absorbed district shows this restatement, so it is everywhere.
        instead = True
    elif office.chance(0.5):
        kinds = [office.random.choice(["deaths", *kinds])]

    first, later = [], []
    for file in files:
        years = tuple(year for year in file.years if year in restated_years)
        if file.kind not in kinds or not years or not change.regions & set(file.regions):
            first.append(file)
            continue
        ended = set(change.before) - set(change.after)
        regions = tuple(code for code in file.regions if code not in ended)
        later.append(replace(file, regions=regions, years=years, restated=True))
        others = tuple(year for year in file.years if year not in years)
        first.append(replace(file, years=others) if instead else file)
    return first + later


def _as_stocks(office: Office, file: File) -> File:
    """A population as stocks on 1 January, with the one that closes the last year."""
    if file.kind != "population":
        return file
    last = office.geography.years[-1]
    closing = (last + 1,) if last in file.years else ()
    return replace(file, years=file.years + closing, stocks=True)


def _with_pooled_inputs(
    office: Office, files: list[File], kinds: list[str], length: int
) -> list[File]:
    """Some kinds come for a period. Their single years may stay, in part or not at all."""
    geography, change, random = office.geography, office.geography.change, office.random
    start = random.randrange(len(geography.years) - length + 1)
    period = geography.years[start : start + length]
    for kind in random.sample(kinds, random.randint(1, 2)):
        regions = []
        for province in PROVINCES:
            changed = change and change.province == province and change.kind != "merger"
            own = changed or office.chance(0.25)
            regions += [province] if own else geography.children(province, period[-1])
        pooled = _styled(office, kind, tuple(regions), period)
        bands = office.bands if pooled.records else pooled.bands
        subgroups = ("all",) if pooled.records else pooled.subgroups
        complete = pooled.causes == LEAVES
        pooled = replace(pooled, bands=bands, subgroups=subgroups, complete=complete)
        # Single years of deaths or people may be the evidence of a gap, which must stay.
        has_gap = geography.undeclared is not None or geography.nowhere is not None
        if kind in ("prevalence", "hospital-days") or not has_gap:
            dropped = random.choice([(), period, period[1:]])
            together = kind == "prevalence" and office.chance(0.4)
            files = [_thinned(f, dropped, together) if f.kind == kind else f for f in files]
        files = [*files, replace(pooled, pooled=True, records=False, unknown_rows=False)]
    return files


def _thinned(file: File, dropped: tuple[int, ...], sexes_together: bool) -> File:
    years = tuple(year for year in file.years if year not in dropped)
    return replace(file, years=years, sexes=("all",) if sexes_together else file.sexes)
