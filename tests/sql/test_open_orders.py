"""A vehicle on an open order is down, unless the logs show it running since."""

import pandas as pd
import pytest
from queries import from_records, monthly_usage

ORDERS = pd.DataFrame(
    [
        {"vehicle_id": 1, "opened_at": "2023-01-05", "closed_at": "2023-01-05", "is_open": False},
        {"vehicle_id": 1, "opened_at": "2023-03-01", "closed_at": None, "is_open": True},
    ]
)
LATER_ORDER = ORDERS[:1].assign(opened_at="2023-04-10", closed_at="2023-04-10")
FILL = [{"fleet": "bus", "vehicle_key": "1", "consumed_on": "2023-03-02", "quantity": 50}]


def miles(*by_month):
    return monthly_usage("2023-01", "2023-06", vehicle_id=1, distance=list(by_month))


def days_down(orders=ORDERS, retired_on=None, **logs):
    roster = [{"vehicle_id": 1, "retired_on": retired_on}]
    tables = from_records("2023-06-30", vehicles=roster, work_orders=orders, **logs)
    return tables["downtime_months"]["downtime_hours"].sum() / 24


@pytest.mark.parametrize(
    ("logs", "days"),
    [
        ({}, 122),
        ({"retired_on": "2023-03-31"}, 31),
        ({"usage": miles(900, 900, 0, 0, 0, 0)}, 122),
        ({"usage": miles(900, 900, 900, 900, 900, 900)}, 0),
        ({"usage": miles(900, 900, 0, 0, 900, 900)}, 61),
        ({"consumption": FILL}, 0),
        ({"consumption": FILL, "usage": miles(900, 900, 0, 0, 0, 0)}, 122),
        ({"incidents": [{"vehicle_id": 1, "occurred_at": "2023-05-02"}]}, 0),
        ({"orders": pd.concat([ORDERS, LATER_ORDER])}, 0),
        ({"orders": pd.concat([ORDERS, LATER_ORDER]), "usage": miles(900, 900, 0, 0, 0, 0)}, 122),
    ],
)
def test_days_down_on_an_order_opened_on_1_march(logs, days):
    assert days_down(**logs) == days
