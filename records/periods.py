"""The periods of usage and financials that give no period_end."""

import numpy as np
import pyarrow as pa

from fleetlife.records.spacing import infer_periods
from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas.inputs import InputKind
from fleetlife.storage.store import Session

# A series, a day and a flag are packed into one integer, which sorts far faster than three.
_DAY_BITS = 22
_DAYS_BEFORE_1970 = 2**20
_DAILY_SAMPLE = 60


def find_periods(session: Session, kind: InputKind) -> None:
    """Add this kind's periods to the table `found_periods`."""
    db = session.db
    db.execute(statement("series", kind=kind.name))
    if not has_rows(session, "series"):
        return
    group = db.sql("select series_group from series order by series").fetchnumpy()["series_group"]
    rows, is_daily = _thinned(_packed_rows(session))
    series, is_monthly = rows >> (_DAY_BITS + 1), rows & 1
    shifted_day = (rows >> 1) & (2**_DAY_BITS - 1)

    # Monthly totals in a file of their own are a second series beside the days that they contain.
    is_mixed = db.sql("select is_mixed from series order by series").fetchnumpy()["is_mixed"]
    keys = (2 * series + is_monthly * np.asarray(is_mixed)[series]) << _DAY_BITS | shifted_day
    dates = _distinct(keys)
    first, last = infer_periods(
        dates >> _DAY_BITS,
        np.repeat(2 * np.asarray(group), 2) + np.tile([0, 1], len(group)),
        (dates & (2**_DAY_BITS - 1)) - _DAYS_BEFORE_1970,
    )
    at = np.searchsorted(dates, keys)
    longer = (last > first)[at] & ~is_daily[series]
    days = {
        "logged_on": shifted_day[longer] - _DAYS_BEFORE_1970,
        "period_start": first[at[longer]],
        "period_end": last[at[longer]],
    }
    columns = {name: values.astype("datetime64[D]") for name, values in days.items()}
    db.register(
        "periods",
        pa.table({"series": series[longer], "is_monthly": is_monthly[longer] == 1, **columns}),
    )
    db.execute(f"""
        insert into found_periods by name
        select '{kind.name}' as kind, logged_id, logged_fleet, periods.* exclude (series)
        from periods join series using (series)
    """)


def _packed_rows(session: Session) -> np.ndarray:
    packed = f"((series << {_DAY_BITS}) + day + {_DAYS_BEFORE_1970}) * 2 + is_monthly::int"
    found = session.db.sql(f"select {packed} as packed from series_days").fetchnumpy()
    return _distinct(np.asarray(found["packed"]))


def _thinned(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The rows with only a sample of each plainly daily series, and which series those are.

    Daily logs are the big ones, and need no periods; the sample still guides their neighbors.
    """
    starts = np.searchsorted(rows, np.arange((rows[-1] >> (_DAY_BITS + 1)) + 1) << (_DAY_BITS + 1))
    sizes = np.diff(starts, append=len(rows))
    gaps = np.diff(rows >> 1, prepend=0)
    gaps[starts] = 1
    is_long = gaps >= 7
    is_odd = (is_long & np.roll(is_long, 1)) | (rows & 1 == 1)
    is_daily = (sizes > _DAILY_SAMPLE) & ~np.logical_or.reduceat(is_odd, starts)
    is_daily &= 2 * np.add.reduceat(gaps == 1, starts, dtype=int) > sizes
    limits = np.repeat(starts + np.where(is_daily, _DAILY_SAMPLE, sizes), sizes)
    return rows[np.arange(len(rows)) < limits], is_daily


def _distinct(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values)
    distinct: np.ndarray = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    return distinct
