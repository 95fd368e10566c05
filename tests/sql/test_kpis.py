"""Each measure against a plain count from the rows."""

import pandas as pd
import pytest
from measured_agency import SETTINGS, simulated_logs
from projects import Sandbox
from queries import PROJECT, from_records, monthly_usage

from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.measures import MEASURES
from fleetlife.schemas.settings.loading import parse_settings

LOGS = simulated_logs()
YEAR = ("2023-07-01", "2024-06-30")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Sandbox(tmp_path_factory.mktemp("kpis")).settings(SETTINGS).logs(**LOGS)
    project.build("kpis", "data_problems")
    return project


@pytest.fixture(scope="module")
def kpis(built):
    return built.table("kpis")


def of_year(kpis, dimension="agency", member="all"):
    rows = kpis.query("period == 'fiscal_year' and dimension == @dimension and member == @member")
    return rows[rows["fiscal_year"] == 2024].set_index("measure")


def visits_on_time(orders, usage, vehicles):
    """Whether each service due in the year was on time: buses by miles, vans by days."""
    verdicts, done = [], orders[orders["kind"] == "preventive"]
    for vehicle in set(vehicles) - {1}:
        visits = set(done.loc[done["vehicle_id"] == vehicle, "opened_at"].dt.normalize())
        miles = usage[usage["vehicle_id"] == vehicle].set_index("period_start")["distance"]
        interval, used, missed, has_visited = 6000 if vehicle <= 8 else 60, 0, 0, False
        for day, run in miles.items():
            used += run if vehicle <= 8 else 1
            is_in_year = YEAR[0] <= str(day.date()) <= YEAR[1]
            if used > (missed + 1.1) * interval:
                missed += 1
                verdicts += [False] * is_in_year
            if day in visits:
                verdicts += [True] * (is_in_year and has_visited and not missed)
                used, missed, has_visited = 0, 0, True
    return verdicts


def counted(vehicles, with_unnamed):
    """Both sides of every measure in the fiscal year, for these rows of the roster."""

    def own(kind, dated_by=None):
        rows = LOGS[kind]
        is_own = rows["vehicle_id"].isin(vehicles["vehicle_id"])
        rows = rows[is_own | (rows["vehicle_id"].isna() & with_unnamed)]
        return rows[rows[dated_by].dt.normalize().between(*YEAR)] if dated_by else rows

    usage, calls = own("usage", "period_start"), own("incidents", "occurred_at")
    orders = own("work_orders", "opened_at")
    repairs, upkeep = orders.query("kind == 'corrective'"), orders.query("kind != 'capital'")
    rated = calls[calls["vehicle_id"].fillna(0) != 1]
    miles, hours = usage["distance"].sum(), 366 * 24 * len(vehicles)
    services = (orders["kind"] == "preventive").sum()
    on_time = visits_on_time(own("work_orders"), own("usage"), vehicles["vehicle_id"])
    ages = (pd.Timestamp(YEAR[1]) - vehicles["in_service_on"]).dt.days / 365.25
    return {
        "mdbf": (miles, len(rated)),
        "major_mdbf": (miles, (rated["severity"] == "major").sum()),
        "mtbf_hours": (
            usage["operating_hours"].sum(),
            len(rated) + (repairs["vehicle_id"] != 1).sum(),
        ),
        "mean_repair_hours": (repairs["repair_hours"].sum(), len(repairs)),
        "mean_restore_hours": (2 * repairs["repair_hours"].sum(), len(repairs)),
        "availability": (hours - 2 * orders["repair_hours"].sum(), hours),
        "delay_minutes": (calls["delay_minutes"].sum(), None),
        "cost_per_distance": (upkeep.query("vehicle_id != 1")["total_cost"].sum(), miles),
        "cost_per_hour": (
            upkeep.query("vehicle_id != 1")["total_cost"].sum(),
            usage["operating_hours"].sum(),
        ),
        "scheduled_share": (services, services + len(repairs)),
        "pm_on_time_share": (sum(on_time), len(on_time)),
        "share_past_benchmark": (
            (ages >= vehicles["mode"].map({"bus": 14, "van": 8})).sum(),
            len(vehicles),
        ),
        "upkeep_cost": (upkeep["total_cost"].sum(), None),
        "failures": (len(calls) + len(repairs), None),
        "service_failures": (len(calls), None),
        "major_failures": ((calls["severity"] == "major").sum(), None),
        "other_failures": ((calls["severity"] == "other").sum(), None),
        "unclassified_failures": (0, None),
    }


