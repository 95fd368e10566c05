"""Real costs, ages and what each fleet's standard figures come from."""

import pandas as pd
import pytest
from queries import PROJECT, from_records, monthly_usage

MONTHS = pd.period_range("2023-01", "2024-12", freq="M")


@pytest.fixture(scope="module")
def agency():
    """Prices double on 1 January 2024. Vehicle 1 is three when the logs begin."""
    orders = pd.DataFrame(
        [
            *(("1", f"{month}-10", 100, "corrective") for month in MONTHS),
            ("1", "2023-03-20", 5000, "accident"),
            ("1", "2024-05-20", 900, "overhaul"),
            ("1", "2024-06-20", 0, "roadcall"),
            ("2", "2023-03-20", 400, "corrective"),
        ],
        columns=["vehicle_id", "opened_at", "total_cost", "kind"],
    )
    real_cost = orders["total_cost"].mask(orders["opened_at"] < "2024", 2 * orders["total_cost"])
    costs = {"roadcall_cost": 70, "pull_in_cost": 0, "downtime_cost": 0}
    return from_records(
        "2024-12-31",
        project=[PROJECT | costs],
        fleet_settings=[{"fleet": "vans", "purchase_price": 9}],
        vehicles=(
            "vehicle_id,fleet,mode,in_service_on,retired_on,purchase_price,resale_price\n"
            "1,buses,Bus,2020-01-01,,100000,\n"
            "2,buses,Bus,2020-01-01,2023-06-30,100000,5000\n"
            "3,vans,van,2024-01-01,,30000,\n"
        ),
        price_levels=[
            {"month": month, "price_factor": 1 if month.year == 2024 else 2}
            for month in pd.date_range("2020-01", "2024-12", freq="MS")
        ],
        usage=monthly_usage("2023-01", "2024-12", fleet="buses", vehicle_id="1", distance=1000),
        work_orders=orders.assign(fleet="buses", real_cost=real_cost),
    )


def test_booked_and_real_cost_stand_side_by_side(agency):
    march = (
        agency["costs_monthly"]
        .query("fleet == 'buses' and month.dt.year == 2023 and month.dt.month == 3")
        .iloc[0]
    )
    columns = ["total_cost", "real_cost", "corrective_cost", "accident_cost", "overhaul_cost"]
    assert march[columns].tolist() == [5500, 11_000, 500, 5000, 0]
    # Vehicle 2 has no distance, so its 400 stays out of the rate.
    assert march["cost_per_distance"] == 10.2


def test_a_fleet_with_no_costs_has_unknown_costs_not_zero(agency):
    vans = agency["costs_monthly"].query("fleet == 'vans'")
    assert len(vans) == 12 and vans["total_cost"].isna().all()


def test_a_vehicle_is_observed_only_while_in_service_and_in_the_logs(agency):
    months = agency["vehicle_months"].groupby("vehicle_id")["month"].agg(["min", "max"])
    assert months.astype(str).loc["2"].tolist() == ["2023-01-01", "2023-06-01"]


def test_years_of_age_count_from_one_in_real_prices_without_accidents(agency):
    years = agency["vehicle_years"].query("vehicle_id == '1'")
    columns = ["age_year", "use", "repair_cost", "overhaul_cost", "failure_cost"]
    assert years[columns].values.tolist() == [[4, 12_000, 2400, 0, 0], [5, 12_000, 1200, 900, 70]]


def test_prices_come_from_the_settings_else_the_roster_inflated(agency):
    fleets = agency["fleets"].set_index("fleet")
    columns = ["purchase_price", "price_basis", "resale_price", "planned_life_years", "vehicles"]
    assert fleets.loc["buses", columns].tolist() == [200_000, "fitted", 10_000, 14, 1]
    assert fleets.loc["vans", columns].tolist() == [9, "configured", 0, 8, 1]
    assert fleets.loc["buses", "annual_distance"] == pytest.approx(12_000 * 365 / 366)
