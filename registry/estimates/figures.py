"""From a method's arrays to rows of results."""

import re

import numpy as np

from registry.domain.flags import REASONS, Flag, when
from registry.domain.kinds import LONGEST_LIFE, RESULT
from registry.domain.rows import Rows
from registry.methods.arrays import Z95, Bools, Floats, Ints
from registry.methods.disclosure import small

NO_COUNT = np.nan  # as `people`, for a figure from which no count can be worked out
FEW_PEOPLE = 20  # under this, a count's relative standard error is above 22%
# These reasons leave a figure's count known, and part of its totals' counts.
_COUNTED = (
    Flag.SMALL_POPULATION
    | Flag.EMPTY_BAND
    | Flag.DEATHS_EXCEED_POPULATION
    | Flag.NO_OPEN_BAND_DEATHS
    | Flag.WIDE_INTERVAL
    | Flag.CAUSE_TAKES_OPEN_BAND
    | Flag.IMPOSSIBLE
)
_EXPECTANCY = re.compile(r"(\w+_expectancy|evsi)(_modelled|_period|_by_state)?")
_SLACK = 1e-6  # for floating-point sums
_KEY = [name for name in RESULT if name != "age"]


def figures(
    indicator: str,
    keys: Rows,
    ages: Ints,
    value: Floats,
    flags: Ints | int = 0,
    *,
    people: Floats | float,
    variance: Floats | float = np.nan,
    interval: tuple[Floats, Floats] | None = None,
    bounds: tuple[float, float] = (0, np.inf),
) -> Rows:
    """A row for each key and age. Arrays broadcast to (key, age).

    A flag that is a reason takes the value away, and a value that is not finite, or is
    impossible, gets a reason.
    `people` is the count that the figure, or a subtraction of its neighbours, would disclose:
    `NO_COUNT` if there is none.
    """
    shape = (len(keys), len(ages))
    value, flags = np.broadcast_to(value, shape), np.broadcast_to(flags, shape).astype(np.int64)
    explained = flags & (REASONS | Flag.NEGATIVE_SLOPE) > 0
    flags = flags | when(~np.isfinite(value) & ~explained, Flag.UNDEFINED)
    flags |= when(~explained & _impossible(indicator, ages, value, bounds), Flag.IMPOSSIBLE)
    given = np.isfinite(value) & (flags & REASONS == 0)
    flags |= when(given & (people > 1e-6) & (people < FEW_PEOPLE), Flag.UNRELIABLE)

    value, se = np.where(given, value, np.nan), np.sqrt(variance)
    low, high = interval or np.clip([value - Z95 * se, value + Z95 * se], *bounds)
    numbers = {"value": value, "se": se, "ci_low": low, "ci_high": high}
    columns = {name: np.where(given & np.isfinite(n), n, np.nan) for name, n in numbers.items()}
    counted = given | ((flags & _COUNTED > 0) & (flags & REASONS & ~int(_COUNTED) == 0))
    columns |= {"people": np.where(counted, people, np.nan), "flags": flags}
    keys = keys.assign(**{name: "" for name in _KEY if name not in keys} | {"indicator": indicator})
    rows = keys[_KEY][np.arange(len(keys)).repeat(len(ages))]
    return rows.assign(age=np.tile(ages, len(keys)), **{n: c.ravel() for n, c in columns.items()})


def _impossible(indicator: str, ages: Ints, value: Floats, bounds: tuple[float, float]) -> Bools:
    """The last guard, whatever led there: a share out of its bounds, or a life beyond any lived."""
    low, high = bounds if np.isfinite(bounds[1]) else (-np.inf, np.inf)
    if _EXPECTANCY.fullmatch(indicator):
        return np.isfinite(value) & ((value < -_SLACK) | (np.asarray(ages) + value > LONGEST_LIFE))
    return np.isfinite(value) & ((value < low - _SLACK) | (value > high + _SLACK))


def disclosed(*counts: Floats | float) -> Floats:
    """The `people` of a figure that gives several counts away: the smallest that is not 0."""
    each = np.array(np.broadcast_arrays(*counts), float)
    smallest = np.fmin.reduce(np.where(each > 1e-6, each, np.nan))
    return np.asarray(np.where(np.isnan(smallest), np.fmax.reduce(each), smallest))


def disclosed_beside(own: Floats, rest: Floats, minimum: int) -> Floats:
    """The `people` of a figure of some ages: its own count, or the other ages' if that is small.

    With no count of its own, it tells where all the others lie, and so takes theirs.
    """
    return np.where(small(rest, minimum) | (own < 1e-6), disclosed(own, rest), own)


def chosen_ages(ages: Ints, wanted: tuple[int, ...]) -> Ints:
    """The positions of a table's first age, and of those wanted ages at which a band starts."""
    return np.flatnonzero(np.isin(ages, [ages[0], *wanted]))
