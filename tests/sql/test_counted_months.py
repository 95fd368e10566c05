"""Ten simulated vehicles each run 3,000 miles a month and fail once in it."""

import pandas as pd
import pytest

YEARLY = [f"{year}-06-30" for year in range(2021, 2025)]
QUARTERLY = [f"{day:%Y-%m}-15" for day in pd.date_range("2023-01-01", "2024-10-01", freq="QS")]


def window(project, days, count, until="2024-12"):
    project.logs(
        incidents=[
            {"vehicle_id": vehicle, "occurred_at": day, "count": count}
            for day in days
            for vehicle in range(10)
        ],
        usage=[
            {"vehicle_id": vehicle, "period_start": f"{month:%Y-%m}", "distance": 3000}
            for month in pd.date_range("2021-01", until, freq="MS")
            for vehicle in range(10)
        ],
    )
    project.build("reliability_totals")
    return project.table("reliability_totals").query("scope == 'window'").iloc[0]


@pytest.mark.parametrize(
    ("days", "count", "until"),
    [
        (YEARLY, 12, "2024-12"),
        (YEARLY[2:], 12, "2025-03"),
        (QUARTERLY, 3, "2024-12"),
        (QUARTERLY, 3, "2025-02"),
    ],
)
def test_counts_for_a_period_give_the_true_mdbf(project, days, count, until):
    assert window(project, days, count, until)["mdbf"] == pytest.approx(3000)


def test_less_than_a_period_in_the_window_gives_no_rate(project):
    assert pd.isna(window(project, YEARLY, 12, until="2025-09")["service_failures"])


def test_a_month_of_single_days_in_each_quarter_is_not_a_count(project):
    window(project, [*QUARTERLY, *(day.replace("-15", "-16") for day in QUARTERLY)], 1)
    assert project.table("counted_months").empty
