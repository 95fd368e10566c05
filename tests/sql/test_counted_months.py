"""Ten simulated vehicles each run 3,000 miles a month and fail once in it."""

import pandas as pd
import pytest
from queries import calendar, from_records, monthly_usage, window_of

YEARLY = [f"{year}-06-30" for year in range(2021, 2025)]
QUARTERLY = [f"{day:%Y-%m}-15" for day in pd.date_range("2023-01-01", "2024-10-01", freq="QS")]


def each(days, count):
    """A row per vehicle and day. A function gives each vehicle a day of its own."""
    return [(v, day(v) if callable(day) else day, count) for day in days for v in range(10)]


def daily(first, last):
    """One failure every third day: ten in a month, give or take."""
    days = pd.date_range(first, last, freq="3D").date
    return [(number % 10, day, 1) for number, day in enumerate(days)]


YEARS = range(2021, 2025)
RATED = {
    "yearly": each(YEARLY, 12),
    "own_days": each([lambda v, y=y: f"{y}-06-{10 + 2 * v}" for y in YEARS], 12),
    "quarterly": each(QUARTERLY, 3),
    "uneven": each(["2021-06-30", "2022-08-15", "2023-05-20", "2024-07-10"], 12),
    "skips_one": each([day for day in QUARTERLY if day != "2024-04-15"], 3),
    "converted": each(QUARTERLY[:-2], 3) + each([f"2024-{m:02}-09" for m in range(7, 13)], 1),
}
UNKNOWN = {
    "once": each(["2024-06-30"], 12),
    "new_year": each(["2024-01-01"], 12),
    "straddling": each([lambda v, y=y: f"{y}-06-30" if v < 6 else f"{y}-07-02" for y in YEARS], 12),
}
ORDINARY = {
    "daily": daily("2021-01-01", "2024-08-20"),
    "one_month": daily("2024-06-01", "2024-06-30"),
    "daily_totals": [(None, f"2024-06-{day:02}", 4) for day in range(1, 31)],
    "two_months": each(["2024-05-31", "2024-06-30"], 2),
    "single_days": each([*QUARTERLY, *(day.replace("-15", "-16") for day in QUARTERLY)], 1),
    "named_month": each(["2024-06"], 2),
}


@pytest.fixture(scope="module")
def fleets():
    """All together, since no fleet's log may change how another's is read."""
    logs = RATED | UNKNOWN | ORDINARY
    tables = from_records(
        "2024-12-31",
        incidents=[
            {"fleet": fleet, "vehicle_id": v, "occurred_at": pd.Timestamp(day), "count": count}
            | {"date_precision": "month" if len(str(day)) == 7 else "day"}
            for fleet, rows in logs.items()
            for v, day, count in rows
        ],
        usage=pd.concat(
            monthly_usage("2021-01", "2024-12", fleet=fleet, distance=30_000) for fleet in logs
        ),
    )
    found = window_of(tables)
    return found.assign(is_missing=found.index.isin(tables["missing_months"]["fleet"]))


@pytest.mark.parametrize("fleet", RATED)
def test_counts_beside_other_fleets_logs_give_the_true_mdbf(fleets, fleet):
    assert fleets.loc[fleet, "mdbf"] == pytest.approx(3000)
    is_quarterly = fleet in ("quarterly", "skips_one", "converted")
    assert fleets.loc[fleet, "counted_per"] == ("quarter" if is_quarterly else "year")


def test_the_months_between_uneven_counts_are_not_missing_exports(fleets):
    assert not fleets.loc["uneven", "is_missing"]


@pytest.mark.parametrize("fleet", UNKNOWN)
def test_counts_of_an_unknown_period_give_no_rate(fleets, fleet):
    assert fleets.loc[fleet, ["mdbf", "mdbf_failures"]].isna().all()
    assert fleets.loc[fleet, "counted_per"] == "unknown"


@pytest.mark.parametrize("fleet", ORDINARY)
def test_an_ordinary_log_is_not_taken_for_counts(fleets, fleet):
    assert pd.isna(fleets.loc[fleet, "counted_per"])
    assert fleets.loc[fleet, "mdbf"] > 0


@pytest.mark.parametrize(
    ("days", "as_of", "months"),
    [
        pytest.param(YEARLY[2:], "2025-03-31", 12, id="a year"),
        pytest.param(QUARTERLY, "2025-02-28", 9, id="three quarters"),
        pytest.param(YEARLY, "2025-09-30", 0, id="less than a period"),
    ],
)
def test_a_window_that_ends_in_mid_period_keeps_whole_periods_only(days, as_of, months):
    incidents = pd.DataFrame(each(days, 3), columns=["vehicle_id", "occurred_at", "count"])
    rows = calendar("2021-01", as_of)
    rows["incidents"] = rows["month"].isin(pd.PeriodIndex(days, freq="M").start_time) * 30
    rows = rows.replace({"incidents": {0: None}})
    tables = from_records(as_of, incidents=incidents, fleet_calendar=rows, exposure_months=[])
    kept = tables["counted_months"].tail(12).query("status == 'complete'").merge(rows)
    assert len(kept) == months
    assert kept["incidents"].count() * (3 if days is QUARTERLY else 12) == months
