"""The lineage, as Dagster sees it."""

import dagster as dg
import pytest

from fleetlife.pipelines.job import project_definitions
from fleetlife.schemas.tables import all_tables


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    return project_definitions(str(tmp_path_factory.mktemp("graph"))).resolve_asset_graph()


def upstream(graph, name):
    found, waiting = set(), [dg.AssetKey(name)]
    while waiting:
        parents = graph.get(waiting.pop()).parent_keys - found
        found |= parents
        waiting += parents
    return {key.to_user_string() for key in found}


def test_every_table_is_an_asset_with_a_description(graph):
    assert all(graph.get(dg.AssetKey(name)).description for name in all_tables())


def test_the_stages_are_the_groups(graph):
    assert sorted(graph.all_group_names) == [
        "0_files", "1_read", "2_clean", "3_aggregate", "4_calibrate", "5_decide", "6_publish"
    ]  # fmt: skip


def test_no_stage_reads_from_a_later_one(graph):
    edges = [(graph.get(key), node) for node in graph.asset_nodes for key in node.parent_keys]
    assert [(a.key, b.key) for a, b in edges if a.group_name > b.group_name] == []


def test_the_lineage_runs_from_the_files_to_the_report(graph):
    chain = ["inbox_work_orders", "raw_work_orders", "work_orders", "failures", "vehicle_years"]
    chain += ["economic_life", "warehouse", "report"]
    for place, name in enumerate(chain):
        assert set(chain[:place]) <= upstream(graph, name)


def test_nothing_is_built_that_the_warehouse_does_not_need(graph):
    built = {name for name, table in all_tables().items() if table.stage != "publish"}
    assert built <= upstream(graph, "warehouse")


def test_the_schedule_is_on_and_follows_the_settings(project):
    project.settings('schedule = "30 4 * * 1"\ntimezone = "Europe/Vilnius"')
    schedule = project_definitions(str(project.root)).resolve_schedule_def("nightly")
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("30 4 * * 1", "Europe/Vilnius")
    assert schedule.default_status == dg.DefaultScheduleStatus.RUNNING


def publish_alone(project):
    job = project_definitions(str(project.root)).resolve_job_def("recalibrate")
    tables = ("warehouse", "runs", "calibration_history", "headline_history")
    result = job.execute_in_process(
        asset_selection=[*map(dg.AssetKey, tables)], raise_on_error=False
    )
    [failure] = result.get_step_failure_events()
    return failure.step_failure_data.user_failure_data.description


def test_the_warehouse_alone_checks_the_gate_again(published):
    (published.root / "inbox/incidents/2024-03.csv").unlink()
    published.build("log_months")
    assert "March 2024" in publish_alone(published)


def test_the_warehouse_alone_refuses_after_a_failed_step(published):
    assert published.file("inbox/usage/report.pdf", b"%PDF-1.7\n").run().exit_code == 1
    assert "out of date" in publish_alone(published)


def test_an_assets_page_shows_its_rows_a_preview_and_its_key_figures(small):
    with dg.DagsterInstance.from_config(str(small.root / ".fleetlife" / "dagster")) as instance:
        assert not instance.telemetry_enabled
        event = instance.get_latest_materialization_event(dg.AssetKey("reliability"))
    shown = event.asset_materialization.metadata
    assert (shown["dagster/row_count"].value, shown["buses: mdbf"].value) == (1, 250)
    assert "| buses |" in shown["preview"].value