@pytest.mark.parametrize(
    ("dimension", "member"), [("agency", "all"), ("department", "police"), ("garage", "north")]
)
def test_each_measure_equals_a_plain_count_for_a_year_from_july(kpis, dimension, member):
    roster = LOGS["vehicles"].assign(agency="all")
    expected = counted(roster[roster[dimension] == member], with_unnamed=dimension == "agency")
    rows = of_year(kpis, dimension, member)
    assert set(rows.index) == set(expected) == set(MEASURES)
    for measure, (numerator, denominator) in expected.items():
        row = rows.loc[measure]
        assert row["numerator"] == pytest.approx(numerator), measure
        assert row["value"] == pytest.approx(numerator / (denominator or 1)), measure
    assert set(map(tuple, rows[["period_start", "period_end"]].astype(str).values)) == {YEAR}


def test_the_groups_of_every_dimension_add_up_to_the_agency(kpis):
    sums = kpis.groupby(["dimension", "period", "period_start", "measure"])
    sums = sums[["numerator", "denominator"]].sum()
    assert len(sums.index.levels[0]) == 7
    for dimension in sums.index.levels[0]:
        pd.testing.assert_frame_equal(sums.loc[dimension], sums.loc["agency"], obj=dimension)


def test_attributes_stay_text_and_a_blank_one_is_pointed_out(built, kpis):
    members = kpis.groupby("dimension")["member"].agg(set)
    assert members['Owner\'s "code"'] == {"007", "=7", "unspecified"}
    assert members["fuel_type"] == {"unspecified"}
    problems = built.table("data_problems").query("rule == 'unusable_group_by'")
    assert problems["value"].tolist() == ["fuel_type"]


def test_an_unknown_attribute_is_refused_with_the_known_ones():
    with pytest.raises(SettingsError, match=r'"colour".*department.*attributes = \["colour"\]'):
        parse_settings('group_by = ["colour"]')


def test_targets_apply_to_their_own_group_and_in_their_own_direction(kpis):
    verdicts = ["target", "meets_target"]
    assert of_year(kpis).loc["mdbf", verdicts].tolist() == [100, True]
    assert of_year(kpis).loc["delay_minutes", verdicts].tolist() == [1200, False]
    assert of_year(kpis, "fleet", "bus").loc["mdbf", verdicts].tolist() == [1e6, False]
    assert of_year(kpis, "fleet", "van")["target"].isna().all()
    months = kpis.query(
        "period == 'month' and dimension == 'agency' and measure == 'delay_minutes'"
    )
    assert set(months["target"]) == {100}


def test_a_year_that_is_not_over_is_incomplete(kpis):
    years = kpis.query("period == 'fiscal_year' and dimension == 'agency' and measure == 'mdbf'")
    assert years[["fiscal_year", "months", "is_complete"]].values.tolist() == [
        [2023, 12, True],
        [2024, 12, True],
        [2025, 3, False],
    ]


def agency_rows(as_of, **records):
    kinds = [{"measure": name, "is_total": kpi.is_total} for name, kpi in MEASURES.items()]
    project = [PROJECT | {"fiscal_year_start_month": 1}]
    return from_records(as_of, measure_kinds=kinds, project=project, **records)["kpis"]


def test_a_missing_export_is_left_out_of_both_sides_and_fleet_totals_stay_whole():
    days = pd.date_range("2023-01-01", "2023-12-31")
    days = days[days.month != 5]
    rows = agency_rows(
        "2023-12-31",
        vehicles=[{"vehicle_id": 1, "garage": "north"}, {"vehicle_id": 2, "garage": "south"}],
        incidents=pd.DataFrame({"occurred_at": days, "vehicle_id": 1 + days.day % 2}),
        usage=monthly_usage("2023-01", "2023-12", distance=10_000),
    )
    year = rows.query("period == 'fiscal_year' and measure == 'mdbf'").set_index("member")
    sides = ["numerator", "denominator", "months", "is_complete"]
    assert year.loc["all", sides].tolist() == [110_000, 334, 11, False]
    assert "north" not in year.index
    assert "2023-05-01" not in rows["period_start"].astype(str).tolist()
    assert not {"major_mdbf", "delay_minutes", "scheduled_share"} & set(rows["measure"])
