"""A complete list that starts above age 0: did nobody die younger, or does it leave them out?"""

import sqlalchemy as sa

from registry.domain import frames
from registry.domain.kinds import KINDS
from registry.intake.answers.catalogue import advice
from registry.intake.table import Table
from registry.store import facts

_FEW = 5  # in the first band, under which the bands before it may well have had none


def check(connection: sa.Connection, table: Table) -> None:
    """Warns of ages left out. Refuses if they have people, and may well be zeros."""
    mapping, rows, value = table.mapping, table.rows, table.kind.value
    if not (mapping.complete and table.kind.additive) or mapping.first_age is not None:
        return
    if not (first := int(rows.age.min())):
        return
    regions = table.classifications.geography.within(*frames.distinct(rows.region))
    population = facts.current_slices(connection, ["population"], rows.year.unique(), regions)
    people_from = facts.first_age(connection, KINDS["population"], population)
    if people_from is not None and people_from >= first:
        return
    remedy = advice("first_age", name=value, first=first)
    youngest = rows[rows.age == first]
    if people_from is not None and youngest[value].sum() < _FEW:
        problem = f"the {value} start at age {first}, and the population at {people_from}"
        table.reject(youngest.head(1), "age", problem, remedy)
        table.stop_if_faulty()
    table.warn(f"the {value} start at age {first}, and so will their figures", remedy)
