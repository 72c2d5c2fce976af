"""The methods of `Registry` that read it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import pandas as pd

from registry.analysis.annual_change import annual_change
from registry.analysis.decompose import decompose
from registry.analysis.diff import diff
from registry.analysis.explain import Explanation, explain
from registry.analysis.gaps import gaps
from registry.analysis.scenario import Reductions, scenario
from registry.analysis.selection import checked
from registry.analysis.snapshot import Allowed, snapshot
from registry.analysis.status import Status, status
from registry.analysis.time_series import Comparison
from registry.analysis.trend import trend
from registry.domain.errors import EvsiError
from registry.indicators import catalogue
from registry.store import journal, readonly
from registry.store.database import Database
from registry.store.journal import Moment


class Questions:
    database: Database

    def status(self) -> Status:
        """What is loaded, what cannot be computed yet, and which reports were missed."""
        from evsi.unattended.schedules.missed import missed_reports

        with snapshot(self.database) as state:
            missed = tuple(missed_reports(state.connection, journal.now()))
            return replace(status(state), missed_reports=missed)

    def loads(self) -> pd.DataFrame:
        with self.database.reading() as connection:
            return journal.loads(connection)

    def settings(self, *, as_of: Moment | None = None) -> dict[str, Any]:
        with snapshot(self.database, as_of) as state:
            return state.settings.by_key()

    def indicators(self) -> pd.DataFrame:
        return catalogue.rows().frame(categorical=False)

    def sql(self, query: str) -> pd.DataFrame:
        """The rows of one read-only query."""
        names, rows = readonly.query(self.database, query)
        return pd.DataFrame(rows, columns=names, dtype=object).infer_objects()

    def series(
        self,
        code: str | Collection[str] | None = None,
        *,
        as_of: Moment | None = None,
        public: bool = False,
        **filters: Allowed,
    ) -> pd.DataFrame:
        """Rows of the `series` view. A filter is a column, with a value or several."""
        with snapshot(self.database, as_of) as state:
            chosen = checked(state, {"indicator": code, **filters})
            return state.series(public=public, rounded=True, **chosen)

    def trend(
        self,
        code: str | None = None,
        *,
        method: str = "endpoints",
        cause: Allowed = None,
        region: Allowed = None,
        sex: Allowed = None,
        subgroup: Allowed = "all",
        measure: Allowed = None,
        age: int | None = None,
        start: int | None = None,
        end: int | None = None,
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """Robine's verdict on the change between two years, by sex and measure.

        With an indicator's `code`, its annual percentage change instead.
        """
        if code is None and cause is not None:
            raise EvsiError("A trend by cause needs an indicator, such as standardised_death_rate.")
        asked = Comparison(region, sex, subgroup, measure, age, start, end, pooled, public)
        with snapshot(self.database, as_of) as state:
            if code is None:
                return trend(state, asked, method)
            return annual_change(state, code, asked, method, cause)

    def decompose(
        self,
        *,
        by: str = "age",
        region: Allowed = None,
        sex: Allowed = None,
        subgroup: Allowed = "all",
        measure: Allowed = None,
        age: int | None = None,
        start: int | None = None,
        end: int | None = None,
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """A change by `age` or `cause` (life expectancy), or by `effect` (EVSI)."""
        asked = Comparison(region, sex, subgroup, measure, age, start, end, pooled, public)
        with snapshot(self.database, as_of) as state:
            return decompose(state, by, asked)

    def gaps(
        self,
        code: str,
        *,
        between: str = "sex",
        pooled: int | None = None,
        public: bool = True,
        as_of: Moment | None = None,
        **filters: Allowed,
    ) -> pd.DataFrame:
        """Gaps between sexes, subgroups or regions, with tests."""
        with snapshot(self.database, as_of) as state:
            return gaps(state, code, between, pooled=pooled, public=public, **filters)

    def gain(
        self,
        causes: Reductions,
        *,
        region: str,
        year: int,
        year_from: int | None = None,
        as_of: Moment | None = None,
    ) -> pd.DataFrame:
        """Years gained without one cause or several, or if each fell by a mapping's share."""
        with snapshot(self.database, as_of) as state:
            return scenario(state, causes, region, year, year_from)

    def diff(
        self, start: Moment, end: Moment | None = None, *, public: bool = False, **filters: Allowed
    ) -> pd.DataFrame:
        """The figures that changed between two moments, and the load or setting behind each."""
        with snapshot(self.database, start) as before:
            return diff(before, before.at(end), public, **filters)

    def explain(self, code: str, *, as_of: Moment | None = None, **filters: Allowed) -> Explanation:
        """One figure's files, checksums, settings, method and table. Print it."""
        with snapshot(self.database, as_of) as state:
            return explain(state, code, **filters)
