"""Time fleetlife against what an analyst would write instead, on simulated logs.

    python benchmarks/speed [--rows 1000000 10000000]

Every figure is a whole process, imports included. Compare them only within one run.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_gigabytes: float


def measure(*arguments: object) -> Cost:
    started = time.perf_counter()
    command = [sys.executable, "-P", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9)


def compare(rows: int, root: Path) -> dict[str, Cost]:
    run = ("-m", "fleetlife.pipelines", "run", root)
    measure(HERE / "logs.py", root, rows)
    costs = {
        "DuckDB, CSV to Parquet": measure(HERE / "floor.py", root),
        "plain script": measure(HERE / "plain.py", root),
        "first run": measure(*run),
    }
    for night, file in (("a night", "tonight.csv"), ("a month's first night", "next_month.csv")):
        (root / file).rename(root / "inbox" / "work_orders" / file)
        costs[night] = measure(*run)
    return costs | {"DuckDB, rewriting the warehouse": measure(HERE / "rewrite.py", root)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[1_000_000, 10_000_000])
    print("| Rows | What | Seconds | Of the plain script | Peak memory, GB |")
    print("| --- | --- | --- | --- | --- |")
    for rows in parser.parse_args().rows:
        with tempfile.TemporaryDirectory() as folder:
            costs = compare(rows, Path(folder))
        for name, cost in costs.items():
            share = cost.seconds / costs["plain script"].seconds
            cells = (
                f"{rows:,} | {name} | {cost.seconds:.1f} | {share:.2f} | {cost.peak_gigabytes:.2f}"
            )
            print(f"| {cells} |", flush=True)


if __name__ == "__main__":
    main()
