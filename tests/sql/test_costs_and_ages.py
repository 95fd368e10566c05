"""Real costs, ages and what each fleet's standard figures come from."""

import pandas as pd
import pytest
from projects import Sandbox

MONTHS = pd.period_range("2023-01", "2024-12", freq="M")


@pytest.fixture(scope="module")
def agency(tmp_path_factory):
    """Prices double on 1 January 2024. Vehicle 1 is three when the logs begin."""
    project = Sandbox(tmp_path_factory.mktemp("costs"))
    project.settings("[economics]\nroadcall_cost = 70\n[fleets.vans]\npurchase_price = 9").logs(
        vehicles=(
            "vehicle_id,fleet,mode,in_service_on,retired_on,purchase_price,resale_price\n"
            "1,buses,Bus,2020-01-01,,100000,\n"
            "2,buses,Bus,2020-01-01,2023-06-30,100000,5000\n"
            "3,vans,van,2024-01-01,,30000,\n"
        ),
        price_index=[
            {"month": str(month), "index_value": 200 if month.year == 2024 else 100}
            for month in pd.period_range("2020-01", "2024-12", freq="M")
        ],
        usage=[{"vehicle_id": 1, "period_start": str(month), "distance": 1000} for month in MONTHS],
        work_orders=[
            *({"vehicle_id": 1, "opened_at": f"{month}-10", "total_cost": 100} for month in MONTHS),
            {"vehicle_id": 1, "opened_at": "2023-03-20", "total_cost": 5000, "kind": "accident"},
            {"vehicle_id": 1, "opened_at": "2024-05-20", "total_cost": 900, "kind": "overhaul"},
            {"vehicle_id": 1, "opened_at": "2024-06-20", "total_cost": 0, "kind": "roadcall"},
            {"vehicle_id": 2, "opened_at": "2023-03-20", "total_cost": 400},
        ],
    )
    project.build("costs_monthly", "vehicle_years")
    return project


def test_booked_and_real_cost_stand_side_by_side(agency):
    march = (
        agency.table("costs_monthly")
        .query("fleet == 'buses' and month.dt.year == 2023 and month.dt.month == 3")
        .iloc[0]
    )
    columns = ["total_cost", "real_cost", "corrective_cost", "accident_cost", "overhaul_cost"]
    assert march[columns].tolist() == [5500, 11_000, 500, 5000, 0]
    # Vehicle 2 has no distance, so its 400 stays out of the rate.
    assert march["cost_per_distance"] == 10.2


def test_a_fleet_with_no_costs_has_unknown_costs_not_zero(agency):
    vans = agency.table("costs_monthly").query("fleet == 'vans'")
    assert len(vans) == 12 and vans["total_cost"].isna().all()


def test_a_vehicle_is_observed_only_while_in_service_and_in_the_logs(agency):
    months = agency.table("vehicle_months").groupby("vehicle_id")["month"].agg(["min", "max"])
    assert months.astype(str).loc["2"].tolist() == ["2023-01-01", "2023-06-01"]


def test_years_of_age_count_from_one_in_real_prices_without_accidents(agency):
    years = agency.table("vehicle_years").query("vehicle_id == '1'")
    columns = ["age_year", "use", "repair_cost", "overhaul_cost", "failure_cost"]
    assert years[columns].values.tolist() == [[4, 12_000, 2400, 0, 0], [5, 12_000, 1200, 900, 70]]


def test_prices_come_from_the_settings_else_the_roster_inflated(agency):
    fleets = agency.table("fleets").set_index("fleet")
    columns = ["purchase_price", "price_basis", "resale_price", "planned_life_years", "vehicles"]
    assert fleets.loc["buses", columns].tolist() == [200_000, "fitted", 10_000, 14, 1]
    assert fleets.loc["vans", columns].tolist() == [9, "configured", 0, 8, 1]
    assert fleets.loc["buses", "annual_distance"] == pytest.approx(12_000 * 365 / 366)
