"""The prevalence seen at a panel's interviews, to set beside the one that its rates imply."""

import numpy as np
import pandas as pd

from registry.domain.flags import Flag
from registry.domain.kinds import HEALTHY, UNKNOWN
from registry.domain.rows import Rows
from registry.estimates.panel.panels import Panel
from registry.estimates.prevalence.prevalences import Prevalences
from registry.estimates.prevalence.respondents import beyond
from registry.methods.arrays import totals
from registry.methods.survey import Design, degrees_of_freedom, domain_shares

BAND_WIDTH, OPEN_AGE = 5, 90


def _answers(panel: Panel, sex: str) -> Rows:
    steps = panel.of(sex)
    return steps[(steps.state != UNKNOWN) & (steps.weight > 0)]


def observed(panel: Panel, sex: str) -> Prevalences | None:
    """Any disability, over all the waves. A person's interviews form one cluster."""
    seen = _answers(panel, sex)
    if not len(seen):
        return None
    starts = np.minimum(seen.start.astype(int) // BAND_WIDTH * BAND_WIDTH, OPEN_AGE)
    ages, band = np.unique(starts, return_inverse=True)
    one_stratum = np.zeros(len(seen), int)
    design = Design(seen.weight, one_stratum, pd.factorize(seen.person)[0], one_stratum)
    disabled = (seen.state != HEALTHY).astype(float)
    value, covariance = domain_shares(disabled, band, len(ages), design)
    return Prevalences(
        panel.keys(sex),
        ages,
        value[None],
        covariance[None],
        totals(band, disabled)[None],
        np.array([panel.flags]),
        np.bincount(band).astype(float),
        *degrees_of_freedom(band, len(ages), design),
    )


def carried_flags(panel: Panel, sex: str) -> int:
    """The flags of an expectancy that gives every age the prevalence of a band that was seen."""
    ages = _answers(panel, sex).start
    gaps = np.diff(np.unique(ages.clip(max=OPEN_AGE) // BAND_WIDTH)) > 1
    return beyond(ages.max()) | Flag.BANDS_JOINED.only_if(gaps.any())
