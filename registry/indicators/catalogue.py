"""Every family of indicators. To add one, write its module and list it here."""

from dataclasses import asdict

import pandas as pd

from registry.domain.errors import EvsiError
from registry.estimates.family import Family
from registry.indicators import (
    gains,
    health,
    hospital,
    morbidity,
    mortality,
    multistate,
    state_mortality,
)

FAMILIES = tuple(
    module.FAMILY
    for module in (mortality, health, gains, hospital, morbidity, state_mortality, multistate)
)
INDICATORS = {indicator.code: indicator for family in FAMILIES for indicator in family.indicators}


def family_of(code: str) -> Family:
    if code not in INDICATORS:
        raise EvsiError(f'"{code}" is not an indicator. `evsi indicators` lists them.')
    return next(family for family in FAMILIES if INDICATORS[code] in family.indicators)


def rows() -> pd.DataFrame:
    """The catalogue, as the registry stores it."""
    listed = [
        asdict(i) | {"family": f.name, "version": f.version} for f in FAMILIES for i in f.indicators
    ]
    return pd.DataFrame(listed).rename(columns={"code": "indicator"})
