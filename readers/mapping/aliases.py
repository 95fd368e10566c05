"""What people call each column, beside its own name.

Aliases are compared as headers.words sees them, so "vehicle id" also covers `Bus No.` and `Unit #`.
A date needs no "date" or "time" here, and an amount no unit. Those after a semicolon are vague:
they count only where no other header fits.
"""

from functools import cache

from fleetlife.readers.mapping.headers import Words, words
from fleetlife.readers.values.units import own_unit
from fleetlife.schemas.columns import Column
from fleetlife.schemas.inputs import INPUT_KINDS

# Read only to leave out cancelled orders.
STATUS = Column("status", "text", "The order's status.")

_ANY_KIND = {
    "vehicle_id": "vehicle, vehicle code, fleet vehicle id; fleet id, vehicle name",
    "fleet": "fleet name, subfleet, sub fleet, fleet group, vehicle class, vehicle series; "
    "fleet type, vehicle type, vehicle group, vehicle model",
    "garage": "depot, garage name, depot name, home garage; shop, yard, division, base, facility",
    "subsystem": "system, vehicle system, system code, system name, vmrs system, incident system; "
    "component, vmrs, vmrs code, assembly",
    "period_start": "date, start, from, period, period from, service; month, year month, year, "
    "fiscal year, fy, week, week start, day",
    "period_end": "end, to date, period to, through, thru; to",
    "odometer": "odometer read, odometer end, life distance; meter, meter read, distance",
    "incident_id": "incident reported id",
    "work_order_id": "order",
    "status": "order status; state",
}
_BY_KIND = {
    "vehicles": {
        "vehicle_id": "; id",
        "fleet": "; class, series, model, type, group, make model",
        "mode": "transit mode, vehicle mode",
        "in_service_on": "service start, entered service, placed service, commissioned; purchase, "
        "acquired, acquisition, delivered, delivery, model year, year built, built, year",
        "retired_on": "out service, service end, withdrawn, disposal, disposed; sold, sale date",
        "purchase_price": "purchase cost, acquisition cost, original cost, purchase amount; "
        "price, cost, vehicle cost",
        "resale_price": "resale, resale value, sale price, salvage, salvage value, sale proceeds",
        "horsepower": "engine horsepower, rated horsepower; power",
        "driver_weight_tons": "driver weight, weight on drivers, weight on drivers tons",
    },
    "usage": {
        "distance": "total distance, vehicle distance, distance run, distance operating, "
        "distance driven, distance traveled, distance travelled, monthly distance, "
        "total vehicle distance; mileage, total mileage, revenue distance, service distance, "
        "vehicle revenue distance",
        "operating_hours": "hours, vehicle hours, total hours, run hours, hours run, engine hours; "
        "service hours, revenue hours, vehicle revenue hours",
        "ton_distance": "tonne distance, gross ton distance",
        "scheduled_hours": "planned hours, scheduled vehicle hours",
        "vehicle_count": "vehicles, buses, cars, count vehicles, count buses, count cars, "
        "count units, fleet size",
    },
    "meters": {
        "read_at": "date, meter date, meter read date, odometer date; month, period, day",
        "odometer": "; read",
        "hour_meter": "hours, engine hours, hours meter, hourmeter, hour meter read, hours read",
    },
    "incidents": {
        "incident_id": "call id; id, record id, log id, reported id",
        "occurred_at": "date, incident date, reported, call date, delay date, service date, "
        "incident reported date; start, created, logged, month, period, year, day",
        "kind": "incident type, incident kind, incident class, call type, "
        "breakdown or running late; type, incident, incident category, delay type",
        "subsystem": "; defect, defect type, fault, fault type, problem, problem type, "
        "problem code, incident code, category, cause, reason",
        "delay_minutes": "delay, delay time, delayed, service delay, delay length, minutes lost, "
        "lost time, minutes late, total delay, how long delayed; minutes",
        "resumed_at": "service resumed, cleared, restored, service restored, back service; end",
        "headway_minutes": "headway, scheduled headway",
        "lockout_minutes": "lockout, locked out",
        "vehicle_replaced": "replaced, vehicle changed out, change off, changeoff, swapped, "
        "vehicle swapped, vehicle swap, vehicle change, vehicle exchanged",
        "count": "failures, incidents, breakdowns, roadcalls, road calls, incident count, "
        "count failures, count incidents, count breakdowns, count road calls, total failures, "
        "mechanical failures",
    },
    "work_orders": {
        "work_order_id": "; id",
        "opened_at": "date, order date, order opened, reported; date id, created, issued, "
        "date in, repair date, service date, month, entered",
        "kind": "order type, work type, repair type, maintenance type, order kind, pm type, "
        "repair class, order class; type, service type",
        "subsystem": "; problem code, incident code",
        "description": "order description, work description, repair description, "
        "problem description, work performed, work done, short text; complaint, problem, task, "
        "task description, notes, comments, remarks, summary",
        "work_started_at": "start, repair start, labor start, actual start",
        "work_finished_at": "finished, end, work end, repair end, repair finished, "
        "actual finished, work completed",
        "closed_at": "order closed, released, returned to service, back service; completed, "
        "order completed, date out",
        "updated_at": "last updated",
        "repair_hours": "repair time, wrench time",
        "downtime_hours": "downtime, hours down, out service hours",
        "labor_hours": "labor time, man hours, manhours, mechanic hours, hours worked, "
        "total labor hours",
        "labor_cost": "labor amount, labor total, total labor cost, labor subtotal; labor",
        "parts_cost": "parts amount, parts total, parts subtotal; parts",
        "other_cost": "outside cost, vendor cost, commercial cost, sublet, misc cost, "
        "external cost, contractor cost; other",
        "total_cost": "cost, total, total amount, order cost, order total, total order cost, "
        "repair cost, total repair cost, grand total; amount, actual cost",
    },
    "consumption": {
        "consumed_on": "date, fuel date, fueled, fueling, transaction date; month, period, day",
        "product": "product type, product name, fuel type, fluid, fluid type; type, fuel, item",
        "quantity": "volume, fuel quantity, quantity used, quantity issued; amount used",
        "cost": "total cost, total, total amount, fuel cost; amount",
    },
    "financials": {
        "revenue": "revenues, total revenue, fare revenue, operating revenue; income, fares",
        "operating_cost": "opex, total operating cost; operating",
        "investment_cost": "investment, depreciation and interest; capital cost, depreciation",
        "maintenance_cost": "maintenance",
        "administration_cost": "administration, general administration; overhead",
        "power_cost": "power, fuel and power, energy; fuel",
    },
    "price_index": {
        "month": "date, observation date, period, year month; year",
        "index_value": "index, cpi, cpi u, ppi, price index; value",
    },
}


