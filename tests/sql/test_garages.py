"""A record counts for the garage where it happened, on both sides of a rate."""

import pandas as pd
import pytest

MONTHS = pd.period_range("2023-01", "2024-12", freq="M")
# Bus 1 moved from the hill to the port at the start of 2024. The roster knows only today.
ROSTER = "Bus,Fleet,Garage,In Service Date\n1,bus,port,2019-01-01\n2,bus,port,2019-01-01\n"
DAYS = pd.DataFrame(
    {"Bus": bus, "Month": month, "Garage": "hill" if (bus, month.year) == (1, 2023) else "port"}
    for bus in (1, 2)
    for month in MONTHS
)
USAGE = DAYS.assign(Miles=2000 * DAYS["Bus"])
CALLS = DAYS.assign(Date=DAYS["Month"].dt.strftime("%Y-%m-15")).drop(columns="Month")
ORDERS = CALLS.assign(Type="PM", Cost=100)


def by_garage(project, measure, year=2023):
    kpis = project.table("kpis").query("period == 'fiscal_year' and dimension == 'garage'")
    rows = kpis[(kpis["measure"] == measure) & (kpis["fiscal_year"] == year)]
    return dict(zip(rows["member"], rows["value"], strict=True))


@pytest.mark.parametrize("naming", [{"usage", "incidents"}, {"usage"}, {"incidents"}])
def test_moving_a_bus_does_not_rewrite_a_closed_year(project, naming):
    logs = {"usage": USAGE, "incidents": CALLS, "work_orders": ORDERS}
    logs = {
        kind: rows if kind in naming else rows.drop(columns="Garage") for kind, rows in logs.items()
    }
    project.logs(vehicles=ROSTER, **logs).build("kpis")
    assert by_garage(project, "mdbf") == {"hill": 2000, "port": 4000}
    assert by_garage(project, "mdbf", 2024) == {"port": 3000}
    assert by_garage(project, "cost_per_distance") == {"hill": 0.05, "port": 0.025}
    assert by_garage(project, "upkeep_cost") == {"hill": 1200, "port": 1200}


def test_a_central_shop_has_its_costs_but_takes_no_miles_from_the_garages(project):
    orders = ORDERS.assign(Garage="works", Type="Road Call")
    project.logs(vehicles=ROSTER, usage=USAGE.drop(columns="Garage"), work_orders=orders).build(
        "kpis"
    )
    assert by_garage(project, "upkeep_cost") == {"works": 2400, "port": 0}
    assert by_garage(project, "mdbf") == {"port": 3000}


def test_a_month_in_two_garages_is_shared_and_the_comparison_agrees(project):
    usage = pd.concat([USAGE, USAGE.query("Bus == 2").assign(Garage="hill", Miles=1000)])
    project.logs(vehicles=ROSTER, usage=usage, incidents=CALLS)
    garages = project.build("fleet_comparison", "kpis", as_of="2023-12-31").dropna(subset="garage")
    assert by_garage(project, "mdbf") == {"hill": 3000, "port": 4000}
    assert garages["mdbf"].tolist() == pytest.approx([3000, 4000])


def test_two_garages_totals_add_up_and_each_has_its_own_rate(project):
    months = pd.period_range("2023-01", "2023-12", freq="M")
    days = pd.date_range("2023-01-01", "2023-12-31")
    totals = {"Month": months, "Fleet": "bus", "Garage": "hill", "Miles": 60_000}
    project.file("inbox/usage/hill.csv", totals)
    project.file(
        "inbox/usage/port.csv", {"Date": days, "Fleet": "bus", "Garage": "port", "Miles": 200}
    )
    calls = pd.DataFrame({"Date": days, "Fleet": "bus", "Garage": "port"})
    calls.loc[days.day <= 10, "Garage"] = "hill"
    window = (
        project.logs(incidents=calls).build("reliability_totals", "kpis").query("scope == 'window'")
    )
    assert window["mdbf"].item() == pytest.approx((720_000 + 73_000) / 365)
    assert by_garage(project, "mdbf") == pytest.approx({"hill": 6000, "port": 73_000 / 245})
