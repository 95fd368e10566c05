"""Write simulated fleets as log files, run them through fleetlife, and score each method."""

from collections.abc import Mapping
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from known_fleets import (
    PRICE,
    RATE,
    STANDARD_MILES,
    Case,
    bathtub,
    exponential,
    falling,
    flat,
    late_wear,
    parabola,
    price_index,
    simulate,
    slowing,
)

from fleetlife.assets.building import build_tables
from fleetlife.models.annuity import LONGEST_LIFE, economic_life
from fleetlife.schemas.tables import all_tables
from fleetlife.storage.project import Project
from fleetlife.storage.store import Store

PLANNED_LIFE = 18
BIASES = {
    "retirement": "underlying cost",
    "inflation": True,
    "falling_use": True,
    "accidents": True,
}
ALL_TOGETHER = Case("All together", parabola, **BIASES)
# Logs begin mid-life in every case.
TARGET_CASES = (
    Case("Late entry"),
    Case("Costly vehicles retired early", retirement="underlying cost"),
    Case("Uneven inflation", inflation=True),
    Case("Falling use", falling_use=True),
    Case("Accidents among the young", accidents=True),
    Case("Curved growth", parabola),
    ALL_TOGETHER,
)
HARDER_CASES = (
    Case("All, exponential growth", exponential, **BIASES),
    Case("All, slowing growth", slowing, **BIASES),
    Case("All, flat and then rising", late_wear, **BIASES),
    Case("All, costly first years", bathtub, **BIASES),
    Case("All, two overhauls", overhaul_ages=(7, 14), **BIASES),
    Case("Retired after a costly year", retirement="costly year"),
    Case("None seen under 6 years old", entry_ages=(6, 18)),
    Case("None seen over 8 years old", entry_ages=(-2, 0)),
    Case("Index misses 1% a year", drift=0.01),
)
SMALL = {"vehicles": 45, "years": 6, "entry_ages": (-4, 16)}
SMALL_CASES = (
    Case("Line, no bias", **SMALL),
    Case("Line, all biases", **SMALL, **BIASES),
    Case("Parabola, all biases", parabola, **SMALL, **BIASES),
    Case("Slowing growth, all biases", slowing, **SMALL, **BIASES),
)
NO_OPTIMUM_CASES = (
    Case("Flat, 300 vehicles", flat, vehicles=300),
    Case("Falling, 300 vehicles", falling, vehicles=300),
    Case("Flat, 45 vehicles", flat, **SMALL),
)


def run_fleets(folder: Path, fleets: Mapping[int, Case]) -> pd.DataFrame:
    """A row per seed and case, with each method's life. NaN stands for no optimum.

    Fleets share a project where they share a price index.
    """
    projects: dict[tuple[int, bool], dict[int, Case]] = {}
    for seed, case in fleets.items():
        projects.setdefault((case.years, case.inflation), {})[seed] = case
    results = [
        _run_project(folder / str(number), cases) for number, cases in enumerate(projects.values())
    ]
    return pd.concat(results, ignore_index=True)


def write_project(folder: Path, fleets: Mapping[int, Case]) -> dict[int, pd.DataFrame]:
    """Returns each fleet's yearly cost by age as a spreadsheet would have it."""
    as_booked, settings = {}, [f"simulated = true\n[economics]\ndiscount_rate = {RATE}"]
    for seed, case in fleets.items():
        logs = simulate(case, f"F{seed}", seed)
        for kind, rows in logs.items():
            _write_log(folder / "inbox" / kind / f"{seed}.csv", rows)
        as_booked[seed] = _booked_by_age(logs)
        settings.append(
            f"[fleets.F{seed}]\npurchase_price = {PRICE}\nannual_distance = {STANDARD_MILES}"
            f"\nplanned_life_years = {PLANNED_LIFE}"
        )
    index = price_index(case).rename_axis("month").reset_index(name="index_value")
    _write_log(folder / "inbox" / "price_index" / "index.csv", index)
    (folder / "fleetlife.toml").write_text("\n".join(settings), encoding="utf-8")
    return as_booked


def _write_log(path: Path, rows: pd.DataFrame) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    days = [name for name in rows.select_dtypes("datetime") if name != "opened_at"]
    columns = [f"{name}::date as {name}" if name in days else name for name in rows]
    duckdb.from_df(rows).select(", ".join(columns)).write_csv(str(path))


