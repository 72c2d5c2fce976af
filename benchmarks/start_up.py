"""Whole processes: a query and a series, against importing SQLAlchemy."""

import tempfile
from pathlib import Path

import evsi
from benchmarks.measuring import show, whole_process
from tests import made_up


def seconds(*arguments: str) -> float:
    return min(whole_process(*arguments).seconds for _ in range(7))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        database = str(Path(folder, "evsi.db"))
        with evsi.open(database, create=True) as registry:
            registry.load("population", made_up.population())
            registry.load("deaths", made_up.deaths())
        baseline = seconds("-c", "import sqlalchemy")
        show("Importing SQLAlchemy", baseline, "s")
        for most, *command in (
            (2, "sql", "SELECT * FROM series"),
            (3.5, "series", "life_expectancy"),
        ):
            found = seconds("-m", "evsi", "--db", database, *map(str, command))
            show(f"evsi {command[0]} ({found:.2f} s)", found / baseline, "times", most=float(most))


if __name__ == "__main__":
    main()
