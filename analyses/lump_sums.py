"""What an answer must add where a fleet's logs hold sums or counts, not single records."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from fleetlife.analyses.analysis import Answer
from fleetlife.analyses.fleet import Fleet
from fleetlife.storage.small_tables import Rows

# The tables that sums bear on. All but the first group hold the window, or little else.
_COST_HISTORY = {"vehicle_years", "cost_draws", "life_curve", "calibration"}
_COSTS = {"maintenance_totals", "costs_monthly"}
_JOBS = {"labor_times", "component_runs", "failure_days", "subsystem_repeats"}
_FAILURES = {
    "reliability_totals",
    "reliability_monthly",
    "reliability_by_subsystem",
    "mileage_bands",
    "inspection_bands",
    "shop_jobs",
}
_RATES = _JOBS | _FAILURES | {"reliability"}

_BATCH = (
    "Many vehicles have a repair at one time, so these may be the sums of a longer period. If so, "
    "export the single work_orders in their place. In a log of sums alone it is enough to date "
    "them by their year, such as 2024, or to split them into months."
)
_SPREAD = (
    "Repairs are booked as one sum per {0}, and a day does not say which months a sum covers, so "
    "each is spread over the {0} in which it falls. To be sure, date each by its year, such as "
    "2024, or split it into months."
)
_NOT_FAILURES = (
    "Repairs are booked as one sum per {0}, which does not say how many there were. "
    "Export the single work_orders to count them."
)
_COUNTED = (
    "Incidents are counted once per {0}, and a day does not say which months a count covers. "
    "To be sure, date each by its year, such as 2024, or split it into months."
)
_UNKNOWN_PERIOD = (
    "Incidents come in batches that may be the counts of any period, so they give no rate. "
    "Date each count by its year or month, such as 2024 or 2024-06, or export the single incidents."
)


def with_lump_sums_noted(answer: Answer, fleet: Fleet, inputs: Iterable[str]) -> Answer:
    """The answer with the reason added, and `uncertain` where its numbers rest on a guess."""
    read = set(inputs)
    return _with_counts_noted(_with_costs_noted(answer, fleet, read), fleet, read)


def _with_counts_noted(answer: Answer, fleet: Fleet, read: set[str]) -> Answer:
    if fleet.counted_per is None or not read & _RATES:
        return answer
    note = _UNKNOWN_PERIOD if fleet.counted_per == "unknown" else _COUNTED.format(fleet.counted_per)
    return _noted(answer, note, is_doubt=True)


def _with_costs_noted(answer: Answer, fleet: Fleet, inputs: set[str]) -> Answer:
    if fleet.booked_per is None:
        return answer
    read = inputs if fleet.has_sums_in_window else inputs & _COST_HISTORY
    if fleet.booked_per == "unknown":
        is_affected = read & (_COST_HISTORY | _COSTS | _RATES)
        return _noted(answer, _BATCH, is_doubt=True) if is_affected else answer
    if fleet.are_sums_spread and read & (_COST_HISTORY | _COSTS):
        return _noted(answer, _SPREAD.format(fleet.booked_per), is_doubt=True)
    if read & (_JOBS | _FAILURES):
        return _noted(answer, _NOT_FAILURES.format(fleet.booked_per), is_doubt=bool(read & _JOBS))
    return answer


def _noted(answer: Answer, note: str, is_doubt: bool) -> Answer:
    def verdict(status: Any, reason: Any) -> dict[str, Any]:
        return {
            "status": "uncertain" if is_doubt and status == "ok" else status,
            "reason": f"{reason} {note}" if pd.notna(reason) and reason else note,
        }

    def row_noted(row: Mapping[Any, Any]) -> dict[str, Any]:
        """Rows with no verdict of their own take the answer's."""
        new = verdict(row.get("status"), row.get("reason"))
        return {**row, **{name: new[name] for name in new if name in row}}

    def rows_noted(rows: Rows) -> Rows:
        if not isinstance(rows, pd.DataFrame):
            return [row_noted(row) for row in rows]
        own = rows.filter(["status", "reason"])
        noted = pd.DataFrame(map(row_noted, own.to_dict("records")))
        return rows.assign(**{name: noted[name].to_numpy() for name in noted})

    tables = {table: rows_noted(rows) for table, rows in answer.rows.items()}
    return Answer(tables, **verdict(answer.status, answer.reason))