def columns_of(kind: str) -> tuple[Column, ...]:
    return (*INPUT_KINDS[kind].columns, *([STATUS] if kind == "work_orders" else []))


def aliases(kind: str, column: str) -> tuple[list[str], list[str]]:
    """A column's plain aliases, and its vague ones."""
    found: tuple[list[str], list[str]] = ([column], [])
    for listed in (_ANY_KIND, _BY_KIND[kind]):
        for names, part in zip(found, listed.get(column, "").split(";"), strict=False):
            names.extend(filter(None, map(str.strip, part.split(","))))
    return found


@cache
def meanings(kind: str) -> dict[Words, tuple[Column, int]]:
    """The column that each set of words names, and its rank: 0 if plain, 1 if vague."""
    as_listed: dict[Words, tuple[Column, int]] = {}
    implied: dict[Words, tuple[Column, int]] = {}
    for rank in (0, 1):
        for column in columns_of(kind):
            for alias in aliases(kind, column.name)[rank]:
                as_listed.setdefault(words(alias), (column, rank))
                for form in _forms(words(alias), column, alias == column.name):
                    implied.setdefault(form, (column, rank))
    return implied | as_listed


def _forms(alias: Words, column: Column, is_own_name: bool) -> list[Words]:
    if column.measure in ("date", "time"):
        stem = alias - {"date"}
        bare = [stem] if is_own_name else []
        return [*bare, stem | {"date"}, *([stem | {"time"}] if column.measure == "time" else [])]
    unit = own_unit(column, "mi")
    return [alias | {unit.dimension}] if unit else []
