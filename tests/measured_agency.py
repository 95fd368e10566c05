"""Two simulated fleets whose rows are simple enough to count by other means."""

import numpy as np
import pandas as pd

FIRST, LAST = pd.Timestamp("2022-07-01"), pd.Timestamp("2024-09-30")
SETTINGS = """
fiscal_year_start_month = 7
group_by = ["department", "Owner's \\"code\\"", "fuel_type"]
[targets]
mdbf = 100
delay_minutes = 1200
[fleets.bus]
pm_interval_distance = 6000
targets.mdbf = 1e6
[fleets.van]
pm_interval_days = 60
[[source]]
kind = "vehicles"
path = "inbox/vehicles/*.csv"
attributes = ["Owner's \\"code\\""]
"""


def simulated_logs():
    """Vehicle 1 has no usage, and some incidents name no vehicle. Nothing overlaps."""
    random = np.random.default_rng(7)
    number = np.arange(1, 13)
    vehicles = pd.DataFrame(
        {
            "vehicle_id": number,
            "fleet": np.where(number <= 8, "bus", "van"),
            "mode": np.where(number <= 8, "bus", "van"),
            "garage": np.where(number % 2, "north", "south"),
            "department": [("parks", "police", None)[n % 3] for n in number],
            'Owner\'s "code"': np.where(number > 4, "=7", "007"),
            "in_service_on": pd.to_datetime([f"{2006 + n}-03-15" for n in number]),
        }
    )
    days = pd.DataFrame({"day": pd.date_range(FIRST, LAST)})
    days = vehicles[["vehicle_id", "fleet"]].merge(days, how="cross")
    usage = days[days["vehicle_id"] != 1].rename(columns={"day": "period_start"})
    usage["distance"] = random.integers(20, 180, len(usage))
    usage["operating_hours"] = random.integers(4, 12, len(usage))

    # Each vehicle's events fall on every third day at most, so none is linked to another.
    slots = days[(days["day"] - FIRST).dt.days % 3 == days["vehicle_id"] % 3]
    kinds = ["incident", "corrective", "preventive", "overhaul", "capital", "none"]
    slots = slots.assign(
        kind=random.choice(kinds, len(slots), p=[0.25, 0.25, 0.05, 0.01, 0.02, 0.42]),
        at=slots["day"] + pd.Timedelta(hours=9),
        subsystem=random.choice(["doors", "engine"], len(slots)),
    )
    incidents = slots[slots["kind"] == "incident"].rename(columns={"at": "occurred_at"})
    incidents = incidents.assign(
        kind="roadcall",
        vehicle_id=incidents["vehicle_id"].astype("Int64").mask(incidents.index % 25 == 0),
        delay_minutes=random.integers(1, 30, len(incidents)),
        severity=random.choice(["major", "other"], len(incidents)),
    )
    orders = slots[~slots["kind"].isin(["incident", "none"])].rename(columns={"at": "opened_at"})
    hours = random.integers(2, 10, len(orders))
    orders = orders.assign(
        work_order_id=orders.index,
        closed_at=orders["opened_at"] + pd.to_timedelta(hours, "h"),
        repair_hours=hours / 2,
        total_cost=random.integers(50, 900, len(orders)),
    )
    return {
        "vehicles": vehicles,
        "usage": usage,
        "incidents": incidents.drop(columns="day"),
        "work_orders": orders.drop(columns="day"),
    }
