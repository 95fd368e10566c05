"""What moved since the last run."""

from datetime import date

from fleetlife.assets.step import Step
from fleetlife.models.drift import Estimate, has_moved
from fleetlife.schemas.tables.history import CHANGES
from fleetlife.storage.history import load_history
from fleetlife.storage.store import Session

_BESIDE_THE_LAST_RUN = """
    with today as (
        select *, false as is_constant from headlines
        union all by name
        select constant as measure, *, true as is_constant from calibration
    ),
    earlier as (
        select *, false as is_constant from history.headline_history
        union all by name
        select constant as measure, *, true as is_constant from history.calibration_history
    )
    select
        fleet, measure, is_constant, earlier.as_of, today.unit,
        earlier.value, earlier.low, earlier.high, today.value, today.low, today.high
    from today
    join earlier using (fleet, measure, is_constant)
    where earlier.as_of = (select as_of from history.last_run)
"""
_NAMES = {"mdbf": "MDBF", "mtbf": "MTBF"}


def find_changes(session: Session) -> None:
    load_history(session)
    changes = []
    for fleet, measure, is_constant, then, unit, *values in session.db.sql(
        _BESIDE_THE_LAST_RUN
    ).fetchall():
        before, after = Estimate(*values[:3]), Estimate(*values[3:])
        if has_moved(before, after):
            changes.append(
                {
                    "fleet": fleet,
                    "measure": measure,
                    "is_constant": is_constant,
                    "previous_as_of": then,
                    "previous_value": before.value,
                    "value": after.value,
                    "unit": unit,
                    "message": f"{fleet}: {_sentence(measure, before, after, unit, then)}",
                }
            )
    session.write(CHANGES, changes)


def _sentence(measure: str, before: Estimate, after: Estimate, unit: str | None, then: date) -> str:
    name = _NAMES.get(measure, measure.replace("_", " "))
    now, was = (_rounded(estimate.value, unit) for estimate in (after, before))
    return f"{name} is now {now}; as of {then} it was {was}."


def _rounded(value: float | None, unit: str | None) -> str:
    if value is None:
        return "unknown"
    return (f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}") + (f" {unit}" if unit else "")


STEPS = [
    Step(
        CHANGES.name,
        CHANGES.stage,
        CHANGES.description,
        find_changes,
        inputs=("calibration", "headlines"),
        tables=(CHANGES,),
    )
]
