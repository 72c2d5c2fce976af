"""The same invented deaths, by ICD-10 code: avoidable mortality cannot be read from groups."""

import numpy as np
import pandas as pd

# Each cause's codes, with their shares of its deaths. Some are avoidable, and some are not.
CODES = {
    "cancer": {"C34.9": 0.24, "C18.9": 0.17, "C25.9": 0.59},
    "heart": {"I21.9": 0.55, "I50.9": 0.45},
    "stroke": {"I63.9": 1.0},
    "respiratory": {"J44.9": 0.5, "J18.9": 0.3, "J84.1": 0.2},
    "mental": {"F10.2": 0.3, "F01.9": 0.7},
    "musculoskeletal": {"M81.9": 1.0},
    "external": {"V49.9": 0.45, "X70.0": 0.55},
    "other": {"E11.9": 0.2, "K70.3": 0.15, "G20": 0.65},
    "unspecified": {"R99": 1.0},
}


def by_code(rng: np.random.Generator, deaths: pd.DataFrame) -> pd.DataFrame:
    """As a register lists them: a code with no death has no row."""
    found = []
    for cause, shares in CODES.items():
        rows = deaths[deaths.cause == cause]
        parts = rng.multinomial(rows.deaths, list(shares.values())).T
        found += [rows.assign(cause=c, deaths=n) for c, n in zip(shares, parts, strict=True)]
    return pd.concat(found).query("deaths > 0")
