"""The schema `bi`: three dimensions and three facts for BI tools. sql/bi/ has their queries."""

from dataclasses import replace

from fleetlife.schemas.columns import FLEET, MONTH, VEHICLE_KEY, Column, Table
from fleetlife.schemas.inputs import ORIGIN
from fleetlife.schemas.tables.activity import (
    DISTANCE,
    FAILURES,
    FLEETS,
    OPERATING_HOURS,
    UPKEEP_COST,
)
from fleetlife.schemas.tables.records import VEHICLES, WORK_ORDERS

SCHEMA = "bi"

_VEHICLE_REF = Column("vehicle_ref", "count", "The key of dim_vehicle. It may differ between runs.")


def _keys(day: str) -> tuple[Column, ...]:
    return Column("date", "date", f"The key of dim_date: {day}."), FLEET, _VEHICLE_REF


def _of(table: Table, names: str) -> tuple[Column, ...]:
    return tuple(map(table.column, names.split()))


DIM_DATE = Table(
    "dim_date",
    "publish",
    "One row per day, for whole calendar years.",
    (
        Column("date", "date", "The day."),
        MONTH,
        Column("year", "count", "The calendar year."),
        Column("quarter", "count", "The calendar quarter, 1 to 4."),
        Column("fiscal_year", "count", "The calendar year in which its fiscal year ends."),
        Column("fiscal_quarter", "count", "The quarter of the fiscal year, 1 to 4."),
        Column("fiscal_month", "count", "The month of the fiscal year, 1 to 12."),
        Column("weekday", "text", "The day of the week, in English."),
    ),
    key=("date",),
)
DIM_FLEET = Table(
    "dim_fleet",
    "publish",
    "One row per fleet.",
    _of(FLEETS, "fleet mode is_active benchmark_life_years planned_life_years"),
    key=("fleet",),
)
DIM_VEHICLE = Table(
    "dim_vehicle",
    "publish",
    "One row per vehicle, and one per fleet, with no vehicle_id, for what names no vehicle.",
    (
        _VEHICLE_REF,
        FLEET,
        replace(VEHICLES.column("vehicle_id"), required=False),
        VEHICLE_KEY,
        *_of(VEHICLES, "garage make model model_year fuel_type department asset_class status"),
        *_of(VEHICLES, "in_service_on retired_on attributes"),
    ),
    key=("vehicle_ref",),
)
FACT_FAILURES = Table(
    "fact_failures",
    "publish",
    "Every failure, marked where it stands behind a rate. One row per row of failures; a count for "
    "a whole year is spread over twelve.",
    (
        *_keys("the day of the failure"),
        *_of(FAILURES, "occurred_at kind severity subsystem garage incident_id work_order_id"),
        Column("failures", "number", "Failures that the row stands for."),
        Column("service_failures", "number", "Those in service."),
        Column("mdbf_failures", "number", "Those behind mdbf: above 0 for exactly its failures."),
        Column("mtbf_failures", "number", "Those behind mtbf_hours, likewise."),
        FAILURES.column("delay_minutes"),
        Column("repairs", "number", "Failures with repair_hours."),
        FAILURES.column("repair_hours"),
        Column("restores", "number", "Failures with restore_hours."),
        *_of(FAILURES, "restore_hours real_cost"),
        *ORIGIN,
    ),
)
FACT_WORK_ORDERS = Table(
    "fact_work_orders",
    "publish",
    "One row per job of a work order: its lines of one kind and subsystem.",
    (
        *_keys("the day on which it was opened"),
        *_of(WORK_ORDERS, "work_order_id kind subsystem garage is_open"),
        Column("orders", "count", "1 for an order's first job, and 0 for its others."),
        *_of(WORK_ORDERS, "labor_hours labor_cost parts_cost total_cost real_cost"),
        UPKEEP_COST,
        *ORIGIN,
    ),
)
FACT_VEHICLE_MONTHS = Table(
    "fact_vehicle_months",
    "publish",
    "Use, and the other side of each rate; NULL where a rate leaves the month out. One row per "
    "vehicle and month, and one for the difference between a fleet's total and its vehicles' sum.",
    (
        *_keys("the first of the month"),
        Column("vehicle_days", "number", "Days in service."),
        DISTANCE,
        OPERATING_HOURS,
        Column("mdbf_distance", "distance", "The distance behind mdbf."),
        Column("mtbf_operating_hours", "hours", "The operating hours behind mtbf_hours."),
        Column("cost_distance", "distance", "The distance behind cost_per_distance."),
        Column("driven_upkeep_cost", "money", "Upkeep as booked, over that distance."),
        Column("calendar_hours", "hours", "Hours in service, behind availability."),
        Column("downtime_hours", "hours", "Hours out of service, behind availability."),
        Column("garage", "text", "Where the vehicle was for most of the month."),
    ),
)
DIMENSIONS = (DIM_DATE, DIM_FLEET, DIM_VEHICLE)
FACTS = (FACT_FAILURES, FACT_WORK_ORDERS, FACT_VEHICLE_MONTHS)
