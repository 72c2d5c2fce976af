"""What a figure's reader must know about it: bits while computing, names in the registry."""

from enum import IntFlag, auto
from functools import cache

import numpy as np
import pandas as pd

from registry.domain.rows import Rows
from registry.domain.text import Text
from registry.methods.arrays import Bools, Ints


class Flag(IntFlag):
    # From the publisher or the load.
    BREAK = auto()
    PROVISIONAL = auto()
    ESTIMATED = auto()
    UNRELIABLE = auto()
    DEFINITION_DIFFERS = auto()
    UNKNOWN_SHARED = auto()
    # Why there is no value.
    MISSING = auto()
    SUPPRESSED = auto()
    NO_OPEN_BAND = auto()
    NO_AGE_DETAIL = auto()
    SMALL_POPULATION = auto()
    EMPTY_BAND = auto()
    DEATHS_EXCEED_POPULATION = auto()
    NO_OPEN_BAND_DEATHS = auto()
    WIDE_INTERVAL = auto()
    BELOW_SURVEY_AGE = auto()
    CAUSE_EXCEEDS_TOTAL = auto()
    CAUSE_TAKES_OPEN_BAND = auto()
    DAYS_EXCEED_YEAR = auto()
    TOO_FEW_REGIONS = auto()
    BANDS_DO_NOT_FIT = auto()
    CODES_TOO_COARSE = auto()
    TOO_FEW_EVENTS = auto()
    NO_FOLLOW_UP = auto()
    UNSUPPORTED_TRANSITION = auto()
    IMPOSSIBLE = auto()
    UNDEFINED = auto()
    # How the value was reached.
    SINGLE_STOCK = auto()
    PARTIAL_PERIOD = auto()
    BOUNDARIES_INFERRED = auto()
    PARTS_UNCHECKED = auto()
    OPEN_AGE_LOWERED = auto()
    LOW_OPEN_AGE = auto()
    CLOSED_WITH_POPULATION = auto()
    WIDE_BANDS = auto()
    CONSTANT_HAZARD = auto()
    PUBLISHED_TABLE = auto()
    EXTRAPOLATED = auto()
    YOUNG_AGES_IMPUTED = auto()
    BANDS_STRADDLE = auto()
    BANDS_JOINED = auto()
    NO_SAMPLE_SIZE = auto()
    LONELY_CLUSTER = auto()
    NO_DEGREES_OF_FREEDOM = auto()
    EXTENDED_BY_RATIOS = auto()
    MODELLED = auto()
    MOSTLY_PARENT = auto()
    MORTALITY_ONLY = auto()
    MORTALITY_UNCHANGED = auto()
    NOT_CORRECTED = auto()
    THREE_CHARACTER_CODES = auto()
    FEW_GROUPS = auto()
    NEGATIVE_PART = auto()
    NEGATIVE_SLOPE = auto()
    OUTLIER = auto()
    POISSON_FIT = auto()
    COMPLETED_AGES = auto()
    RECOVERY_IGNORED = auto()
    TRANSITION_DROPPED = auto()
    # At publication.
    CONFIDENTIAL = auto()
    STALE = auto()

    def only_if(self, condition: object) -> "Flag":
        """This flag if the condition holds, and otherwise none. `when` does that for arrays."""
        return self if condition else Flag(0)


ABSENT = Flag.MISSING | Flag.SUPPRESSED | Flag.NO_OPEN_BAND  # why an input has no value
REASONS = Flag(sum(flag for flag in Flag if Flag.MISSING <= flag <= Flag.UNDEFINED))


def when(condition: Bools | np.bool_ | bool, flag: Flag | Ints) -> Ints:
    holds, bits = np.asarray(condition, bool), np.asarray(flag, np.int64)
    return holds * bits if holds.any() else np.zeros(np.broadcast(holds, bits).shape, np.int64)


def by_band(flags: Ints, lacking: Bools) -> Ints:
    """Each input's flags in every band, and why it has no value in those that it lacks."""
    why = np.where(flags & ABSENT, flags & ABSENT, Flag.MISSING)[:, None]
    return (flags & ~int(ABSENT))[:, None] | when(lacking, why)


def onwards(flags: Ints) -> Ints:
    """What holds for a band holds for the expectancy at every age up to it."""
    if not flags.any():
        return flags.copy()
    return np.bitwise_or.accumulate(flags[..., ::-1], axis=-1)[..., ::-1]


def names(bits: int) -> list[str]:
    return [str(flag.name).lower() for flag in Flag if flag.value & int(bits)]


def as_text(rows: Rows) -> Rows:
    """The rows with their `flags`, if they have any, as the registry stores them."""
    if "flags" not in rows:
        return rows
    codes, distinct = pd.factorize(rows.flags)
    return rows.assign(flags=Text.coded(codes, map(_listed, distinct.tolist())))


@cache
def _listed(bits: int) -> str:
    return ",".join(names(bits))


def as_bits(rows: Rows) -> Rows:
    """The reverse of `as_text`."""
    return rows.assign(flags=rows.flags.numbers(_bits)) if "flags" in rows else rows


@cache
def _bits(listed: str) -> int:
    return sum(Flag[name.upper()] for name in listed.split(",") if name)
