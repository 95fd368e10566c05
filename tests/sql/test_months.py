"""How vehicles' months are put together, and added up to their fleet's."""

import io

import pandas as pd
import pytest
from queries import PROJECT, from_records

ORDERS = """\
vehicle_id,fleet,opened_at,subsystem,total_cost
1,bus,2024-01-10,doors,100
1,bus,2024-01-11,engine,200
2,bus,2024-01-12,doors,400
,bus,2024-01-13,doors,800
1,bus,2024-03-10 08:00,doors,10
1,bus,2024-03-10 15:00,doors,10
1,bus,2024-03-11,engine,20
2,bus,2024-03-12,doors,40
9,bus,2024-03-31,doors,80
"""


@pytest.fixture(scope="module")
def depot():
    """The window is March. Vehicle 2 has no distance and retires in January; 9 is not listed."""
    orders = pd.read_csv(io.StringIO(ORDERS), dtype={"vehicle_id": str})
    return from_records(
        "2024-03-31",
        project=[PROJECT | {"window_months": 1}],
        vehicles="vehicle_id,in_service_on,retired_on\n1,2020-01-01,\n2,2020-01-01,2024-01-20",
        usage="vehicle_id,period_start,period_end,distance\n1,2024-01-01,2024-01-31,1000",
        work_orders=orders.assign(opened_at=pd.to_datetime(orders["opened_at"], format="ISO8601")),
    )


def of_vehicle(depot, vehicle_id, column):
    months = depot["vehicle_months"].sort_values("month")
    return months.loc[months["vehicle_id"] == vehicle_id, column].tolist()


def test_a_months_failures_cover_every_subsystem_within_the_window_and_before_it(depot):
    assert of_vehicle(depot, "1", "failures") == [2, 0, 3]


def test_after_retirement_only_a_month_with_a_record_is_kept(depot):
    assert of_vehicle(depot, "2", "days") == [20, 0]
    assert of_vehicle(depot, "2", "real_cost") == [400, 40]


def test_a_vehicle_missing_from_the_roster_is_observed_while_it_is_seen(depot):
    assert of_vehicle(depot, "9", "days") == [31]


def test_cost_per_distance_leaves_out_vehicles_with_no_distance(depot):
    january = depot["costs_monthly"].iloc[0]
    assert january["real_cost"] == 1500
    assert january["cost_per_distance"] == pytest.approx((100 + 200 + 800) / 1000)


def test_cost_per_distance_holds_where_the_distance_stops_in_mid_month():
    """Every day has 100 miles and costs 200. Usage is by vehicle, or for the whole fleet."""
    period = {"period_start": "2024-10-01", "period_end": "2024-11-05", "distance": 3600}
    tables = from_records(
        "2024-11-30",
        vehicles="vehicle_id,fleet,in_service_on\n1,own,2020-01-01\n1,whole,2020-01-01",
        usage=[period | {"fleet": "own", "vehicle_id": "1"}, period | {"fleet": "whole"}],
        work_orders=[
            {"fleet": fleet, "vehicle_id": "1", "opened_at": day, "total_cost": 200}
            for fleet in ("own", "whole")
            for day in pd.date_range("2024-10-01", "2024-11-30")
        ],
    )
    assert tables["costs_monthly"]["cost_per_distance"].tolist() == pytest.approx([2] * 4)
    assert tables["garage_vehicles"][["fleet", "real_cost"]].values.tolist() == [["own", 2 * 3600]]


def test_two_failures_of_a_subsystem_in_one_day_are_one_visit(depot):
    visits = depot["subsystem_repeats"].set_index(["vehicle_id", "subsystem"])
    assert visits.loc[("1", "doors"), "failure_days"] == 1
