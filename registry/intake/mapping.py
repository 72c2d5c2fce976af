"""A mapping: what a user says about a file, in TOML or through options."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

import tomli_w
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from registry.domain.advice import joined
from registry.domain.errors import EvsiError
from registry.intake.parsing.text import words

_AS_LIST = BeforeValidator(lambda v: v if isinstance(v, list) else [v])
Texts = Annotated[list[str], _AS_LIST]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class Wide(_Section):
    """Columns that are the values of a dimension."""

    names: Texts  # the dimension of each header row
    columns: Texts = ["*"]  # among those that the registry does not recognise


class Extract(_Section):
    """A column made from part of another, of the sheet's name or of the file's."""

    source: str = Field(alias="from")
    pattern: re.Pattern[str] = re.compile("(.*)")
    template: str = r"\1"


class Mapping(_Section):
    source: str = ""
    member: str | None = None
    sheets: Texts = []
    encoding: str | None = None
    delimiter: str | None = Field(default=None, pattern=r"^[\t -!#-~]$")  # not the quote
    query: str | None = None
    positions: dict[str, tuple[int, int]] = {}  # in fixed-width text: first and last, from 1
    records: bool = False
    dates: Literal["dmy", "mdy", "ymd"] | None = None
    years: str | None = Field(default=None, pattern=r"^\d{4}(-\d{4})?$")
    year_of: Literal["night", "admission", "discharge"] = "night"
    same_day: Literal[0, 1] = 1
    lenient: bool = False
    age_code_digits: int | None = Field(default=None, ge=2, le=5)  # of which the first is the unit
    first_age_code: Literal[0, 1] = 1
    age_groups: list[Annotated[int, Field(ge=0, le=120)]] = []  # first ages, by their codes
    longest_stay: int | None = Field(default=None, ge=1)  # days; longer stays are left out
    age_bands: list[int] = []  # the first age of each band in which records are counted
    header_rows: list[int] = []
    last_row: int | None = Field(default=None, ge=1)
    decimal: Literal["point", "comma"] | None = None
    percent: bool | None = None
    multiply: float = Field(default=1, gt=0, allow_inf_nan=False)
    icd: Literal["icd10", "icd9", "icd11"] | None = None
    injuries: Literal["external", "nature", "both"] | None = None
    complete: bool = False
    first_age: int | None = Field(default=None, ge=0, le=120)  # of a complete list
    partial_ages: bool = False
    cause_total: Literal["store", "check"] = "store"
    replicates: str | None = None  # the method that made a survey's replicate weights
    replicate_columns: Texts = []
    replicate_scale: Annotated[list[Annotated[float, Field(ge=0)]], _AS_LIST] = []
    fill_down: Texts = []
    sum: Texts = []
    add_repeats: bool = False
    shift_years: int = Field(default=0, ge=-1, le=1)
    per_year: dict[str, Annotated[int, Field(ge=1)]] = {}
    wide: Wide | None = None
    rename: dict[str, str] = {}
    keep: dict[str, Texts] = {}
    exclude: dict[str, Texts] = {}
    extract: dict[str, Extract] = {}
    set: dict[str, str] = {}
    recode: dict[str, dict[str, str]] = {}
    pad: dict[str, Annotated[int, Field(ge=1, le=20)]] = {}
    prefix: dict[str, str] = {}
    cells: dict[str, str] = {}  # from a column to its cells in the sheet, as in B4:F21
    counts: bool = False  # prevalences are given as numbers of people
    chapters: bool = False  # declare ICD's chapters as the causes, if none has a range
    layout: str = ""  # of the file that the answers were given for
    confirm: Texts = []  # the questions to which the answer was that the file is right

    def given(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)

    def columns_in(self, *keys: str) -> frozenset[str]:
        """The columns that options such as `keep` or `sum` name, as `words` spells them."""
        return frozenset(words(name) for key in keys for name in getattr(self, key))

    def to_toml(self) -> str:
        return tomli_w.dumps(self.given())

    def overridden(self, options: dict[str, Any], origin: str = "the options") -> "Mapping":
        try:
            return Mapping.model_validate(_merged(self.given(), options))
        except ValidationError as error:
            first = error.errors()[0]
            key = ".".join(map(str, first["loc"]))
            unknown = first["type"] == "extra_forbidden"
            advice = (
                f"no such key. Use {', '.join(Mapping.model_fields)}" if unknown else first["msg"]
            )
            raise EvsiError(f"In {origin}, {key}: {advice}. Nothing was loaded.") from None

    def answered(self, edit: dict[str, Any]) -> "Mapping":
        """With an answer's keys, whose lists add to the mapping's own."""
        return self.overridden(joined(self.given(), Mapping().overridden(edit).given()))


def _merged(base: dict[str, Any], top: dict[str, Any]) -> dict[str, Any]:
    both = (key for key in top if isinstance(top[key], dict) and isinstance(base.get(key), dict))
    return base | top | {key: _merged(base[key], top[key]) for key in both}


def from_toml(text: str, origin: str) -> Mapping:
    try:
        return Mapping().overridden(tomllib.loads(text), origin)
    except tomllib.TOMLDecodeError as error:
        raise EvsiError(f"{origin} is not valid TOML: {error}. Nothing was loaded.") from None


def from_file(path: Path) -> Mapping:
    try:
        return from_toml(path.read_text("utf-8-sig"), path.name)
    except (OSError, UnicodeError) as error:
        raise EvsiError(f"The mapping {path} cannot be read as UTF-8 text: {error}.") from None
