"""A simulated shop whose exports hold only the last so many days."""

import numpy as np
import pandas as pd

FIRST_DAY = pd.Timestamp("2023-01-01")
BUSES = 12


def nightly_exports(window_days, nights, seed=1):
    """Yields each night's export of each log, and the whole logs as they then stand.

    Orders have ids and some have two lines; they close days later, or are cancelled. Road calls
    have no ids or times, so some are equal, and each one's delay is entered a day late.
    """
    random, days = np.random.default_rng(seed), window_days + nights
    opened = FIRST_DAY + pd.to_timedelta(np.sort(random.integers(0, days * 1440, days * 4)), "min")
    orders = pd.DataFrame({"work_order_id": [f"W{number}" for number in range(len(opened))]})
    orders["vehicle_id"], orders["fleet"] = random.integers(1, BUSES + 1, len(opened)), "buses"
    orders["opened_at"] = opened
    orders["closed_at"] = opened + pd.to_timedelta(random.integers(60, 5000, len(opened)), "min")
    orders["status"] = random.choice(["closed", "cancelled"], len(opened), p=[0.9, 0.1])
    orders = pd.concat([orders, orders.sample(frac=0.3, random_state=seed)]).sort_index()
    orders["parts_cost"] = random.integers(100, 90_000, len(orders)) / 100
    called = FIRST_DAY + pd.to_timedelta(np.sort(random.integers(0, days * 1440, days * 6)), "min")
    calls = pd.DataFrame({"vehicle_id": random.integers(1, BUSES + 1, len(called))})
    calls["fleet"], calls["occurred_at"] = "buses", called.normalize()
    calls["delay_minutes"] = random.choice([5, 20], len(called))

    for night in range(nights):
        now = FIRST_DAY + pd.Timedelta(days=window_days + night, hours=14)
        start = now - pd.Timedelta(days=window_days) if night else FIRST_DAY
        known = orders[orders["opened_at"] < now].copy()
        is_open = known["closed_at"] > now
        known.loc[is_open, ["closed_at", "status", "parts_cost"]] = [pd.NaT, "open", np.nan]
        logged = calls.assign(
            delay_minutes=calls["delay_minutes"].where(called < now - pd.Timedelta(days=1))
        )
        whole = {"work_orders": known, "incidents": logged[called < now]}
        recent = {
            "work_orders": known[known["opened_at"] >= start],
            "incidents": logged[(called >= start) & (called < now)],
        }
        yield recent, whole


def records(table):
    """A table's rows in one order, less the columns that say where each was read."""
    table = table.drop(columns=[name for name in table if name.startswith("source_")])
    return table.sort_values(list(table.columns), ignore_index=True)
