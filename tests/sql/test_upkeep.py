"""Upkeep means the same orders in every table."""

import pandas as pd
import pytest


@pytest.mark.slow
def test_accidents_and_capital_work_are_no_part_of_upkeep(project):
    months = pd.period_range("2024-01", "2024-12", freq="M")
    costs = {"corrective": 600, "preventive": 300, "overhaul": 100, "capital": 400, "accident": 100}
    orders = [
        {"vehicle_id": number, "opened_at": f"{month}-{day:02}", "kind": kind, "total_cost": cost}
        for month in months
        for number in (1, 2, 3)
        for day, (kind, cost) in zip(range(number, 28, 6), costs.items(), strict=True)
    ]
    usage = [
        {"vehicle_id": number, "period_start": str(month), "distance": 1000}
        for month in months
        for number in (1, 2, 3)
    ]
    project.settings("economics.inflation_rate = 0").logs(work_orders=orders, usage=usage)
    kpis = project.build("kpis", "fleet_comparison").query("measure == 'cost_per_distance'")
    assert set(kpis["value"]) == {1}
    for table in map(project.table, ("fleet_comparison", "costs_monthly")):
        assert table["upkeep_per_distance"].tolist() == pytest.approx([1] * len(table))
        assert table["cost_per_distance"].tolist() == pytest.approx([1.5] * len(table))
