"""The report's size, and the time to write and open it, as the fleets grow.

    python benchmarks/report_size.py DEMO_FOLDER [--fleets 32 300]

Each fleet is a copy of one of the demo's, with every chart and about 17 of its vehicles.
"""

import argparse
import shutil
import tempfile
import time
from pathlib import Path

import duckdb
from playwright.sync_api import sync_playwright

from fleetlife.report.page import write_report

VEHICLES_PER_FLEET = 17
MOST_MEGABYTES = 15


def multiply(warehouse: Path, copies: int) -> int:
    """Copy every fleet, and return the number of vehicles."""
    with duckdb.connect(warehouse) as db:
        db.execute(f"""
            create temp table kept as
            select fleet, vehicle_id, copy from vehicles, range({copies}) as copies(copy)
            qualify row_number() over (partition by fleet, copy order by hash(vehicle_id, copy))
                <= {VEHICLES_PER_FLEET}
        """)
        tables = db.execute(
            "select table_name, list(column_name) from duckdb_columns() "
            "semi join duckdb_tables() using (table_oid) "
            "where schema_name = 'main' and table_name != 'kept' group by all"
        ).fetchall()
        for table, columns in tables:
            if "fleet" not in columns:
                continue
            renamed = ["fleet || ' ' || copy as fleet"]
            copied = f"{table}, range({copies}) as copies(copy)"
            if "vehicle_id" in columns:
                renamed.append("(copy + 100) || vehicle_id as vehicle_id")
                copied = f"{table} join kept using (fleet, vehicle_id)"
            if "source_file" in columns:
                renamed.append("copy || source_file as source_file")
            db.execute(
                f"create or replace table {table} as "
                f"select * exclude (copy) replace ({', '.join(renamed)}) from {copied}"
            )
        return len(db.table("vehicles"))


def seconds_to_open(report: Path) -> tuple[float, float]:
    """CPU time of the page's thread until it is ready, and then until a vehicle is found."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_default_timeout(300_000)
        tools = page.context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})

        def seconds() -> float:
            metrics = tools.send("Performance.getMetrics")["metrics"]
            return float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

        page.goto(report.as_uri())
        page.wait_for_selector("body[data-ready]")
        opened = seconds()
        page.fill("#find-vehicle", "10")
        page.wait_for_selector("#vehicle .matches")
        return opened, seconds() - opened


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demo", type=Path)
    parser.add_argument("--fleets", type=int, nargs="+", default=[4, 32, 300])
    options = parser.parse_args()
    print("fleets  vehicles  megabytes  CPU seconds to write  to open  to find a vehicle")
    for fleets in options.fleets:
        with tempfile.TemporaryDirectory() as folder:
            warehouse, report = Path(folder, "warehouse.duckdb"), Path(folder, "report.html")
            shutil.copyfile(options.demo / "warehouse.duckdb", warehouse)
            vehicles = multiply(warehouse, fleets // 4)
            started = time.process_time()
            write_report(warehouse, report, Path(folder, "brief.html"))
            written, megabytes = time.process_time() - started, report.stat().st_size / 1e6
            opened, found = seconds_to_open(report)
        print(f"{fleets:6} {vehicles:9,} {megabytes:10.1f}", end=" ")
        print(f"{written:21.1f} {opened:8.1f} {found:18.1f}", flush=True)
        if fleets <= 300 and megabytes >= MOST_MEGABYTES:
            raise SystemExit(f"The report should be under {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
