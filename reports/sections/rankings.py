"""Causes in the order of their figures, as rows of a chart or a table."""

import re
from collections.abc import Iterator, Mapping

from reports.content import Panel, Series
from reports.results import Point, Results
from reports.sections.subject import Subject

# How classifications name what is left once the specific causes are listed.
_CATCH_ALL = re.compile(
    r"\W*(all |toutes (les )?|tous (les )?|todas las )?"
    r"(others?|remain\w+|rest|residual|miscellaneous|autres?|restes?|divers\w*"
    r"|otr[ao]s|outr[ao]s|resto|dem[aá]s|altr[ei]|sonstige|übrige|andere|overige)(\b|_)"
    r"|causes? restantes?",
    re.IGNORECASE,
)


def is_catch_all(subject: Subject, cause: str) -> bool:
    """Whether the cause is a remainder, such as "Other diseases", that no one could act on."""
    classifications = subject.classifications
    entry = classifications.causes.get(cause)
    names = [name for name in (entry.name, entry.name_fr) if name] if entry else []
    return cause in classifications.unspecified or any(map(_CATCH_ALL.match, names or [cause]))


def causes(subject: Subject, results: Results) -> dict[str, int]:
    """Each cause and its depth: the highest first, catch-alls last, and members under groups.

    Unspecified causes are left out: they are no disease that could be removed.
    """
    classifications = subject.classifications
    size = {row.cause: row.value for row in results.known}
    codes = [code for code in results.distinct("cause") if code not in classifications.unspecified]
    codes.sort(key=lambda code: (is_catch_all(subject, code), code not in size, -size.get(code, 0)))
    ancestors = classifications.cause_tree.ancestors
    parents = {code: next((up for up in ancestors(code) if up in codes), None) for code in codes}

    def under(parent: str | None, depth: int) -> Iterator[tuple[str, int]]:
        for code in codes:
            if parents[code] == parent:
                yield code, depth
                yield from under(code, depth + 1)

    return dict(under(None, 0))


def by_cause(
    subject: Subject, results: Results, order: Mapping[str, int], scale: float = 1
) -> list[Point]:
    """A point or a blank for each cause of `order`, which gives its depth."""
    return [
        results.where(cause=code).point(subject.words.cause(code), x, scale=scale, depth=depth)
        for x, (code, depth) in enumerate(order.items())
    ]


def bars(subject: Subject, title: str, rows: Results, order: dict[str, int], colour: str) -> Panel:
    return Panel("bars", title, [Series("", by_cause(subject, rows, order), colour)])
