"""When a log counts as stale."""

import pandas as pd
import pytest
from queries import Tables


def is_stale(kind, periods, as_of, stale_after_days=45):
    months = {"kind": kind, "month": periods.start_time, "last_day": periods.end_time.date}
    project = [{"stale_after_days": stale_after_days}]
    tables = Tables(log_months=months, as_of=[{"as_of": as_of}], project=project)
    return tables["log_spans"]["is_stale"].item()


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
def test_the_books_have_time_to_close_after_the_next_period(kind, periods, in_time, late):
    assert not is_stale(kind, periods, in_time)
    assert is_stale(kind, periods, late)


def test_the_time_to_close_is_no_less_than_the_setting():
    assert not is_stale("financials", through_2022("Q"), "2023-06-28", 90)
    assert is_stale("financials", through_2022("Q"), "2023-07-05", 90)


def test_monthly_usage_is_stale_after_45_days():
    assert not is_stale("usage", through_2022("M"), "2023-02-14")
    assert is_stale("usage", through_2022("M"), "2023-02-15")
