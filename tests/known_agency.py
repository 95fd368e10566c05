"""A simulated agency with no noise, so that its right answers can be worked out by hand.

Its logs run from 2019 to 2024, and so begin mid-life for most of its vehicles.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from projects import Sandbox

from fleetlife.analyses.fleet import Fleet
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.tables import all_tables

SETTINGS = """
[economics]
inflation_rate = 0
downtime_cost = 50
[fleets.bus]
purchase_price = 500000
[fleets.locomotive]
purchase_price = 1000000
[plan]
annual_budget = 2000000
"""
MONTHS = pd.date_range("2019-01-01", "2024-12-01", freq="MS")
OVERHAUL_AGES = (8, 15, 21, 26)
CYCLE_COSTS = (40_000, 80_000, 200_000, 300_000, 400_000)
ANALYSES = (
    "forecast", "replacement_plan", "repeat_failures", "overhaul_cycles", "deterioration",
    "production_function", "fleet_comparison", "peer_comparison",
)  # fmt: skip


@dataclass
class Agency:
    project: Sandbox

    def rows(self, table, fleet):
        frame = self.project.table(table)
        return frame[frame["fleet"] == fleet].reset_index(drop=True)

    def verdict(self, analysis, fleet):
        return self.project.part("analyses", analysis).set_index("fleet").loc[fleet]

    def life(self, analysis, fleet):
        return self.project.part("economic_life", analysis).set_index("fleet").loc[fleet]

    def answer(self, analysis, fleet, settings, **changes):
        """One analysis again, with other settings, or with tables changed by these functions."""
        with self.project.store.open(["fleets", *analysis.inputs]) as session:
            frames = {
                name: session.frame(all_tables()[name]) for name in ("fleets", *analysis.inputs)
            }
        own = {
            name: changes.get(name, lambda rows: rows)(frame[frame["fleet"] == fleet])
            for name, frame in frames.items()
        }
        (row,) = own.pop("fleets").to_dict("records")
        subject = Fleet.from_row(row, parse_settings(settings), self.project.root)
        if analysis.across_fleets:
            return analysis.function([subject], **own)[fleet]
        return analysis.function(subject, **own)


@cache
def built(root):
    logs = defaultdict(list)
    _buses(logs)
    _locomotives(logs)
    _thin_fleets(logs)
    project = Sandbox(root / "known agency").settings(SETTINGS).logs(**logs)
    project.build(*(name.replace("deterioration", "deterioration_curve") for name in ANALYSES))
    return Agency(project)


def _service(logs, vehicle, first_year, **roster):
    """Put a vehicle on the roster. Yields each of its months, with its age in the middle."""
    logs["vehicles"].append(vehicle | roster | {"in_service_on": f"{first_year}-01-01"})
    for month in MONTHS[MONTHS.year >= first_year]:
        yield month, month.year - first_year + (month.month - 0.5) / 12


def _usage(vehicle, month, **amounts):
    return vehicle | amounts | {"period_start": month, "period_end": month + pd.offsets.MonthEnd()}


def _buses(logs):
    """Bus n is n years old. Upkeep gives a life of 12 years, and bus 8 costs half as much again."""
    for number in range(1, 21):
        bus = {"fleet": "bus", "vehicle_id": f"B{number}"}
        garage, days = ("North", [10]) if number % 2 else ("South", [10, 20])
        for month, age in _service(logs, bus, 2025 - number, mode="bus", garage=garage):
            cost = 40_000 * (0.55 + 0.22 * age) / 12 * (1.5 if number == 8 else 1)
            logs["usage"].append(_usage(bus, month, distance=3_000))
            order = {"opened_at": month, "kind": "preventive", "total_cost": round(cost, 2)}
            logs["work_orders"].append(bus | order)
            logs["incidents"] += [bus | {"occurred_at": month.replace(day=day)} for day in days]


def _locomotives(logs):
    """Per 10,000 ton-miles: fuel 60 − 2x + 0.05x² at 0.5, oil 1 + 0.1x at 2, 0.1 h down at 50.

    So K = 37 − 0.8x + 0.025x², which is least at 16 years, at 30.6.
    """
    for years in range(2, 32, 2):
        locomotive = {"fleet": "locomotive", "vehicle_id": f"L{years}"}
        for month, age in _service(logs, locomotive, 2025 - years):
            logs["usage"].append(_usage(locomotive, month, distance=5_000, ton_distance=1e6))
            order = locomotive | {"opened_at": month}
            cost = CYCLE_COSTS[np.searchsorted(OVERHAUL_AGES, age)] / 12
            logs["work_orders"].append(order | {"total_cost": round(cost), "downtime_hours": 10})
            # Each overhaul is booked as two orders, a month apart.
            if int(age) in OVERHAUL_AGES and month.month <= 2:
                logs["work_orders"].append(order | {"kind": "overhaul", "total_cost": 75_000})
            for product, rate, price in (
                ("fuel", 60 - 2 * age + 0.05 * age**2, 0.5),
                ("oil", 1 + 0.1 * age, 2),
            ):
                used = {"quantity": round(100 * rate, 2), "cost": round(100 * rate * price, 2)}
                day = {"consumed_on": month.replace(day=15), "product": product}
                logs["consumption"].append(locomotive | day | used)


def _thin_fleets(logs):
    for fleet, months, roster in (
        ("one month", MONTHS[-1:], {"in_service_on": "2024-12-01", "purchase_price": 9e4}),
        ("no price", MONTHS, {"in_service_on": "2015-01-01", "mode": "van"}),
        ("no age", MONTHS, {"purchase_price": 9e4}),
        ("retired", MONTHS[:12], {"in_service_on": "2010-01-01", "retired_on": "2019-12-31"}),
    ):
        vehicle = {"fleet": fleet, "vehicle_id": fleet}
        logs["vehicles"].append(vehicle | roster)
        for month in months:
            logs["usage"].append(_usage(vehicle, month, distance=1_000))
            logs["work_orders"].append(vehicle | {"opened_at": month, "total_cost": 300})
    logs["vehicles"].append({"fleet": "no logs", "vehicle_id": "N", "in_service_on": "2020-01-01"})
