"""When a log counts as stale."""

import pandas as pd
import pytest


def is_stale(project, kind, periods, as_of):
    amount = {"financials": "revenue", "usage": "distance"}[kind]
    rows = [
        {"fleet": "bus", "period_start": period.start_time.date(), amount: 1000}
        | {"period_end": period.end_time.date()}
        for period in periods
    ]
    project.logs(incidents=[{"fleet": "bus", "occurred_at": as_of}], **{kind: rows})
    return project.build("log_spans").set_index("kind").loc[kind, "is_stale"]


def through_2022(freq, periods=6):
    return pd.period_range(end="2022-12-31", periods=periods, freq=freq)


@pytest.mark.parametrize(
    ("kind", "periods", "in_time", "late"),
    [
        pytest.param("financials", through_2022("Y"), "2024-06-28", "2024-07-05", id="years"),
        pytest.param("financials", through_2022("Y", 1), "2024-06-28", "2024-07-05", id="one year"),
        pytest.param("financials", through_2022("M"), "2023-03-15", "2023-03-20", id="months"),
        pytest.param("usage", through_2022("Q"), "2023-05-14", "2023-05-20", id="quarters"),
    ],
)
def test_the_books_have_time_to_close_after_the_next_period(project, kind, periods, in_time, late):
    assert not is_stale(project, kind, periods, in_time)
    assert is_stale(project, kind, periods, late)


def test_the_time_to_close_is_no_less_than_the_setting(project):
    project.settings("[watch]\nstale_after_days = 90")
    assert not is_stale(project, "financials", through_2022("Q"), "2023-06-28")
    assert is_stale(project, "financials", through_2022("Q"), "2023-07-05")


def test_monthly_usage_is_stale_after_45_days(project):
    assert not is_stale(project, "usage", through_2022("M"), "2023-02-14")
    assert is_stale(project, "usage", through_2022("M"), "2023-02-15")
