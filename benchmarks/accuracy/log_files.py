"""Write simulated histories as a project folder of CSV files, at each month's prices."""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
from known_fleets import History
from totals import roster


def logs_of(fleet: str, history: History, prices: pd.Series) -> dict[str, pd.DataFrame]:
    """The roster, monthly mileage and work orders."""
    vehicles, months, orders = roster(history), history.months, history.orders
    ids = np.array([f"{fleet}-{number:04}" for number in vehicles["vehicle_key"]])
    vehicle, month = np.nonzero(history.in_service)
    minutes = np.random.default_rng(0).integers(0, 28 * 24 * 60, len(orders))
    booked = orders["cost"].to_numpy() * prices.to_numpy()[orders["month"]]
    columns = {
        "vehicles": {
            "vehicle_id": ids,
            "fleet": fleet,
            "in_service_on": vehicles["in_service_on"],
            "retired_on": vehicles["last_day"].where(vehicles["is_retired"]),
        },
        "usage": {
            "vehicle_id": ids[vehicle],
            "period_start": months[month],
            "period_end": (months + pd.offsets.MonthEnd())[month],
            "distance": history.miles[history.in_service],
        },
        "work_orders": {
            "vehicle_id": ids[orders["vehicle"]],
            "opened_at": months[orders["month"]] + pd.to_timedelta(minutes, unit="min"),
            "kind": orders["kind"].to_numpy(),
            "total_cost": booked.round(2),
        },
    }
    return {kind: pd.DataFrame(values) for kind, values in columns.items()}


def write_log(path: Path, rows: pd.DataFrame) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    days = [name for name in rows.select_dtypes("datetime") if name != "opened_at"]
    columns = [f"{name}::date as {name}" if name in days else name for name in rows]
    duckdb.from_df(rows).select(", ".join(columns)).write_csv(str(path))
