"""The OECD and Eurostat list of preventable and treatable causes of death (2022), in ICD-10."""

from functools import cache
from typing import NamedTuple

from registry.domain import icd

AGE_LIMIT = 75
SHARES = ["preventable_share", "treatable_share", "uncertain_share"]  # columns of stored deaths
TALLIED = "icd"  # the `basis` of a slice of deaths that has them

_PREVENTABLE = """
    A00-A09 A33 A34 A35-A36 A37 A39 A40.3 A41.3 A49.2 A50-A60 A63-A64 A80 B01 B05 B06 B15-B19
    B20-B24 B50-B54 C00-C14 C15 C16 C22 C33-C34 C43 C45 C67 D50-D53 E24.4 F10 F11-F16 F18-F19
    G00.0-G00.1 G31.2 G62.1 G72.1 I42.6 J09-J11 J13-J14 J40-J44 J60-J64 J66-J70 J82 J92 K29.2 K70
    K73.0-K74.2 K74.6 K85.2 K86.0 Q00-Q01 Q05 Q86.0 R78.0 U07.1-U07.2 V01-V99 W00-X39 X40-X44 X45
    X46-X59 X60-X64 X65 X66-X84 X85 X86-Y09 Y10-Y14 Y15 Y16-Y34
"""
_TREATABLE = """
    A38 A40.0-A40.2 A40.4-A41.2 A41.4-A41.9 A46 A48.1 A49.1 C18-C21 C54-C55 C62 C73 C81
    C91.0-C91.1 D10-D36 E00-E07 E24.0-E24.3 E24.5-E25.9 E27 G00.2-G00.3 G00.8-G00.9 G03 G40-G41
    I00-I09 I26 I80 I82.9 J00-J06 J12 J15-J18 J20-J22 J30-J39 J45-J47 J80 J81 J85-J86 J90 J93-J94
    K25-K28 K35-K38 K40-K46 K80-K81 K82-K83 K85.0-K85.1 K85.3 K85.8-K85.9 K86.1-K86.3 K86.8-K86.9
    L03 N00-N07 N13 N17-N19 N20-N21 N23 N25 N26-N27 N34.1 N35 N40 N70-N73 N75.0-N75.1 N76.4 N76.6
    O00-O99 P00-P96 Q20-Q28 Y40-Y59 Y60-Y69 Y70-Y82 Y83-Y84
"""
_HALF_EACH = """
    A15-A19 B90 C53 E10-E14 I10-I13 I15 I20-I25 I60-I69 I70 I71 I73.9 J65
"""
_TREATABLE_IN_WOMEN = "C50"


class Shares(NamedTuple):
    """What a death with some code counts for."""

    preventable: float = 0.0
    treatable: float = 0.0
    uncertain: float = 0.0  # 1 if a fourth character could have changed them
    women_only: bool = False


@cache
def _listed() -> dict[int, Shares]:
    lists = {
        _PREVENTABLE: Shares(preventable=1.0),
        _TREATABLE: Shares(treatable=1.0),
        _HALF_EACH: Shares(0.5, 0.5),
        _TREATABLE_IN_WOMEN: Shares(treatable=1.0, women_only=True),
    }
    return {code: shares for text, shares in lists.items() for code in icd.ranges(text, "icd10")}


def shares(codes: icd.Codes) -> Shares | None:
    """What a death counts for; None if the list cuts the range. A cut category is its `.9`."""
    found = {_listed().get(code, Shares()) for code in codes}
    if len(found) == 1:
        return found.pop()
    size = icd.CATEGORY["icd10"]
    if len(codes) == size and len({code // size for code in codes}) == 1:
        return _listed().get(max(codes), Shares())._replace(uncertain=1.0)
    return None
