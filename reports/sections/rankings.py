"""Rows of regions, groups or causes, in the order of their figures."""

from collections.abc import Iterator, Mapping

from reports.content import Point
from reports.sections.results import Results
from reports.sections.subject import Subject


def ranked(results: Results, column: str, names: Mapping[str, str]) -> list[Point]:
    """Highest first. Those with no value come last, by name, so their place tells nothing."""
    points = [
        results.where(**{column: code}).point(name, x)
        for x, (code, name) in enumerate(names.items())
    ]
    return sorted(points, key=lambda p: (not p.known, -p.value if p.known else 0, p.x))


def causes(subject: Subject, results: Results) -> dict[str, int]:
    """Each cause and its depth: the highest first, with its members under it.

    Unspecified causes are left out: they are no disease that could be removed.
    """
    known = subject.snap.known
    size = {row.cause: row.value for row in results.known}
    codes = [code for code in results.distinct("cause") if code not in known.unspecified]
    codes.sort(key=lambda code: (code not in size, -size.get(code, 0)))
    parents = {
        code: next((above for above in known.cause_tree.ancestors(code) if above in codes), None)
        for code in codes
    }

    def under(parent: str | None, depth: int) -> Iterator[tuple[str, int]]:
        for code in codes:
            if parents[code] == parent:
                yield code, depth
                yield from under(code, depth + 1)

    return dict(under(None, 0))


def by_cause(
    subject: Subject, results: Results, order: Mapping[str, int], scale: float = 1
) -> list[Point]:
    return [
        results.where(cause=code).point(subject.words.cause(code), x, scale=scale, depth=depth)
        for x, (code, depth) in enumerate(order.items())
    ]
