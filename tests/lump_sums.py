"""A simulated fleet whose repair costs are known, booked as one sum per vehicle and period."""

import random
from functools import cache

import pandas as pd
from aging import rising

VEHICLES = 30
MILES = 36_000


def priced(*fleets):
    prices = "".join(f"[fleets.{name}]\npurchase_price = 500000\n" for name in fleets)
    return f"[economics]\ninflation_rate = 0\n{prices}"


def bought(number):
    """Two vehicles of each age from 0 to 14 at the start of 2020."""
    return 2020 - number % 15


def true_cost(number, months):
    ages = (month.year - bought(number) + (month.month - 0.5) / 12 for month in months)
    return sum(rising(age) / 12 for age in ages)


@cache
def true_yearly_cost(year):
    months = pd.period_range(f"{year}-01", periods=12, freq="M")
    return sum(true_cost(number, months) for number in range(VEHICLES))


def lump_logs(fleet, months, day, first="2020-01", last="2024-12"):
    """Each sum is dated `day` days into its period. A function gets a generator and the start."""
    draw, calendar = random.Random(1), pd.period_range(first, last, freq="M")
    starts = list(calendar.start_time.date)
    periods = [starts[start : start + months] for start in range(0, len(starts), months)]
    days = [pd.date_range(one[0], one[-1] + pd.offsets.MonthEnd(0)).date for one in periods]
    logs = {"vehicles": [], "usage": [], "work_orders": []}
    for number in range(VEHICLES):
        vehicle = {"vehicle_id": f"{fleet}-{number}"}
        in_service_on = f"{bought(number)}-01-01"
        logs["vehicles"].append(vehicle | {"fleet": fleet, "in_service_on": in_service_on})
        logs["usage"] += [
            vehicle | {"period_start": start, "distance": MILES / 12, "operating_hours": 250}
            for start in starts
        ]
        for period, its_days in zip(periods, days, strict=True):
            booked_on = its_days[day(draw, period[0]) if callable(day) else day]
            cost = true_cost(number, period)
            logs["work_orders"].append(vehicle | {"opened_at": booked_on, "parts_cost": cost})
    return logs
