"""Three loads of five rows each, in one process: what every test and every click pays for."""

import argparse
import gc
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

AGES = ("65-69", "70-74", "75-79", "80-84", "85+")
INVENTED = {
    "population": ("population", (12_000, 10_500, 8_800, 6_700, 5_200)),
    "deaths": ("deaths", (96, 130, 184, 270, 700)),
    "prevalence": ("measure,n,prevalence", [f"gali,400,0.{share}" for share in range(2, 7)]),
}
REPEATS, ROUNDS = 7, 3


def three_loads(folder: Path) -> float:
    """The least processor time of several tries, with the product of the working directory."""
    sys.path.insert(0, "")
    import evsi

    gc.set_threshold(50_000, 20, 100)  # as the command line does
    for kind, (header, values) in INVENTED.items():
        rows = (f"A,2023,female,{age},{value}" for age, value in zip(AGES, values, strict=True))
        (folder / f"{kind}.csv").write_text("\n".join([f"region,year,sex,age,{header}", *rows]))
    with evsi.open(folder / "empty.db", create=True) as registry:
        empty = str(registry.database.path)
    times = []
    for number in range(REPEATS):
        with evsi.open(shutil.copy(empty, folder / f"{number}.db")) as registry:
            start = time.process_time()
            for kind in INVENTED:
                registry.load(kind, folder / f"{kind}.csv")
            times.append(time.process_time() - start)
    return min(times)


def in_checkout(checkout: Path) -> float:
    command = [sys.executable, "-P", __file__, "--here"]
    return float(subprocess.run(command, cwd=checkout, check=True, capture_output=True).stdout)


def main(beside: Path | None, here: bool) -> None:
    if here:
        with tempfile.TemporaryDirectory() as folder:
            print(three_loads(Path(folder)))
        return
    from benchmarks.measuring import show_median

    checkouts = [Path(__file__).parents[1], *([beside] if beside else [])]
    rounds = [[*map(in_checkout, checkouts)] for _ in range(ROUNDS)]
    show_median("Three loads of five rows", [times[0] for times in rounds], "s")
    if beside:
        show_median("  against the other checkout", [a / b for a, b in rounds], "times", 0.5)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="to compare with")
    parser.add_argument("--here", action="store_true", help=argparse.SUPPRESS)
    main(**vars(parser.parse_args()))
