"""Other databases: a query on a server, or the tables of an SQLite file. Nothing is written."""

import re
import sqlite3
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

import pandas as pd
import sqlalchemy as sa

from registry.intake.mapping import Mapping
from registry.intake.reading import limits
from registry.intake.reading.content import Content
from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.sheet import chosen_names
from registry.intake.reading.sources import Database
from registry.intake.reading.stream import Stream, typed_batches

SQLITE = b"SQLite format 3\0"
_READS = re.compile(r"(?:\s|\(|--[^\n]*+|/\*.*?\*/)*+(select|with|values|table)\b", re.I | re.S)
_READ_ONLY = dict.fromkeys(
    ["postgresql", "mysql", "mariadb", "oracle"], "SET TRANSACTION READ ONLY"
)
_BATCH_CELLS = 500_000

Connect = Callable[[], AbstractContextManager[sa.Connection]]


def server_stream(database: Database, mapping: Mapping) -> Stream:
    name, url = str(database), database.url
    if mapping.query is None:
        raise refusal(name, "it is a database", 'Say what to read, with --query "SELECT ..."')
    if url.get_backend_name() == "sqlite":
        return _stream(name, "", partial(_sqlite, name, Path(url.database or "")), mapping.query)
    if "@" in f"{url.host}{url.database}":  # the driver would print the password's end as the host
        raise refusal(name, "its password has an @", "Write that as %40")
    return _stream(name, "", partial(_server, database, mapping.records), mapping.query)


def file_streams(content: Content, mapping: Mapping) -> list[Stream]:
    file = content.file

    @contextmanager
    def connect() -> Iterator[sa.Connection]:
        # In place if it can be, beside any journal.
        located = nullcontext(content.path) if content.path else content.on_disk()
        with located as path, _sqlite(file, path) as connection:
            yield connection

    if mapping.query:
        return [_stream(file, "", connect, mapping.query)]
    with connect() as connection:
        catalogue, quote = sa.inspect(connection), connection.dialect.identifier_preparer.quote
        views = catalogue.get_view_names() if mapping.sheets else []
        names = chosen_names(file, catalogue.get_table_names() + views, mapping.sheets)
        for name in names:
            most = f"SELECT count(*) FROM (SELECT 1 FROM {quote(name)} LIMIT {limits.MAX_ROWS + 1})"
            check_size(file, connection.exec_driver_sql(most).scalar_one())
    return [_stream(file, name, connect, f"SELECT * FROM {quote(name)}") for name in names]


def _stream(file: str, name: str, connect: Connect, query: str) -> Stream:
    if not _READS.match(query):
        raise refusal(file, "the query is not a SELECT", "Give one statement, which only reads")

    def run() -> Generator[Sequence[Any], None, None]:
        """The header, then the rows in batches."""
        with connect() as connection:
            options = {"stream_results": True, "no_parameters": True}  # a % or a : is only text
            result = connection.exec_driver_sql(query, execution_options=options)
            yield (header := list(result.keys()))
            yield from result.partitions(_BATCH_CELLS // max(len(header), 10))

    first = run()
    header = list(next(first))
    runs = chain([first], iter(lambda: islice(run(), 1, None), None))  # a slow query is run once

    def batches(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        frames = (pd.DataFrame(list(map(tuple, rows)), dtype=object) for rows in next(runs))
        return typed_batches(file, positions, (frame[list(positions)] for frame in frames))

    return Stream(name, header, batches, close=first.close)


@contextmanager
def _sqlite(file: str, path: Path) -> Iterator[sa.Connection]:
    opened = partial(sqlite3.connect, f"{path.absolute().as_uri()}?mode=ro", uri=True)
    try:
        with sa.create_engine("sqlite://", creator=opened, poolclass=sa.NullPool).connect() as each:
            yield each
    except (sa.exc.SQLAlchemyError, UnicodeError) as error:
        said = str(getattr(error, "orig", error)).partition(" with text")[0].rstrip(".")
        raise refusal(file, f"the database answers: {said}", "Check the file and query") from None


@contextmanager
def _server(database: Database, private: bool) -> Iterator[sa.Connection]:
    name, url = str(database), database.url
    try:
        engine = sa.create_engine(url, poolclass=sa.NullPool)
    except (ImportError, sa.exc.ArgumentError) as error:
        if url.get_backend_name() not in sa.dialects.__all__ and not isinstance(error, ImportError):
            remedy = "Download a file first; for a database, start with postgresql://, mysql://..."
            raise refusal(name, "it is not the URL of a known kind of database", remedy) from None
        remedy = "Install evsi-registry[postgres] for PostgreSQL, or the driver that the URL names"
        problem = f"its driver is missing ({database.without_secrets(str(error))})"
        raise refusal(name, problem, remedy) from None
    try:
        with engine.connect() as connection:  # which never commits
            if statement := _READ_ONLY.get(url.get_backend_name()):
                connection.exec_driver_sql(statement)
            yield connection
    except (sa.exc.SQLAlchemyError, TypeError, ValueError) as error:
        said = str(getattr(error, "orig", error)).strip().partition("\n")[0].rstrip(".")
        if private and isinstance(error, sa.exc.DataError):  # it quotes the value
            said = "a value does not suit the query"
        problem = f"the database answers: {database.without_secrets(said)}"
        raise refusal(name, problem, "Check the URL and the query") from None
