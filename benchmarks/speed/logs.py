"""Write twenty years of simulated logs, one export a year: python logs.py FOLDER ROWS [lines]

Seven rows in ten are work orders, two are incidents, and one is a vehicle's monthly usage. Most
incidents have an order, and each export repeats the last day of the one before. With
`lines`, the work orders have as many rows, but about three to an order.
"""

import sys
from pathlib import Path

import duckdb

YEARS = range(2005, 2025)
FLEETS = 5
DAYS = 7303  # To 30 December 2024, which leaves a day for tonight's export.

TABLES = """
create macro draw(row, salt) as (hash(row, salt) % 1000000) / 1e6;
create macro pick(options, row, salt) as options[1 + floor(draw(row, salt) * len(options))::int];
create macro moment(share) as
    timestamp '2005-01-01' + to_minutes((share * {days} * 1440)::bigint);
create macro cost(new, wear, share) as 1.025 ** (20 * share) * (new + wear * share);
create macro subsystem(row) as pick(
    ['engine', 'brakes', 'doors', 'electrical', 'cooling', 'suspension', 'body', 'hvac'], row, 1
);

create view vehicles as
select 1000 + range as vehicle_id, 'fleet ' || range % {fleets} as fleet, 'bus' as mode,
    'garage ' || range % 3 as garage,
    date '2005-01-01' - (draw(range, 2) * 1800)::int as in_service_on,
    300000 as purchase_price
from range({vehicles});

create view usage as
select vehicle_id, month::date as period_start,
    round(2500 + 1500 * draw((vehicle_id, month), 3)) as distance,
    round(distance / 12) as operating_hours
from range(date '2005-01-01', date '2024-12-01', interval 1 month) as months (month), vehicles;

create view incidents as
select 'I' || range as incident_id, 1000 + hash(range * 3) % {vehicles} as vehicle_id,
    moment(range * 3 / {orders}) as occurred_at,
    pick(['roadcall', 'roadcall', 'pull_in', 'breakdown'], range, 4) as kind,
    subsystem(range * 3) as subsystem, floor(30 * draw(range, 5))::int as delay_minutes
from range({orders} // 3)
where draw(range, 6) < 6 / 7;

create view work_orders as
select 'W' || range as work_order_id, 1000 + hash(range) % {vehicles} as vehicle_id,
    moment(range / {orders}) + interval 40 minutes as opened_at,
    opened_at + to_minutes((60 + 1200 * draw(range, 7))::int) as closed_at,
    pick(['corrective', 'corrective', 'corrective', 'preventive'], range, 8) as kind,
    subsystem(range) as subsystem,
    pick(['Inspect', 'Replace', 'Adjust', 'Repair'], range, 9) || ' ' || subsystem(range)
        as description,
    round(0.2 + 0.8 * draw(range, 7), 1) as repair_hours,
    round(cost(60, 500, range / {orders}) * draw(range, 10), 2) as labor_cost,
    round(cost(90, 700, range / {orders}) * draw(range, 11), 2) as parts_cost,
    round(labor_cost + parts_cost, 2) as total_cost
from range({orders});
"""
# A line of labor, and one to four of parts, which are often equal. A PM may have a repair on it.
LINES = """
create view order_lines as
select
    work_order_id, vehicle_id, opened_at, closed_at,
    if(line > 2, 'corrective', kind) as kind,
    if(line > 2, subsystem(hash(work_order_id)), subsystem) as subsystem,
    if(line = 0, 'Labor', 'Part') as description,
    'P' || hash(work_order_id, line // 3) % 50000 as "Part Number",
    if(line = 0, repair_hours, null) as labor_hours,
    if(line = 0, labor_cost, round(parts_cost / 2, 2)) as total_cost
from work_orders, range(5) as lines (line)
where line < pick([2, 2, 3, 3, 5], work_order_id, 12)
order by opened_at, work_order_id, line
"""


def write_logs(root: Path, rows: int, has_lines: bool) -> None:
    db = duckdb.connect()
    db.execute("set enable_progress_bar = false")
    orders = rows * 7 // (30 if has_lines else 10)
    db.execute(TABLES.format(days=DAYS, fleets=FLEETS, vehicles=rows // 2390, orders=orders))
    db.execute(LINES)
    root.mkdir(exist_ok=True)
    (root / "fleetlife.toml").write_text('simulated = true\ntimezone = "America/New_York"\n')

    def export(query: str, path: str) -> None:
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        db.sql(query).write_csv(str(root / path))

    export("from vehicles", "inbox/vehicles/roster.csv")
    logs = {"usage": "period_start", "incidents": "occurred_at", "work_orders": "opened_at"}
    for kind, dated_by in logs.items():
        rows_of = "order_lines" if has_lines and kind == "work_orders" else kind
        db.execute(f"create or replace table log as from {rows_of}")
        for year in YEARS:
            days = f"{dated_by}::date between '{year - 1}-12-31' and '{year}-12-31'"
            export(f"from log where {days}", f"inbox/{kind}/{year}.csv")
    export(
        """
        select * replace (
            'N' || work_order_id as work_order_id,
            opened_at + interval 2 days as opened_at,
            closed_at + interval 2 days as closed_at
        )
        from log where opened_at::date = '2024-12-29'
        """,
        "tonight.csv",
    )


if __name__ == "__main__":
    write_logs(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:] == ["lines"])
