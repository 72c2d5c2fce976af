"""Method settings: their defaults, their presets, and what values they accept."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from registry.domain.errors import EvsiError
from registry.methods.life_table import Conventions


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        return value.strip("[]").replace(",", " ").split()
    return [value] if isinstance(value, int) else value


_LIST = BeforeValidator(_as_list)
_SORTED = AfterValidator(lambda values: tuple(sorted(set(values))))
Age = Annotated[int, Field(ge=0, le=120)]
Years = Annotated[int, Field(ge=1, le=20)]
Share = Annotated[float, Field(gt=0, lt=1)]


def _setting(key: str, default: Any, accepts: str, **limits: Any) -> Any:
    return Field(default, alias=key, description=accepts, **limits)


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    method: Literal["chiang", "greville"] = _setting(
        "life_table.method", "chiang", "chiang or greville"
    )
    a0: Literal["andreev-kingkade", "coale-demeny"] | Share = _setting(
        "life_table.a0", "andreev-kingkade", "andreev-kingkade, coale-demeny or a number in (0, 1)"
    )
    open_age: Literal["auto"] | Annotated[int, Field(ge=50, le=120)] = _setting(
        "life_table.open_age", "auto", "auto or an age from 50 to 120"
    )
    closure: Literal["constant", "population"] = _setting(
        "life_table.closure", "constant", "constant or population"
    )
    periods: Annotated[tuple[Years, ...], _LIST, _SORTED] = _setting(
        "life_table.periods", (1,), "numbers of years pooled, such as [1, 3]", min_length=1
    )
    min_person_years: int = _setting(
        "life_table.min_person_years", 5000, "a whole number, 0 or more", ge=0
    )
    ages: Annotated[tuple[Age, ...], _LIST, _SORTED] = _setting(
        "ages", (0, 45, 65), "a list of ages, such as [0, 45, 65]", min_length=1
    )
    deletion: Literal["subtract", "chiang"] = _setting(
        "cause_deletion.method", "subtract", "subtract or chiang"
    )
    deleted_deaths: Literal["observed", "corrected"] = _setting(
        "cause_deletion.deaths", "observed", "observed or corrected"
    )
    standard: str = _setting(
        "rates.standard", "esp2013", "the code of a standard population", min_length=1
    )
    rate_interval: Literal["dobson", "fay-feuer", "tiwari"] = _setting(
        "rates.interval", "dobson", "dobson, fay-feuer or tiwari"
    )
    premature_age: int = _setting("rates.premature_age", 75, "an age from 1 to 100", ge=1, le=100)
    years_lost: Literal["exact", "completed"] = _setting(
        "rates.years_lost", "exact", "exact or completed"
    )
    survey_band: Years = _setting("survey.band_width", 5, "a number of years from 1 to 20")
    survey_open_age: Age = _setting("survey.open_age", 85, "an age")
    panel_ages: Literal["auto", "completed", "exact"] = _setting(
        "panel.ages", "auto", "auto, completed or exact"
    )
    law: Literal["power", "gompertz", "makeham"] = _setting(
        "state_mortality.law", "power", "power, gompertz or makeham"
    )
    law_fit: Literal["least-squares", "poisson"] = _setting(
        "state_mortality.fit", "least-squares", "least-squares or poisson"
    )
    small_areas: bool = _setting("small_areas.model", False, "true or false")
    healthy_at: int = _setting("multistate.healthy_at", 40, "an age up to 90", ge=0, le=90)
    min_count: int = _setting("disclosure.min_count", 5, "a whole number, 0 or more", ge=0)
    cause_factor: int = _setting("disclosure.cause_factor", 40, "a whole number, 1 or more", ge=1)
    decimals: int = _setting("disclosure.decimals", 2, "a whole number from 0 to 6", ge=0, le=6)
    strict_masks: bool = _setting("disclosure.strict", False, "true or false")
    max_change: float = _setting("alerts.max_change", 2.0, "a number of years above 0", gt=0)

    @property
    def conventions(self) -> Conventions:
        return Conventions(self.method, self.a0)

    def by_key(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True)

    def changed(self, changes: Mapping[str, Any]) -> "Settings":
        try:
            return Settings.model_validate(self.by_key() | dict(changes))
        except ValidationError as error:
            key = str(error.errors()[0]["loc"][0])
        if key not in ACCEPTS:
            raise EvsiError(f'"{key}" is not a setting. Use one of: {", ".join(ACCEPTS)}.')
        raise EvsiError(f'{key} cannot be "{changes[key]}". Give {ACCEPTS[key]}.')


ACCEPTS = {str(field.alias): str(field.description) for field in Settings.model_fields.values()}
# Every result depends on these.
MASK_SETTINGS = ("disclosure.min_count", "disclosure.cause_factor", "disclosure.strict")
# The settings that each attribute depends on.
KEYS_BEHIND: dict[str, tuple[str, ...]] = {
    **{name: (str(field.alias),) for name, field in Settings.model_fields.items()},
    "conventions": ("life_table.method", "life_table.a0"),
}

_PRESETS: dict[str, tuple[str | float, str | int, list[int]]] = {
    "default": ("andreev-kingkade", "auto", [1]),
    "eurostat": (0.2, 85, [1]),
    "ons": (0.1, 90, [3]),
}


def preset(name: str) -> dict[str, Any]:
    """An office's life-table conventions."""
    if name not in _PRESETS:
        raise EvsiError(f'"{name}" is not a preset. Use one of: {", ".join(_PRESETS)}.')
    keys = ("life_table.method", "life_table.a0", "life_table.open_age", "life_table.periods")
    return dict(zip(keys, ("chiang", *_PRESETS[name]), strict=True))
