"""Figures that would count twice, count as free or flatter are put right, or withheld."""

import pandas as pd
import pytest
from queries import from_records, monthly_usage

ROSTER = [{"vehicle_id": number, "in_service_on": "2020-01-01"} for number in (1, 2)]
DAYS = pd.date_range("2023-01-01", "2023-12-31", freq="5D")


def unknown_months(tables, flag):
    months = tables["fleet_months"].query("fleet == 'bus'")
    return months.loc[~months[flag], "month"].dt.month.tolist()


def test_monthly_totals_beside_repair_orders_give_mdbf_but_no_count_of_all_failures():
    months = pd.date_range("2023-01-01", periods=12, freq="MS")
    totals = {"vehicle_id": None, "occurred_at": months, "count": 4, "date_precision": "month"}
    tables = from_records(
        "2023-12-31",
        incidents=totals,
        work_orders={"vehicle_id": 1, "opened_at": DAYS},
        usage=monthly_usage("2023-01", "2023-12", distance=8000, operating_hours=400),
    )
    window = tables["reliability_totals"].query("scope == 'window'").iloc[0]
    assert (window["mdbf"], pd.isna(window["mtbf_hours"])) == (2000, True)
    assert "would count twice" in tables["data_problems.unrated"]["message"].item()


def test_failures_of_no_vehicle_wait_for_late_usage():
    usage = [
        monthly_usage("2023-01", last, vehicle_id=number, distance=1000)
        for number, last in ((1, "2023-12"), (2, "2023-10"))
    ]
    calls = {"vehicle_id": None, "occurred_at": DAYS}
    tables = from_records("2023-12-31", vehicles=ROSTER, incidents=calls, usage=pd.concat(usage))
    assert unknown_months(tables, "service_known") == [11, 12]


def test_a_fleet_s_total_is_not_rated_while_many_failures_are_in_no_fleet():
    calls = pd.DataFrame({"vehicle_id": 1, "fleet": "bus", "occurred_at": DAYS})
    new_bus = calls[calls["occurred_at"] > "2023-12-01"].assign(vehicle_id=3, fleet="unassigned")
    usage = monthly_usage("2023-01", "2023-12", distance=9000)
    tables = from_records(
        "2023-12-31", vehicles=ROSTER, incidents=pd.concat([calls, new_bus]), usage=usage
    )
    assert unknown_months(tables, "service_known") == [12]


def test_two_orders_open_at_once_keep_a_vehicle_down_once():
    orders = [
        {
            "vehicle_id": 1,
            "subsystem": "doors",
            "opened_at": day,
            "closed_at": day + pd.Timedelta("1D"),
        }
        for day in DAYS[:-1]
    ]
    overlapping = orders[9] | {"closed_at": DAYS[9] + pd.Timedelta("2D")}
    tables = from_records("2023-12-31", vehicles=ROSTER, work_orders=[*orders, overlapping])
    totals = tables["maintenance_totals"][["restore_hours", "overlap_hours"]].sum()
    assert totals.tolist() == pytest.approx([24 * 74, 24])
    doors = tables["reliability_totals"].query("scope == 'subsystem'")
    assert doors["downtime_hours"].item() == pytest.approx(24 * 73)


def test_an_order_that_awaits_its_cost_is_not_free_to_the_models():
    orders = pd.DataFrame(
        {"vehicle_id": 1, "opened_at": DAYS, "total_cost": 200.0, "is_open": False}
    )
    orders.loc[70, ["total_cost", "is_open"]] = [0, True]
    tables = from_records("2023-12-31", vehicles=ROSTER, work_orders=orders)
    assert tables["maintenance_totals"]["unsplit_cost"].sum() == pytest.approx(200 * 73)
    assert tables["vehicle_periods"]["repair_cost"].sum() == pytest.approx(200 * 73)
    assert tables["costs_monthly"]["total_cost"].sum() == 200 * 72


def test_a_fleet_that_no_order_ever_names_is_not_taken_for_one_that_never_fails():
    usage = [
        monthly_usage("2023-01", "2023-12", fleet=fleet, distance=1000, vehicle_count=5)
        for fleet in ("bus", "van")
    ]
    calls = {"fleet": "van", "vehicle_id": None, "opened_at": DAYS, "kind": "roadcall"}
    tables = from_records("2023-12-31", work_orders=calls, usage=pd.concat(usage))
    assert unknown_months(tables, "service_known") == list(range(1, 13))
