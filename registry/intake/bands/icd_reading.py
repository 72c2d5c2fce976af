"""Which of a file's causes are ICD codes, of which revision, and which one is all causes."""

import re
from dataclasses import dataclass

from registry.domain import icd
from registry.domain.errors import listed
from registry.domain.kinds import ALL
from registry.intake.answers.catalogue import advice
from registry.intake.parsing.text import words
from registry.intake.table import Table

MANY_CODES = 50  # more ICD codes than anyone means to rank one by one
_EVERYTHING = {
    "icd10": ["A00-R99 V01-Y89"],
    "icd9": ["001-999", "001-799 E800-E999"],
    "icd11": ["1A00-MH2Y PA00-PL2Z"],
}
# What a code that could not be read looks like, and what may have happened to it.
_DAMAGED = {
    "icd10": (r"[A-Z] ?\d\d[^\s_]*", "", "Correct it, or recode it"),
    "icd9": (r"\d+(\..*)?", " that has lost its leading zeros", "Format the column as text"),
    "icd11": (r"\d(\.\d+)?E\+?\d+|\d{5,}", " that became a number", "Format the column as text"),
}
_LESS_SOME = re.compile(r"\b(excl\w*|except\w*|without|remainder|sauf|hors|reste|ohne|salvo)\b")
_OTHER = re.compile(r"\b(others?|autres?|otr[oa]s|outr[oa]s|sonstige|ubrige|altr[ei])\b")


@dataclass(frozen=True)
class Coding:
    """The causes of a file that are not declared."""

    system: str
    texts: dict[str, str]  # the codes that each stands for: itself, or part of its label
    uncoded: list[str]

    @property
    def spans(self) -> dict[str, icd.Codes]:
        return {cause: icd.ranges(text, self.system) for cause, text in self.texts.items()}


def read_codes(table: Table) -> Coding:
    """The ICD revision and codes of the undeclared causes. A range of them all becomes `all`."""
    declared = {code for code, entry in table.classifications.causes.items() if entry.declared}
    causes = [code for code in table.distinct("cause") if code not in {ALL, *declared}]
    system = _system(table, causes)
    codes = {cause: cause for cause in causes if icd.parse(cause, system)}
    labels = _labels([cause for cause in causes if cause not in codes], codes, system)
    totals = _make_total(table, codes | labels, system)
    if not table.classifications.ranges(system) or 2 * (len(codes) + len(labels)) < len(causes):
        labels = {}  # they are names, some of which happen to hold what looks like a code
    texts = {cause: text for cause, text in (codes | labels).items() if cause not in totals}
    coding = Coding(system, texts, [cause for cause in causes if cause not in {*texts, *totals}])
    if texts and table.classifications.ranges(system):
        _reject_damaged(table, coding)
    elif len(texts) > MANY_CODES:
        raise table.refusal(
            f"it has {len(texts)} {system} codes, and the registry has no chapters for them",
            advice("no_chapters", f"`evsi load causes {system}` declares them, or your own"),
            "cause",
        )
    return coding


def _system(table: Table, causes: list[str]) -> str:
    """The ICD revision. E800 and V01 exist in two: the file's other codes decide."""
    if table.mapping.icd:
        return table.mapping.icd
    fits = {s: {cause for cause in causes if _is_coded(cause, s)} for s in icd.SYSTEMS}
    only = {s: fits[s].difference(*(fits[o] for o in fits if o != s)) for s in fits}
    if 2 * len(set().union(*fits.values())) < len(causes):
        only["icd11"] = set()  # a few codes such as CA01, among names
    found = [system for system in icd.SYSTEMS if only[system]]
    declared = [system for system in icd.SYSTEMS if table.classifications.ranges(system)]
    either = fits["icd9"] and not found and {"icd9", "icd10"} <= {*declared}
    if either or (len(found) > 1 and declared):
        systems = sorted(found or ["icd9", "icd10"], key=lambda system: int(system[3:]))
        examples = [min(only[s]) for s in systems] if found else sorted(fits["icd9"])
        raise table.refusal(
            f"the codes could be {' or '.join(icd.NAMES[s] for s in systems)} "
            f"({listed(examples, 4)})",
            advice("icd_revision", "Load each revision apart", REVISION=systems),
            "cause",
        )
    return max(found, key=lambda system: len(only[system])) if found else [*declared, "icd10"][0]


def _is_coded(cause: str, system: str) -> bool:
    """A lone number in a label is more often its place in a list than a code of ICD-9."""
    if icd.parse(cause, system):
        return True
    text = icd.in_label(cause, system)
    return text is not None and (system != "icd9" or bool(re.search(r"\b\d{3} ?[-–]", text)))


def _labels(causes: list[str], codes: dict[str, str], system: str) -> dict[str, str]:
    """The codes that each label cites, unless it is only their rest: `Other tumours (C00-D48)`."""
    cited = {c: text for c in causes if (text := icd.in_label(c, system))}
    if not cited:
        return {}
    spans = {cause: icd.ranges(text, system) for cause, text in (codes | cited).items()}
    everything = icd.ranges(_EVERYTHING[system][0], system)

    def is_rest(label: str) -> bool:
        if not _OTHER.search(words(label)):
            return bool(_LESS_SOME.search(words(label)))
        span, others = spans[label], [s for cause, s in spans.items() if cause != label]
        nested = any(span < other and not everything <= other for other in others)
        return span in others or (not nested and any(other < span for other in others))

    return {label: text for label, text in cited.items() if not is_rest(label)}


def _make_total(table: Table, texts: dict[str, str], system: str) -> list[str]:
    """A range such as A00-Y89 or 001-999 is all causes. Returns those that are."""
    everything = [icd.ranges(text, system) for text in _EVERYTHING[system]]
    spans = {cause: icd.ranges(text, system) for cause, text in texts.items()}
    totals = [cause for cause, span in spans.items() if any(each <= span for each in everything)]
    totals.sort(key=lambda cause: -len(spans[cause]))
    if totals:
        again = totals[0 if (table.rows.cause == ALL).any() else 1 :]
        table.leave_out(table.has("cause", *again), f"{listed(again)}, the all-cause total again")
        table.recode("cause", lambda cause: ALL if cause == totals[0] else cause)
    if totals and totals[0] not in again:
        table.note(f'Read "{totals[0]}" as all causes.')
    return totals


def _reject_damaged(table: Table, coding: Coding) -> None:
    """Among ICD codes, one that cannot be read would take its deaths out of their chapter."""
    pattern, how, remedy = _DAMAGED[coding.system]
    damaged = [cause for cause in coding.uncoded if re.fullmatch(pattern, cause, re.IGNORECASE)]
    what = f"an {icd.NAMES[coding.system]} code{how or ', but cannot be read as one'}"
    table.reject(
        table.has("cause", *damaged),
        "cause",
        lambda row: f'"{row.cause}" looks like {what}',
        advice("odd_cause", remedy, codes=damaged, unknown=dict.fromkeys(damaged, "R99")),
        once_per=["cause"],
    )
