"""A user's own `registry.py` or `reports.py` hides our package of that name. Say which it is."""

import sys
from importlib.util import find_spec
from pathlib import Path


def shadow_over(package: str) -> str | None:
    """A message that names the user's module that hides the package; None if none does."""
    if package in sys.modules:
        origin = getattr(sys.modules[package], "__file__", None)
    else:
        origin = getattr(find_spec(package), "origin", None)
    ours = Path(__file__).resolve().parents[1] / package
    if origin is None or (theirs := Path(origin).resolve()).parent == ours:
        return None
    theirs = theirs.parent if theirs.stem == "__init__" else theirs
    return (
        f"{theirs} hides the package `{package}`, which is part of evsi-registry. "
        f"Rename it, to {theirs.with_stem(f'my_{package}').name} for instance."
    )
