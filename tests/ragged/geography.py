"""The invented map: plots of ground, and the regions that hold them in each year."""

from dataclasses import dataclass, replace
from random import Random

COUNTRY = "K"
CHANGES = ("", "merger", "merger", "absorption", "split", "split")


@dataclass(frozen=True)
class Region:
    code: str
    parent: str = ""
    plots: frozenset[int] = frozenset()
    """Its ground on the latest map, without that of its children."""
    plots_before: frozenset[int] | None = None
    """Its ground before the change, if that was different."""
    first_year: int | None = None
    last_year: int | None = None
    merged_into: str = ""
    split_from: str = ""
    whole: str = ""

    def exists(self, year: int) -> bool:
        return (self.first_year or year) <= year <= (self.last_year or year)


@dataclass(frozen=True)
class Change:
    """A merger, an absorption or a split within one province, on 1 January of `year`."""

    kind: str
    year: int
    province: str
    before: tuple[str, ...]
    after: tuple[str, ...]

    @property
    def regions(self) -> set[str]:
        return {*self.before, *self.after}


@dataclass(frozen=True)
class Membership:
    board: str
    member: str
    years: tuple[int, ...]


@dataclass(frozen=True)
class Geography:
    years: tuple[int, ...]
    regions: dict[str, Region]
    memberships: tuple[Membership, ...]
    change: Change | None
    plot_count: int
    undeclared: int | None
    """A plot of the province P that is in none of its districts."""
    nowhere: int | None
    """A plot with no people, which holds the deaths that only the country counts."""

    @property
    def boards(self) -> list[str]:
        return sorted({membership.board for membership in self.memberships})

    def children(self, code: str, year: int | None = None) -> list[str]:
        return [
            region.code
            for region in self.regions.values()
            if region.parent == code and (year is None or region.exists(year))
        ]

    def exists(self, code: str, year: int) -> bool:
        return code in self.boards or self.regions[code].exists(year)

    def reference(self, code: str) -> str:
        """The region whose death rates give the expected deaths of an SMR."""
        return self.regions[code].parent if code in self.regions else COUNTRY

    def ground(self, code: str, year: int, restated: bool = False) -> frozenset[int]:
        """The region's plots in that year; if `restated`, a district's are today's."""
        if code not in self.regions:
            plots = frozenset()
            parts = [m.member for m in self.memberships if m.board == code and year in m.years]
        else:
            region, parts = self.regions[code], self.children(code, year)
            plots = region.plots
            if region.plots_before and year < self.change.year and not restated:
                plots = region.plots_before
        return plots.union(*(self.ground(part, year) for part in parts))


def invent_geography(random: Random) -> Geography:
    years = tuple(range(2018, 2018 + random.choice([3, 3, 4])))
    kind = random.choice(CHANGES)
    districts = {"P": ["A", "B", "C"][: random.choice([1, 2, 2, 3])], "Q": ["D", "E"]}
    regions = {COUNTRY: Region(COUNTRY)} | {code: Region(code, COUNTRY) for code in districts}
    plots = iter(range(99))
    for province, codes in districts.items():
        regions |= {code: Region(code, province, frozenset({next(plots)})) for code in codes}

    change = None
    if kind:
        province = random.choice(["P", "P", "Q"]) if len(districts["P"]) > 1 else "Q"
        first, second = (regions[code] for code in districts[province][:2])
        change, changed = _change(kind, random.choice(years[1:]), first, second)
        regions |= {region.code: region for region in changed}

    undeclared = nowhere = None
    if random.random() < 0.35:
        undeclared = next(plots)
        regions["P"] = replace(regions["P"], plots=frozenset({undeclared}))
    elif random.random() < 0.2:
        nowhere = next(plots)
        regions[COUNTRY] = replace(regions[COUNTRY], plots=frozenset({nowhere}))

    for code in (COUNTRY, *districts):
        truthful = "" if regions[code].plots else "true"
        whole = random.choices(["", truthful, "false"], [12, 7, 1])[0]
        regions[code] = replace(regions[code], whole=whole)

    memberships = _boards(random, years, regions, change) if random.random() < 0.35 else ()
    return Geography(years, regions, memberships, change, next(plots), undeclared, nowhere)


def _change(kind: str, year: int, first: Region, second: Region) -> tuple[Change, list[Region]]:
    """The change, and the regions that it makes or alters."""
    both, pair = first.plots | second.plots, (first.code, second.code)
    if kind == "merger":
        code = first.code + second.code
        ended = [replace(old, last_year=year - 1, merged_into=code) for old in (first, second)]
        merged = Region(code, first.parent, both, first_year=year)
        return Change(kind, year, first.parent, pair, (code,)), [*ended, merged]
    if kind == "absorption":
        ended = replace(first, last_year=year - 1, merged_into=second.code)
        grown = replace(second, plots=both, plots_before=second.plots)
        return Change(kind, year, first.parent, pair, (second.code,)), [ended, grown]
    shrunk = replace(first, plots_before=both)
    new = replace(second, first_year=year, split_from=first.code)
    return Change(kind, year, first.parent, (first.code,), pair), [shrunk, new]


def _boards(
    random: Random, years: tuple[int, ...], regions: dict[str, Region], change: Change | None
) -> tuple[Membership, ...]:
    """Two health boards. The districts of a change stay together, and one other may move."""
    districts = [r for r in regions.values() if r.parent not in ("", COUNTRY)]
    steady = [r.code for r in districts if not change or r.code not in change.regions]
    random.shuffle(steady)
    south = steady[:1] if change else steady[:2]
    mover = steady[1] if len(steady) > 1 and random.random() < 0.5 else None
    memberships = []
    for district in districts:
        lived = tuple(year for year in years if district.exists(year))
        if district.code == mover:
            memberships += [
                Membership("North", mover, lived[:-1]),
                Membership("South", mover, lived[-1:]),
            ]
        else:
            board = "South" if district.code in south else "North"
            memberships.append(Membership(board, district.code, lived))
    return tuple(memberships)
