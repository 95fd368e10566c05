"""A log that stops in mid-month, while the others go on."""

import pandas as pd
import pytest

MONTHS = pd.period_range("2023-01", "2024-11", freq="M")


def days(last, first="2023-01-01", freq="D"):
    return pd.date_range(first, last, freq=freq)


def write(project, dates, each=1, months=MONTHS):
    """A bus runs 100 miles a day. On each date it has road calls, and a service for 50."""
    usage = [
        {"fleet": "bus", "vehicle_id": "1", "period_start": str(month), "vehicle_count": 1}
        | {"distance": 100 * month.days_in_month}
        for month in months
    ]
    events = [
        ({"fleet": "bus", "vehicle_id": "1"}, f"{date:%Y-%m-%d} {8 + n:02}:00")
        for date in dates
        for n in range(each)
    ]
    return project.logs(
        usage=usage,
        incidents=[bus | {"occurred_at": at, "kind": "roadcall"} for bus, at in events],
        work_orders=[
            bus | {"opened_at": at, "kind": "preventive", "total_cost": 50, "repair_hours": 1}
            for bus, at in events
        ],
    )


def missing(project, as_of=None):
    months = project.build("missing_months", as_of=as_of)
    return sorted(zip(months["kind"], months["month"].dt.strftime("%Y-%m"), strict=True))


def test_a_month_cut_short_is_out_of_both_sides_of_every_rate(project):
    write(project, days("2024-11-12"))
    project.build("reliability", "reliability_monthly", "costs_monthly", "calls_per_vehicle")
    known_days = len(days("2024-10-31", "2023-12-01"))
    window = project.table("reliability").iloc[0]
    assert window[["mdbf", "failures_per_day", "failures_left_out"]].tolist() == [100, 1, 0]
    assert project.table("calls_per_vehicle")["calls_per_vehicle"].item() == pytest.approx(365)
    jobs = project.build("shop_jobs").query("work == 'preventive'")
    assert jobs["jobs"].sum() == known_days
    for table, column in (("reliability_monthly", "mdbf"), ("costs_monthly", "cost_per_distance")):
        unknown = project.table(table).set_index("month")[column].isna()
        assert unknown[unknown].index.tolist() == [pd.Timestamp("2024-11-01")]


def test_the_problem_says_where_the_log_stops(project):
    problems = write(project, days("2024-11-12")).build("data_problems")
    assert problems.query("rule == 'missing_export' and kind == 'incidents'")["message"].item() == (
        "The log of incidents stops on 12 November 2024, where it would usually have about 18 more "
        "in the next 18 days. The export is likely cut short, so the month is left out of rates "
        "for bus. Add the rest to inbox/incidents."
    )


def test_a_part_month_is_judged_up_to_the_as_of_date(project):
    write(project, days("2024-11-12"), each=3)
    assert missing(project, as_of="2024-11-18") == []
    assert missing(project, as_of="2024-11-19") == [
        ("incidents", "2024-11"),
        ("work_orders", "2024-11"),
    ]
    assert missing(project, as_of="2024-10-20") == []


def test_a_fleet_too_small_to_show_the_cut_loses_the_month_too(project):
    write(project, days("2024-11-12")).file(
        "inbox/incidents/van.csv", "fleet,occurred_at\nvan,2024-02-03\nvan,2024-11-04"
    )
    months = project.build("fleet_months").query("fleet == 'van' and month >= '2024-10-01'")
    assert months.sort_values("month")["incidents_known"].tolist() == [True, False]


@pytest.mark.parametrize(
    ("dates", "each"),
    [
        pytest.param([day for day in days("2024-11-30") if day.day <= 5], 9, id="early each month"),
        pytest.param(days("2024-11-30", freq="MS"), 15, id="once a month"),
        pytest.param(days("2024-11-21", "2023-01-05", "7D"), 15, id="weekly, three days late"),
        pytest.param(days("2024-11-12", freq="3D"), 1, id="six records expected"),
        pytest.param(days("2024-11-12", "2024-09-01"), 3, id="ten weeks of history"),
        pytest.param(
            days("2023-11-14").union(days("2024-11-12", "2023-12-01")), 3, id="a yearly closure"
        ),
    ],
)
def test_a_silence_that_may_be_habit_or_chance_leaves_the_month_whole(project, dates, each):
    assert missing(write(project, dates, each)) == []


def test_a_parked_fleet_is_not_cut_short(project):
    write(project, days("2024-11-02"), months=MONTHS[:-1])
    project.file("inbox/usage/idle.csv", "fleet,vehicle_id,period_start,distance\nbus,1,2024-11,0")
    assert missing(project) == []


def test_overlapping_exports_do_not_raise_the_records_expected(project):
    write(project, days("2024-11-12", freq="3D"))
    rows = (project.root / "inbox/incidents/incidents.csv").read_text()
    project.file("inbox/incidents/again.csv", rows + "bus,1,2023-01-02 08:00,roadcall\n")
    assert missing(project) == []
