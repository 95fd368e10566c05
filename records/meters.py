"""From readings of odometers and hour meters to the use between them."""

import numpy as np
import pyarrow as pa

from fleetlife.records.logs import keep_records, sift_records
from fleetlife.records.meter_gaps import daily_intervals, steps_between
from fleetlife.records.meter_runs import plausible_readings
from fleetlife.schemas import inputs
from fleetlife.schemas.tables.records import METER_INTERVALS
from fleetlife.sql import statement
from fleetlife.storage.store import Session

MOST_DISTANCE_PER_DAY = {"mi": 1500.0, "km": 2400.0}
READINGS_PER_BATCH = 1_500_000


def clean_meters(session: Session) -> None:
    db = session.db
    if sift_records(session, inputs.METERS, METER_INTERVALS.name):
        keep_records(session, inputs.METERS)
    else:
        if not session.has_rows("(from work_orders where odometer is not null)"):
            session.write(METER_INTERVALS, [])
            return
        db.execute("create temp view kept as select *, vehicle_id as vehicle_key from raw_meters")
    db.execute(statement("readings", batch_size=READINGS_PER_BATCH))
    top_rates = {
        "odometer": MOST_DISTANCE_PER_DAY[session.store.settings.distance_unit],
        "hour_meter": 24.0,
    }
    batches = db.sql("select distinct column_name, batch from meters_read order by all").fetchall()
    for column, batch in batches:
        _judge_batch(session, column, batch, top_rates[column])
    if session.has_rows("verdicts"):
        db.execute(statement("meter_problems"))
    session.write(METER_INTERVALS, statement("meter_intervals"))


def _judge_batch(session: Session, column: str, batch: int, top_rate: float) -> None:
    """Add some vehicles' readings of one kind of meter to `intervals` and `verdicts`."""
    db = session.db
    fleets = db.sql("select fleet_number from meters_read order by meter").fetchnumpy()
    found = db.sql(f"""
        select meter, epoch_us(read_at) as moment, {column} as value
        from readings
        join (from meters_read where column_name = '{column}' and batch = {batch})
            using (fleet, vehicle_key)
        where {column} is not null
        order by all
    """).fetchnumpy()
    meter, moment, value = (np.asarray(values) for values in found.values())
    # A reading entered twice is no better evidence than one entered once.
    is_new = np.append(True, (np.diff(meter) != 0) | (np.diff(moment) != 0) | (np.diff(value) != 0))
    meter, moment, value = meter[is_new], moment[is_new], value[is_new]
    fleet = np.asarray(fleets["fleet_number"])
    readings = plausible_readings(meter, fleet, moment // 86_400_000_000, value, top_rate)

    def record(rule: str, rows: np.ndarray, use: np.ndarray | None = None) -> None:
        if len(rows):
            columns = {"meter": meter[rows], "moment": moment[rows], "reading": value[rows]}
            db.register("judged", pa.table(columns | ({} if use is None else {"use": use})))
            db.execute(f"insert into verdicts by name select *, '{rule}' as rule from judged")

    record("implausible_reading", np.delete(np.arange(len(meter)), readings.row))
    if len(readings) < 2:
        return
    steps = steps_between(readings)
    replaced = steps.is_estimated & ~steps.is_rollover
    record("meter_replaced", readings.row[1:][replaced], steps.use[replaced])
    record("meter_rollover", readings.row[1:][steps.is_rollover], steps.use[steps.is_rollover])
    db.register("batch", pa.table(daily_intervals(readings, steps)))
    db.execute("insert into intervals by name from batch")
