"""The schema bi and exports/bi/, against the published tables."""

import duckdb
import pandas as pd
import pytest
from projects import publish

from fleetlife.schemas.star import DIMENSIONS, FACTS

# Each measure's numerator and denominator, as the manual gives them.
FORMULAS = {
    "mdbf": ("mdbf_distance", "mdbf_failures"),
    "mtbf_hours": ("mtbf_operating_hours", "mtbf_failures"),
    "cost_per_distance": ("driven_upkeep_cost", "cost_distance"),
    "availability": ("calendar_hours - coalesce(downtime_hours, 0)", "calendar_hours"),
}
TOTALS = {
    "select sum(failures), sum(repair_hours), sum(real_cost) from bi.fact_failures": (
        "select sum(count), sum(repair_hours), sum(real_cost) from failures"
    ),
    "select sum(orders), sum(total_cost) from bi.fact_work_orders": (
        "select count(*), sum(total_cost) from work_orders"
    ),
    "select sum(distance), sum(operating_hours) from bi.fact_vehicle_months": (
        "select sum(distance), sum(operating_hours) from fleet_months"
    ),
}


def from_parquet(project):
    db = duckdb.connect()
    db.execute("create schema bi")
    for table in (*DIMENSIONS, *FACTS):
        path = project.root / "exports/bi" / f"{table.name}.parquet"
        db.execute(f"create table bi.{table.name} as from read_parquet(?)", [str(path)])
    return db


def assert_star_agrees(read, project):
    for of_star, of_tables in TOTALS.items():
        expected = project.published(of_tables).fillna(0).values[0].tolist()
        assert read(of_star).fillna(0).values[0].tolist() == pytest.approx(expected)
    for dimension in DIMENSIONS:
        [key] = dimension.key
        assert read(f"select {key} from bi.{dimension.name}")[key].is_unique
        for fact in FACTS:
            assert read(f"from bi.{fact.name} anti join bi.{dimension.name} using ({key})").empty
    for measure, (numerator, denominator) in FORMULAS.items():
        sides = read(f"""
            select fleet, fiscal_year,
                sum({numerator}) as numerator, sum({denominator}) as denominator
            from (from bi.fact_vehicle_months union all by name from bi.fact_failures)
            join bi.dim_date using (date)
            group by all having numerator is not null order by all
        """)
        expected = project.published(f"""
            select member as fleet, fiscal_year, numerator, denominator from kpis
            where period = 'fiscal_year' and dimension = 'fleet' and measure = '{measure}'
            order by all
        """)
        pd.testing.assert_frame_equal(sides, expected, obj=measure)


def test_the_demos_star_agrees_with_its_tables_in_both_forms(demo):
    assert_star_agrees(demo.published, demo)
    with from_parquet(demo) as db:
        assert_star_agrees(lambda query: db.sql(query).df(), demo)


def test_each_table_has_its_declared_columns(small):
    for table in (*DIMENSIONS, *FACTS):
        found = small.published(f"describe bi.{table.name}")[["column_name", "column_type"]]
        assert found.values.tolist() == [[each.name, each.sql_type] for each in table.columns]


@pytest.mark.slow
def test_it_agrees_with_fleet_totals_yearly_counts_and_vehicles_without_use(project):
    months = pd.period_range("2023-01", "2024-12", freq="M")
    days = pd.date_range("2023-01-02", "2024-12-31", freq="3D")
    vehicle = [("1", "2", None)[n % 3] for n in range(len(days))]
    usage = [
        {"fleet": fleet, "vehicle_id": number, "period_start": str(month), "distance": distance}
        for fleet, number, distance in (
            ("own", "1", 900),
            ("whole", None, 5000),
            ("whole", "1", 800),
        )
        for month in months[2:]
    ]
    calls = pd.DataFrame({"fleet": "own", "vehicle_id": vehicle, "occurred_at": days})
    orders = pd.concat([calls, calls.assign(fleet="whole")]).rename(
        columns={"occurred_at": "opened_at"}
    )
    project.settings("fiscal_year_start_month = 7")
    project.logs(
        usage=usage, incidents=calls, work_orders=orders.assign(kind="preventive", total_cost=70)
    )
    project.file(
        "inbox/incidents/years.csv", "fleet,occurred_at,count\nwhole,2023,73\nwhole,2024,61\n"
    )
    publish(project, "only")
    assert_star_agrees(project.published, project)

    # Vehicle 2 has no distance, and nothing has before March 2023.
    behind = calls[(calls["vehicle_id"] != "2") & (days >= "2023-03-01")]
    marked = "select source_row from bi.fact_failures where fleet = 'own' and mdbf_failures > 0"
    assert sorted(project.published(marked)["source_row"]) == (behind.index + 2).tolist()