def _run_project(folder: Path, fleets: Mapping[int, Case]) -> pd.DataFrame:
    as_booked = write_project(folder, fleets)
    store = Store(Project(folder))
    build_tables(store, ["life_summary"])
    with store.open(["costs_by_age", "life_summary"]) as session:
        summary = session.frame(all_tables()["life_summary"]).set_index("fleet")
        by_age = session.frame(all_tables()["costs_by_age"]).set_index("fleet")
    lives = pd.read_parquet(store.root / "parts" / "economic_life" / "replacement_age.parquet")
    lives = lives.set_index(["fleet", "method"])
    rows = []
    for seed, case in fleets.items():
        life = lives.loc[f"F{seed}"]
        rows.append(
            {
                "case": case,
                "truth": case.true_life(),
                **life.loc["annuity", ["life_low", "life_high", "status"]],
                **summary.loc[f"F{seed}", ["excess_per_vehicle_low", "excess_per_vehicle_high"]],
                "fleetlife": life.loc["annuity", "life_years"],
                "pooled, as booked": _pooled_life(as_booked[seed]),
                "pooled, cleaned": _pooled_life(by_age.loc[f"F{seed}"]),
                "Baldwin": life.loc["baldwin", "life_years"],
                "Brown": life.loc["brown", "life_years"],
            }
        )
    return pd.DataFrame(rows)


def _booked_by_age(logs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Every order at its booked cost, per vehicle-year, whatever the mileage."""
    bought = logs["vehicles"].set_index("vehicle_id")["in_service_on"]

    def age_year(rows: pd.DataFrame, day: str) -> pd.Series:
        start = rows["vehicle_id"].map(bought).dt
        return (12 * (rows[day].dt.year - start.year) + rows[day].dt.month - start.month) // 12 + 1

    years = age_year(logs["usage"], "period_start").value_counts() / 12
    orders = logs["work_orders"]
    cost = orders["total_cost"].groupby(age_year(orders, "opened_at")).sum()
    by_age = pd.DataFrame({"vehicle_years": years, "observed_cost": cost / years}).fillna(0)
    return by_age.reset_index(names="age_year")


def _pooled_life(by_age: pd.DataFrame) -> float:
    """The annuity on a parabola through the averages by age, which goes on along their line."""
    age, cost = by_age["age_year"], by_age["observed_cost"]
    weight = np.sqrt(by_age["vehicle_years"])
    ages = np.arange(1, LONGEST_LIFE + 1)
    inside = np.clip(ages, age.min(), age.max())
    upkeep = np.polyval(np.polyfit(age, cost, 2, w=weight), inside)
    upkeep += np.polyfit(age, cost, 1, w=weight)[0] * (ages - inside)
    life = economic_life(PRICE, upkeep, RATE)
    return life.years if life else np.nan


def years_off(results: pd.DataFrame, method: str) -> pd.Series:
    """No optimum counts as the longest life."""
    return (results[method].fillna(LONGEST_LIFE) - results["truth"]).abs()


def money_lost(results: pd.DataFrame, method: str) -> pd.Series:
    """The true yearly cost per vehicle of acting on the method's life, over the least possible."""
    lives = results[method].fillna(LONGEST_LIFE).round()
    costs = [case.true_annual_costs() for case in results["case"]]
    lost = [cost[life] - min(cost.values()) for cost, life in zip(costs, lives, strict=True)]
    return pd.Series(lost, results.index)


def holds_truth(results: pd.DataFrame) -> pd.Series:
    """A fleet with no life is a miss. An interval with no upper end is infinitely wide."""
    high = results["life_high"].fillna(np.inf)
    return (results["life_low"] <= results["truth"]) & (results["truth"] <= high)


def holds_true_excess(results: pd.DataFrame) -> pd.Series:
    """The truth is what the planned life costs over the recommended one. No life is a miss."""
    costs = [case.true_annual_costs() for case in results["case"]]
    lives = zip(costs, results["fleetlife"], strict=True)
    truth = pd.Series([cost[PLANNED_LIFE] - cost.get(life, np.nan) for cost, life in lives])
    ends = (results[f"excess_per_vehicle_{end}"] for end in ("low", "high"))
    return truth.set_axis(results.index).between(*ends)


def widths(results: pd.DataFrame) -> pd.Series:
    return (results["life_high"] - results["life_low"]).fillna(np.inf)
