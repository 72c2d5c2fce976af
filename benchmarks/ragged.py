"""Judging the figures that invented ragged data give, against the oracle of `tests/ragged`.

python -m benchmarks.ragged run before.csv.gz --seeds 300 --product OTHER_CHECKOUT
python -m benchmarks.ragged run after.csv.gz --seeds 300
python -m benchmarks.ragged compare before.csv.gz after.csv.gz
python -m benchmarks.ragged show 17
"""

import argparse
import gc
import importlib
import shutil
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from tests.ragged.handover import invent_handover
from tests.ragged.judging import VERDICTS, judge
from tests.ragged.loading import load_at_once
from tests.ragged.oracle import Figure

KEY = ["seed", *Figure._fields]


def run(seeds: range, product: Path | None) -> pd.DataFrame:
    """The verdicts on all the seeds. A seed with a refused file has only absent figures."""
    if product:
        sys.path.insert(0, str(product.resolve()))
    evsi = importlib.import_module("evsi")
    print(f"Judging {Path(evsi.__path__[0]).parent}")
    gc.set_threshold(50_000, 20, 100)  # pandas makes many short-lived objects
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder, "empty.db")
        with evsi.open(empty, create=True) as registry:
            nothing = registry.series()
        for seed in seeds:
            handover = invent_handover(seed)
            with evsi.open(shutil.copy(empty, Path(folder, f"{seed}.db"))) as registry:
                try:
                    load_at_once(registry, handover)
                    series = registry.series()
                except evsi.EvsiError as refusal:
                    print(f"Seed {seed} was refused: {refusal}", flush=True)
                    series = nothing
            Path(folder, f"{seed}.db").unlink()
            verdicts.append(judge(handover, series))
    return pd.concat(verdicts, ignore_index=True)


def summarise(verdicts: pd.DataFrame) -> None:
    for verdict in VERDICTS:
        seeds = verdicts.seed[verdicts.verdict == verdict]
        print(f"{verdict:8}{len(seeds):>10,} figures in {seeds.nunique()} seeds")
    wrong = verdicts[verdicts.verdict == "wrong"]
    if len(wrong):
        print("Wrong, by seed:", wrong.groupby("seed").size().to_dict())


def compare(before: pd.DataFrame, after: pd.DataFrame) -> None:
    """Prints what became of the figures that were right, in the seeds that both runs have."""
    right = before[(before.verdict == "right") & before.seed.isin(after.seed.unique())]
    now = right[KEY].merge(after, on=KEY, how="left").fillna({"verdict": "absent"})
    lost = now[now.verdict != "right"]
    print(f"Of {len(now):,} right figures, {1 - len(lost) / len(now):.2%} are still right.")
    for column in ("verdict", "indicator", "seed"):
        print(f"The others, by {column}:", lost[column].value_counts().head(15).to_dict())


def read(file: Path) -> pd.DataFrame:
    return pd.read_csv(file, dtype={"cause": str, "flags": str}).fillna({"cause": "", "flags": ""})


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    running = commands.add_parser("run", help="write a verdict on each figure")
    running.add_argument("out", type=Path)
    running.add_argument("--seeds", type=int, default=300, help="how many")
    running.add_argument("--first", type=int, default=0, help="the first seed")
    running.add_argument("--product", type=Path, help="another checkout, to judge instead")
    comparing = commands.add_parser("compare", help="say how many right figures remain")
    comparing.add_argument("before", type=Path)
    comparing.add_argument("after", type=Path)
    commands.add_parser("show", help="list the files of a seed").add_argument("seed", type=int)
    options = parser.parse_args()

    if options.command == "run":
        verdicts = run(range(options.first, options.first + options.seeds), options.product)
        verdicts.to_csv(options.out, index=False)
        summarise(verdicts)
        print(f"{time.process_time() / options.seeds:.1f} seconds of processor time a seed")
    elif options.command == "compare":
        compare(read(options.before), read(options.after))
    else:
        print(invent_handover(options.seed))


if __name__ == "__main__":
    main()
