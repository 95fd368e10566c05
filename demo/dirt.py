"""The slips that real exports have, in small doses, so that the demo shows what becomes of them."""

import numpy as np
import pandas as pd

_LOST_MONTH = pd.Period("2021-03")


def soiled_incidents(incidents: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """A month that nobody exported, negative delays, and a mistyped vehicle number."""
    incidents = incidents[incidents["occurred_at"].dt.to_period("M") != _LOST_MONTH].copy()
    others = incidents.index[incidents["kind"] == "not_mechanical"]
    incidents.loc[random.choice(others, 5, replace=False), "delay_minutes"] = -1
    mistyped = random.choice(others)
    incidents.loc[mistyped, "vehicle_id"] = "1O17"
    incidents["fleet"] = pd.Series({mistyped: "40ft diesel"})
    return incidents


def soiled_orders(orders: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Orders closed before they opened, totals that do not add up, and placeholder dates."""
    orders = orders.copy()
    backward, mismatched, undated = random.choice(orders.index, (3, 4), replace=False)
    orders.loc[backward, "closed_at"] = orders.loc[backward, "opened_at"] - pd.Timedelta(days=30)
    orders.loc[mismatched, "total_cost"] += 250
    placeholders = orders.loc[undated].assign(
        work_order_id=lambda rows: rows["work_order_id"] + "A", opened_at=pd.Timestamp("1900-01-01")
    )
    return pd.concat([orders, placeholders]).sort_index(kind="stable")


def soiled_meters(meters: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Odometer readings with a digit too many."""
    meters = meters.copy()
    meters.loc[random.choice(meters.index, 9, replace=False), "odometer"] *= 10
    return meters
