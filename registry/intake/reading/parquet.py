"""Parquet files.

They are read with DuckDB: once pyarrow is installed, pandas keeps all its text in it, and an extra
must not change how the rest of the registry behaves.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd

from registry.intake.reading.content import Content
from registry.intake.reading.limits import check_size, refusal
from registry.intake.reading.stream import BATCH_ROWS, Stream, typed_batches

SIGNATURE = b"PAR1"
_VECTOR = 2048  # rows, DuckDB's unit
_SETTINGS: dict[str, Any] = {"threads": 1, "memory_limit": "1GB", "temp_directory": ""}
_OFFLINE = {"autoinstall_known_extensions": False, "autoload_known_extensions": False}
_TABLE = "read_parquet(?, hive_partitioning = false)"


def stream(content: Content) -> Stream:
    with _opened(content) as (database, path):
        sizes = "SELECT sum(num_rows) FROM parquet_file_metadata(?)"
        (rows,) = database.execute(sizes, [path]).fetchone()
        check_size(content.file, rows)
        columns = database.execute(f"DESCRIBE SELECT * FROM {_TABLE}", [path]).fetchall()

    def frames(positions: Sequence[int]) -> Iterator[pd.DataFrame]:
        selected = ", ".join(_selected(i + 1, columns[i][1]) for i in positions)
        with _opened(content) as (database, path):
            database.execute(f"SELECT {selected} FROM {_TABLE}", [path])
            while len(frame := database.fetch_df_chunk(BATCH_ROWS // _VECTOR)):
                yield frame

    return Stream(
        "",
        [column[0] for column in columns],
        lambda positions: typed_batches(content.file, positions, frames(positions)),
        rows,
    )


def _selected(number: int, kind: str) -> str:
    if kind == "FLOAT":  # or 0.1 would become 0.10000000149
        return f"#{number}::VARCHAR::DOUBLE"
    if kind.endswith(("]", ")")) and not kind.startswith("DECIMAL"):  # lists and structures
        return f"#{number}::VARCHAR"
    return "NULL" if kind.startswith(("BLOB", "GEOMETRY")) else f"#{number}"


@contextmanager
def _opened(content: Content) -> Iterator[tuple[Any, str]]:
    try:
        import duckdb
    except ImportError:
        remedy = "Install evsi-registry[parquet]"
        raise refusal(content.file, "Parquet files need an extra", remedy) from None
    try:
        with content.on_disk() as path, duckdb.connect(config=_SETTINGS | _OFFLINE) as database:
            database.execute("SET enable_progress_bar = false")
            yield database, str(path)
    except (duckdb.Error, UnicodeError):  # whose messages may quote the data
        problem = "it is a Parquet file that cannot be read"
        raise refusal(content.file, problem, "Download or export it again") from None
