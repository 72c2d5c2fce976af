"""Subgroups, and the scales that put them in order."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Subgroup:
    """A part of a population or, on a scale of areas, a region."""

    scale: str
    rank: int  # 1 is the most deprived
    name: str = ""
    name_fr: str = ""


def scales(subgroups: Mapping[str, Subgroup]) -> dict[str, list[str]]:
    """Each scale's codes, from the most deprived to the least."""
    found: dict[str, list[str]] = {}
    for code in sorted(subgroups, key=lambda code: (subgroups[code].rank, code)):
        found.setdefault(subgroups[code].scale, []).append(code)
    return dict(sorted(found.items()))
