"""Whole processes: a query and a series, against importing SQLAlchemy."""

import tempfile
from pathlib import Path

import evsi
from benchmarks.measuring import show, whole_process
from tests import made_up


def in_turns(*arguments: str) -> tuple[float, float]:
    """Its best time and the baseline's, run back to back, since the machine's speed drifts."""
    runs = [(whole_process(*arguments), whole_process("-c", "import sqlalchemy")) for _ in range(9)]
    return min(ours.seconds for ours, _ in runs), min(theirs.seconds for _, theirs in runs)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        database = str(Path(folder, "evsi.db"))
        with evsi.open(database, create=True) as registry:
            registry.load("population", made_up.population())
            registry.load("deaths", made_up.deaths())
        for most, *command in (
            (2, "sql", "SELECT * FROM series"),
            (3.5, "series", "life_expectancy"),
        ):
            found, baseline = in_turns("-m", "evsi", "--db", database, *map(str, command))
            show(f"evsi {command[0]} ({found:.2f} s)", found / baseline, "times", most=float(most))


if __name__ == "__main__":
    main()
