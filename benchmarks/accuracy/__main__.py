"""How near the recommended life comes to known truths. Prints the tables of docs/accuracy.md.

Exits with 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd
from known_fleets import Case
from study import (
    HARDER_CASES,
    NO_OPTIMUM_CASES,
    SMALL_CASES,
    TARGET_CASES,
    holds_true_excess,
    holds_truth,
    money_lost,
    run_fleets,
    widths,
    years_off,
)

METHODS = ("fleetlife", "pooled, as booked", "pooled, cleaned", "Baldwin", "Brown")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", type=int, default=5, help="fleets per 500-vehicle case")
    parser.add_argument("--small", type=int, default=40, help="fleets per 45-vehicle case")
    parser.add_argument("--seed", type=int, default=20_000, help="the first seed")
    options = parser.parse_args()

    noise_levels = [replace(case, mean_order=cost) for cost in (1000, 4000) for case in SMALL_CASES]
    large = run([*TARGET_CASES, *HARDER_CASES], options.large, options.seed)
    show("Mean years off, and money lost per vehicle and year", map(error_row, large))
    small = run(noise_levels, options.small, options.seed + 1000)
    everything = pd.concat(small)
    rows = [*map(interval_row, small), interval_row(everything) | {"Case": "All", "Mean order": ""}]
    show("90% intervals, 45 vehicles and 6 years", rows)
    level = run(NO_OPTIMUM_CASES, options.small // 2, options.seed + 2000)
    show("Fleets with no true optimum", map(no_optimum_row, level))

    targets = pd.concat(large[: len(TARGET_CASES)])
    checks = {
        "500 vehicles: every life within a year": years_off(targets, "fleetlife").max() <= 1,
        "45 vehicles: 80% of intervals hold the truth": holds_truth(everything).mean() >= 0.8,
        "45 vehicles: 80% hold the plan's cost": holds_true_excess(everything).mean() >= 0.8,
        "45 vehicles: median width of 7 years or less": widths(everything).median() <= 7,
        "300 vehicles, flat or falling: no optimum": pd.concat(level[:2])["fleetlife"].isna().all(),
    }
    for target, is_met in checks.items():
        print("met:   " if is_met else "MISSED:", target)
    return 0 if all(checks.values()) else 1


def run(cases: Sequence[Case], repeats: int, first_seed: int) -> list[pd.DataFrame]:
    """The results of each case. Every fleet has a seed of its own."""
    fleets = dict(enumerate([case for case in cases for _ in range(repeats)], first_seed))
    print(f"Running {len(fleets)} simulated fleets...", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        results = run_fleets(Path(folder), fleets)
    return [results[results["case"] == case] for case in cases]


def error_row(results: pd.DataFrame) -> dict[str, object]:
    case = results["case"].iloc[0]
    errors = {
        name: f"{years_off(results, name).mean():.1f} / {money_lost(results, name).mean():,.0f}"
        for name in METHODS
    }
    within = f"{(years_off(results, 'fleetlife') <= 1).sum()} of {len(results)}"
    return {"Case": case.name, "True life": case.true_life(), "Within a year": within, **errors}


def interval_row(results: pd.DataFrame) -> dict[str, object]:
    case = results["case"].iloc[0]
    return {
        "Case": case.name,
        "Mean order": f"{case.mean_order:,}",
        "Fleets": len(results),
        "Holds the truth": f"{holds_truth(results).mean():.0%}",
        "Median width": f"{widths(results).median():g}",
        "Median years off": f"{years_off(results, 'fleetlife').median():g}",
        "Holds the plan's cost": f"{holds_true_excess(results).mean():.0%}",
    }


def no_optimum_row(results: pd.DataFrame) -> dict[str, object]:
    counts = results["status"].value_counts()
    statuses = {f"`{name}`": counts.get(name, 0) for name in ("no_optimum", "uncertain", "ok")}
    return {"Case": results["case"].iloc[0].name, **statuses}


def show(title: str, rows) -> None:
    rows = list(rows)
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    table = "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
    print(f"{title}\n\n{table}\n", flush=True)


if __name__ == "__main__":
    sys.exit(main())
