"""Public rounding in SQL, for `series_public`. `disclosure.rounding` does the same on arrays.

It uses no logarithm or power, which SQLite may be built without.
"""

import sqlalchemy as sa

from registry.store import schema

USUAL_DECIMALS = 2  # the value of the setting at which a unit has the decimals that it declares
MOST_DECIMALS = 8  # to which a small number's first digit is looked for
# Moves a tie away from zero. The databases break ties differently, and 0.0285 is stored just under.
PAST_A_TIE = 1 + 1e-12


def scales() -> sa.Subquery:
    """Each indicator's unit, and 10 to the power of its public decimals."""
    changes, catalogue = schema.setting_changes.c, schema.catalogue.c
    chosen = (
        sa.select(sa.cast(changes.chosen, sa.Integer))
        .where(changes.setting == "disclosure.decimals")
        .order_by(changes.revision.desc())
        .limit(1)
    )
    moved = sa.func.coalesce(chosen.scalar_subquery(), USUAL_DECIMALS) - USUAL_DECIMALS
    decimals = sa.case((catalogue.decimals + moved > 0, catalogue.decimals + moved), else_=0)
    scale = sa.cast(sa.literal("1e") + sa.cast(decimals, sa.Text), sa.Double)
    # DISTINCT has the scale worked out once an indicator, not once a figure.
    query = sa.select(catalogue.indicator, catalogue.unit, scale.label("scale")).distinct()
    return query.subquery("scales")


def rounded(number: sa.ColumnElement[float], scale: sa.ColumnElement[float]) -> sa.ColumnElement:
    """To the nearest 1 / `scale`. A number smaller than that keeps its first digit."""
    size = sa.func.abs(number)
    finer = ((size >= 10.0**-digits, 10**digits) for digits in range(1, MOST_DECIMALS))
    used = sa.case((size * scale >= 1, scale), *finer, else_=10**MOST_DECIMALS)
    return sa.func.round(number * used * PAST_A_TIE).op("/", return_type=sa.Double)(used)
