"""Invented registries for questions to be put to."""

from tests import made_up

BOTH = ["female", "male"]


def steady_progress(registry, years=range(2010, 2016), sexes="female", **prevalence):
    """Region A, where mortality falls by 3% a year and disability by 4%."""
    registry.load("population", made_up.population("A", years, sexes), compute=False)
    for kind, make, fall, more in (
        ("deaths", made_up.deaths, 0.97, {}),
        ("prevalence", made_up.prevalence, 0.96, prevalence),
    ):
        tables = [make("A", y, sexes, scale=fall**i, **more) for i, y in enumerate(years)]
        registry.load(kind, *tables, compute=False)
    registry.compute()
    return registry


def load_files(registry, folder, *names, complete=False):
    for name in names:
        kind = name.partition("_")[0]
        registry.load(
            kind, folder / f"{name}.csv", complete=complete and kind == "deaths", compute=False
        )
    registry.compute()
    return registry


def withheld(rows):
    return rows[rows["flags"].str.contains("confidential")]
