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


def find_periods(session: Session, kind: InputKind) -> None:
    """Add this kind's periods to the table `found_periods`."""
    db = session.db
    db.execute(statement("series", kind=kind.name))
    if not has_rows(session, "series"):
        return
    group = db.sql("select series_group from series order by series").fetchnumpy()["series_group"]
    packed = db.sql(f"""
        select ((series << {_DAY_BITS}) + day + {_DAYS_BEFORE_1970}) * 2 + is_monthly::int as row
        from series_days
    """).fetchnumpy()["row"]
    rows = _distinct(np.asarray(packed))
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
    longer = (last > first)[at]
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


def _distinct(values: np.ndarray) -> np.ndarray:
    ordered = np.sort(values)
    distinct: np.ndarray = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    return distinct
