"""Real data and reference cases, read in place from the `shared` folder beside the project."""

import os
from pathlib import Path

import pandas as pd
import pytest

PROJECT = Path(__file__).parent.parent
SHARED = PROJECT.parent / "shared"


def path(name):
    found = SHARED / name
    if not found.exists():
        reason = f"needs ../shared/{name}, which belongs to its publishers"
        pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)
    return found


def reference(name):
    return pd.read_csv(path(f"reference/{name}.csv"))
