"""The clean stage."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fleetlife.assets.step import Step
from fleetlife.records.dating import date_logs
from fleetlife.records.logs import PRICED_WITH, clean_log
from fleetlife.records.meters import clean_meters
from fleetlife.records.placing import placing_inputs
from fleetlife.records.prices import level_prices
from fleetlife.records.problems import collecting_problems
from fleetlife.records.roster import clean_roster
from fleetlife.schemas.columns import Table
from fleetlife.schemas.inputs import INPUT_KINDS, METERS
from fleetlife.schemas.tables import records
from fleetlife.schemas.tables.quality import DATA_PROBLEMS, FILE_COUNTS
from fleetlife.storage.store import Session

_RAW = tuple(kind.raw.name for kind in INPUT_KINDS.values())
_FOR_EVERY_LOG = ("as_of", "eras", "log_days")


def _step(
    clean: Callable[[Session], None],
    tables: tuple[Table, ...],
    inputs: tuple[str, ...],
    adds_to: tuple[Table, ...] = (FILE_COUNTS, DATA_PROBLEMS, records.LOG_MONTHS),
) -> Step:
    name = tables[0].name

    def build(session: Session) -> None:
        if DATA_PROBLEMS not in adds_to:
            clean(session)
            return
        with collecting_problems(session, name):
            clean(session)

    return Step(name, "clean", tables[0].description, build, inputs, tables, adds_to)


def _log_step(table: Table, *inputs: str, after: tuple[str, ...] = ()) -> Step:
    kind = INPUT_KINDS[table.name]
    inputs = (*placing_inputs(kind), *_FOR_EVERY_LOG, *PRICED_WITH.get(kind.name, ()), *inputs)
    return replace(_step(partial(clean_log, kind, table), (table,), inputs), after=after)


STEPS = [
    _step(
        date_logs,
        (
            records.AS_OF,
            records.ERAS,
            records.LOG_DAYS,
            records.LOG_FILES,
            records.INFERRED_PERIODS,
        ),
        (*_RAW, "project"),
        adds_to=(),
    ),
    _step(
        clean_roster,
        (records.VEHICLES, records.VEHICLE_MATCHES, records.SPELLINGS, records.DROPPED_VEHICLES),
        (*(name for name in _RAW if name != "raw_price_index"), "as_of", "eras"),
    ),
    _step(
        level_prices,
        (records.PRICE_LEVELS,),
        ("raw_price_index", "raw_vehicles", "as_of", "log_files", "inferred_periods", "project"),
    ),
    _log_step(records.USAGE),
    _log_step(records.FINANCIALS),
    _log_step(records.INCIDENTS),
    _log_step(records.CONSUMPTION),
    # Its past is stacked on that of the incidents.
    _log_step(
        records.WORK_ORDERS, "cancelled_orders", "vehicles", "fleet_settings", after=("incidents",)
    ),
    _step(
        clean_meters,
        (records.METER_INTERVALS,),
        (*placing_inputs(METERS), *_FOR_EVERY_LOG, "work_orders"),
    ),
]
