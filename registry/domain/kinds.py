"""The kinds of file that the registry takes, and the keys of what it holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from registry.domain.errors import EvsiError

ALL = "all"
EVERY_CAUSE = "*"  # the cause of a slice that only records that a cell's causes are complete
BOUNDARIES = "boundaries"  # the one kind of file that is not a table
HEALTHY, DEAD, UNKNOWN = "healthy", "dead", "unknown"
SEXES = ("female", "male")
MAX_AGE = 130
LONGEST_LIFE = 123  # years: nobody is known to have reached it

PLACE = ["region", "year", "sex", "subgroup"]
SLICE = [*PLACE, "measure", "cause", "wave", "year_from"]
PERIOD = ["region", "year", "year_from"]
CELL = [*PERIOD, "sex", "subgroup"]
RESULT = ["indicator", *CELL, "age", "measure", "state", "cause"]

# What stands for a period that lacks one of its years: nothing, its central year, or the others.
Lacking = Literal["nothing", "centre", "others"]


@dataclass(frozen=True)
class Kind:
    name: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    parts: tuple[str, ...] = ()  # what tells its slices apart within a place
    value: str = ""  # the column that holds its figure, if its rows are age bands
    additive: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional

    @property
    def is_classification(self) -> bool:
        return "year" not in self.required

    @property
    def slice_key(self) -> list[str]:
        return [*PLACE, *self.parts, "year_from"]

    @property
    def lacking_year(self) -> Lacking:
        """What replaces a period that lacks a year: people change slowly, surveys skip years."""
        if self.name in ("deaths", "life-table"):
            return "nothing"
        return "centre" if self.additive else "others"


def _facts(
    name: str, required: str, optional: str, parts: str = "", value: str = "", adds: bool = False
) -> Kind:
    columns = ("region", "year", "sex", "age", *required.split())
    return Kind(name, columns, ("subgroup", *optional.split()), tuple(parts.split()), value, adds)


KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "regions",
            ("region", "name"),
            ("name_fr", "parent", "first_year", "last_year", "whole", "merged_into", "split_from"),
        ),
        Kind(
            "groupings",
            ("grouping", "region", "member"),
            ("name", "name_fr", "first_year", "last_year"),
        ),
        Kind(
            "causes",
            ("cause", "name"),
            ("name_fr", "parent", "icd10", "icd9", "unspecified", "whole", "icd11"),
        ),
        Kind(
            "measures",
            ("measure",),
            ("state", "name", "name_fr", "weight", "reversible", "break_years"),
        ),
        Kind(BOUNDARIES, ("region",), ()),
        Kind("standards", ("standard", "age", "weight"), ("name", "name_fr")),
        Kind("subgroups", ("subgroup", "scale", "rank"), ("name", "name_fr")),
        _facts(
            "population",
            "population",
            "basis previous_territory flags",
            value="population",
            adds=True,
        ),
        _facts("deaths", "deaths", "cause flags", "cause", "deaths", adds=True),
        _facts("life-table", "survivors", "person_years flags", value="survivors"),
        _facts(
            "prevalence",
            "measure prevalence",
            "state n se institution_share cause flags",
            "measure cause",
            "prevalence",
        ),
        _facts("health-ratios", "measure ratio", "flags", "measure", "ratio"),
        _facts("hospital-days", "days", "cause flags", "cause", "days", adds=True),
        _facts("survey", "measure state", "weight stratum cluster", "measure"),
        _facts("panel", "measure person state", "wave weight", "measure wave"),
    )
}
FACT_KINDS = tuple(kind.name for kind in KINDS.values() if not kind.is_classification)


def kind_named(name: str) -> Kind:
    try:
        return KINDS[name.lower().replace("_", "-")]
    except KeyError:
        raise EvsiError(
            f'"{name}" is not a kind of file. Use one of: {", ".join(KINDS)}.'
        ) from None


def figure_named(figure: Mapping[str, Any]) -> str:
    """`evsi at 65 (FR, 2021-2023, female, gali)`, from a result's key."""
    period = "-".join(map(str, sorted({figure["year_from"], figure["year"]})))
    others = (figure[name] for name in ("subgroup", "measure", "state", "cause"))
    about = [figure["region"], period, figure["sex"], *(c for c in others if c not in ("", ALL))]
    return f"{figure['indicator']} at {figure['age']} ({', '.join(about)})"


def band_label(age: float, age_to: float) -> str:
    """`0`, `1-4` or `85+`. An open band has no last age (NaN)."""
    if age_to != age_to:
        return f"{age:g}+"
    return f"{age:g}" if age == age_to else f"{age:g}-{age_to:g}"
