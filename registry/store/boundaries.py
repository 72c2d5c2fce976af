"""Stored boundaries. A region's is the one from the latest load that stands."""

from collections.abc import Collection

import pandas as pd
import sqlalchemy as sa

from registry.store import bulk, schema, versions


def _latest(as_of: int | None) -> sa.Select:
    entry = schema.boundary_entries.c
    latest = sa.select(entry.region, sa.func.max(entry.load_id).label("load_id"))
    return latest.where(entry.load_id.in_(versions.standing_loads(as_of))).group_by(entry.region)


def current(as_of: int | None = None) -> sa.Select:
    point, latest = schema.boundary_points.c, _latest(as_of).subquery("latest")
    same = (point.region == latest.c.region) & (point.load_id == latest.c.load_id)
    columns = [column for column in point if column.name != "load_id"]
    return sa.select(*columns, point.load_id).join_from(latest, schema.boundary_points, same)


def loads_behind(connection: sa.Connection, as_of: int | None = None) -> dict[str, int]:
    """The regions that have a boundary, and the load that gives it."""
    return dict(connection.execute(_latest(as_of)).all())


def read(
    connection: sa.Connection, regions: Collection[str], as_of: int | None = None
) -> pd.DataFrame:
    """The points of those regions, in drawing order."""
    point = schema.boundary_points.c
    query = current(as_of).order_by(point.region, point.part, point.ring, point.vertex)
    return bulk.rows(connection, query.where(bulk.among(connection, point.region, regions))).frame()


def store(connection: sa.Connection, load_id: int, points: pd.DataFrame) -> None:
    points = points.assign(load_id=load_id)
    bulk.insert(connection, schema.boundary_entries, points.drop_duplicates("region"))
    bulk.insert(connection, schema.boundary_points, points)
    bulk.refresh_statistics(connection, schema.boundary_points)
