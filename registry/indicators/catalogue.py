"""Every family of indicators. To add one, write its module and list it here."""

from collections.abc import Sequence

from registry.domain.errors import EvsiError
from registry.domain.rows import Rows
from registry.estimates.family import Family, Indicator
from registry.indicators import (
    avoidable,
    gains,
    health,
    hospital,
    inequality,
    morbidity,
    mortality,
    multistate,
    rates,
    small_areas,
    smr,
    standardised_prevalence,
    state_mortality,
)

FAMILIES = (
    mortality.FAMILY,
    health.FAMILY,
    standardised_prevalence.FAMILY,
    rates.FAMILY,
    gains.FAMILY,
    hospital.FAMILY,
    morbidity.FAMILY,
    state_mortality.FAMILY,
    multistate.FAMILY,
    smr.FAMILY,
    small_areas.FAMILY,
    avoidable.FAMILY,
    inequality.FAMILY,
)


def indexed(families: Sequence[Family]) -> dict[str, Indicator]:
    """The indicators by code. A family must stand after those whose masks it follows."""
    found: dict[str, Indicator] = {}
    if len({family.name for family in families}) < len(families):
        raise ValueError("Two families have the same name.")
    for family in families:
        for indicator in family.indicators:
            if found.setdefault(indicator.code, indicator) is not indicator:
                raise ValueError(f"Two indicators have the code {indicator.code}.")
        if late := sorted({link.source for link in family.links} - {*found}):
            raise ValueError(f"Family {family.name} follows {late}, which must come before it.")
    return found


INDICATORS = indexed(FAMILIES)


def family_of(code: str) -> Family:
    if code not in INDICATORS:
        raise EvsiError(f'"{code}" is not an indicator. `evsi indicators` lists them.')
    return next(family for family in FAMILIES if code in family.codes)


def rows() -> Rows:
    """The catalogue, as the registry stores it."""
    listed = (
        (i.code, i.unit.en, i.name.en, i.name.fr, i.meaning.en, f.name, f.version, i.unit.decimals)
        for f in FAMILIES
        for i in f.indicators
    )
    texts = dict.fromkeys(["indicator", "unit", "name", "name_fr", "meaning", "family"], str)
    return Rows.listed(listed, **texts, version=int, decimals=int)
