"""Parquet files.

They are read with DuckDB: once pyarrow is installed, pandas keeps all its text in it, and an extra
must not change how the rest of the registry behaves.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from zoneinfo import available_timezones

import pandas as pd

from registry.domain.errors import listed
from registry.intake.reading.content import Content
from registry.intake.reading.limits import check_size, optional_library, refusal
from registry.intake.reading.stream import BATCH_ROWS, Stream, typed_batches

SIGNATURE = b"PAR1"
_VECTOR = 2048  # rows, DuckDB's unit
_SETTINGS: dict[str, Any] = {"threads": 1, "memory_limit": "1GB", "temp_directory": ""}
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
_ZONED = "TIMESTAMP WITH TIME ZONE"
_TABLE = "read_parquet(?, hive_partitioning = false)"


def stream(content: Content, notes: list[str]) -> Stream:
    with _opened(content) as (database, path):
        sizes = "SELECT sum(num_rows) FROM parquet_file_metadata(?)"
        (rows,) = database.execute(sizes, [path]).fetchone()
        check_size(content.file, rows)
        columns = database.execute(f"DESCRIBE SELECT * FROM {_TABLE}", [path]).fetchall()
        zone = _time_zone(database, path)
    if zoned := [name for name, kind, *_ in columns if kind == _ZONED]:
        notes.append(f"Read {listed(zoned)} in the time zone {zone}.")

    def frames(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        selected = ", ".join(_selected(i + 1, columns[i][1]) for i in positions)
        with _opened(content) as (database, path):
            database.execute("SET TimeZone = ?", [zone])
            database.execute(f"SELECT {selected} FROM {_TABLE}", [path])
            while len(frame := database.fetch_df_chunk(BATCH_ROWS // _VECTOR)):
                yield frame

    return Stream(
        "",
        [column[0] for column in columns],
        lambda positions: typed_batches(content.file, positions, frames(positions)),
        rows,
    )


def _time_zone(database: Any, path: str) -> str:
    """Parquet keeps times in UTC. pandas and R add their zone, as a text in Arrow's schema."""
    query = "SELECT from_base64(decode(value)) FROM parquet_kv_metadata(?) WHERE key = ?"
    (schema,) = database.execute(query, [path, b"ARROW:schema"]).fetchone() or [b""]
    named = set(re.findall(r"\0([A-Z][\w/+-]+)(?=\0)", schema.decode("latin-1")))
    zones = [name for name in named & available_timezones() if "/" in name]
    return zones[0] if len(zones) == 1 else "UTC"


def _selected(number: int, kind: str) -> str:
    if kind == _ZONED:
        return f"#{number}::TIMESTAMP"
    if kind == "FLOAT":  # or 0.1 would become 0.10000000149
        return f"#{number}::VARCHAR::DOUBLE"
    if kind.endswith(("]", ")")) and not kind.startswith("DECIMAL"):  # lists and structures
        return f"#{number}::VARCHAR"
    return "NULL" if kind.startswith(("BLOB", "GEOMETRY")) else f"#{number}"


@contextmanager
def _opened(content: Content) -> Iterator[tuple[Any, str]]:
    duckdb = optional_library(content.file, "duckdb", "Parquet files", "parquet")
    try:
        with content.on_disk() as path, duckdb.connect(config=_SETTINGS | _OFFLINE) as database:
            database.execute("SET enable_progress_bar = false")
            yield database, str(path)
    except (duckdb.Error, UnicodeError):  # whose messages may quote the data
        problem = "it is a Parquet file that cannot be read"
        raise refusal(content.file, problem, "Download or export it again") from None
