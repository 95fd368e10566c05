"""What an analyst would write instead: read, drop duplicates, validate, roll up. No models."""

import sys
from pathlib import Path

import pandas as pd
import pandera.pandas as pa

root = Path(sys.argv[1])
TEXT, TIME = pa.Column(str), pa.Column("datetime64[us]")
AMOUNT = pa.Column(float, pa.Check.ge(0), coerce=True)


def one_of(*kinds: str) -> pa.Column:
    return pa.Column(str, pa.Check.isin(kinds))


def load(kind: str, /, **columns: pa.Column) -> pd.DataFrame:
    dates = [name for name, column in columns.items() if column is TIME]
    files = sorted((root / "inbox" / kind).glob("*.csv"))
    frame = pd.concat(
        (pd.read_csv(path, dtype={"vehicle_id": str}, parse_dates=dates) for path in files),
        ignore_index=True,
    )
    return pa.DataFrameSchema({"vehicle_id": TEXT, **columns}).validate(frame.drop_duplicates())


def by_month(frame: pd.DataFrame, dated_by: str) -> "pd.api.typing.DataFrameGroupBy":
    return frame.groupby([frame["vehicle_id"].map(fleets), frame[dated_by].dt.to_period("M")])


fleets = load("vehicles", fleet=TEXT, in_service_on=TIME).set_index("vehicle_id")["fleet"]
usage = load("usage", period_start=TIME, distance=AMOUNT, operating_hours=AMOUNT)
incidents = load(
    "incidents",
    incident_id=TEXT,
    occurred_at=TIME,
    kind=one_of("roadcall", "pull_in", "breakdown"),
    delay_minutes=AMOUNT,
)
orders = load(
    "work_orders",
    work_order_id=TEXT,
    opened_at=TIME,
    closed_at=TIME,
    kind=one_of("corrective", "preventive"),
    repair_hours=AMOUNT,
    labor_cost=AMOUNT,
    parts_cost=AMOUNT,
    total_cost=AMOUNT,
)
monthly = pd.concat(
    [
        by_month(usage, "period_start")[["distance", "operating_hours"]].sum(),
        by_month(incidents, "occurred_at").size().rename("failures"),
        by_month(orders, "opened_at").agg({"total_cost": "sum", "repair_hours": "mean"}),
    ],
    axis=1,
)
monthly.assign(mdbf=monthly["distance"] / monthly["failures"]).to_csv(root / "monthly.csv")
