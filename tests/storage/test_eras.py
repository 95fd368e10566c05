"""A night that keeps the past gives what a fresh run in one piece gives."""

import os
import random
import shutil
import time
from datetime import date

import pandas as pd
import pytest
from projects import Sandbox
from tangled_logs import EDITS, TangledLogs

from fleetlife.assets.graph import all_steps, steps_for
from fleetlife.records import past as lines
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.tables import all_tables
from fleetlife.storage import stamps
from fleetlife.storage.draft import DRAFTED, draft_path
from fleetlife.storage.stack import copy_ahead

DATED = [name for name, table in all_tables().items() if table.dated_by and table.stage != "read"]
BUILT = ["warehouse_draft", "source_files", "log_months"]


def build(project, in_eras=True, open_months=2):
    """With two open months, the past of the events too ends where the logs are tangled."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lines, "OPEN_MONTHS", open_months)
        patch.setattr(lines, "FEWEST_ROWS_IN_A_PAST", 1 if in_eras else 10**9)
        project.build(*BUILT)
    return project


def tables(project):
    """Every table that was built, and the records as the warehouse will hold them."""
    names = [table.name for step in steps_for(BUILT, all_steps()) for table in step.tables]
    names = [name for name in names if name != "eras" and not name.startswith("raw_")]
    with project.store.open(names) as session:
        session.db.execute(f"attach '{draft_path(project.store)}' as draft (read_only)")
        names += [f"draft.{table.name}" for table in DRAFTED]
        return {name: session.db.sql(f"from {name} order by all").df() for name in names}


def assert_as_fresh(project):
    folder = project.root.with_name("fresh")
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(project.root, folder, ignore=shutil.ignore_patterns(".fleetlife"))
    expected = tables(build(Sandbox(folder), in_eras=False))
    for name, table in tables(project).items():
        pd.testing.assert_frame_equal(table, expected[name], check_exact=True, obj=name)


def pasts(project):
    return {path: path.stat().st_mtime_ns for path in project.store.root.glob("**/past/*")}


def copied_ahead(project):
    copy_ahead(project.store)
    [copy] = project.store.project.scratch.glob("*.ahead")
    return copy


@pytest.fixture(scope="module")
def first_night(tmp_path_factory):
    logs = TangledLogs(Sandbox(tmp_path_factory.mktemp("eras") / "project"), seed=0)
    logs.add_a_day(20)
    return build(logs.project)


@pytest.fixture
def logs(first_night, tmp_path):
    logs = TangledLogs(Sandbox(tmp_path / "project"), seed=0)
    first_night.copy(logs.project.root)
    return logs


def test_each_large_table_has_rows_on_both_sides_of_the_line(first_night):
    assert first_night.table("eras")["recent_from"].tolist() == [pd.Timestamp("2024-04-01")]
    store = first_night.store
    with store.open(DATED) as session:
        for name in DATED:
            past = len(session.db.sql(store.select_past(all_tables()[name])))
            assert 0 < past < len(session.db.table(name)), name


def test_a_new_day_leaves_the_past_as_it_is(logs):
    before, copy = pasts(logs.project), copied_ahead(logs.project)
    logs.add_a_day(21)
    assert pasts(build(logs.project)) == before
    assert not copy.exists()  # It has become the warehouse's draft.
    assert_as_fresh(logs.project)


def test_an_order_whose_date_is_corrected_across_the_line_counts_once(project):
    header = "work_order_id,vehicle_id,opened_at,total_cost\n"
    project.settings("[calibration]\nwindow_months = 2")
    project.file("inbox/work_orders/1.csv", header + "7,1,2024-03-31,10\n8,1,2024-04-01,20\n")
    later = "7,1,2024-04-01,10\n8,1,2024-03-31,20\n9,1,2024-06-20,30\n"
    project.file("inbox/work_orders/2.csv", header + later)
    assert events_from(build(project)) == "2024-04-01"
    orders = project.table("work_orders").sort_values("work_order_id")
    assert orders["opened_at"].dt.month.tolist() == [4, 3, 6]


def test_usage_enters_the_past_on_the_day_that_its_period_ends(logs, monkeypatch):
    planned = "vehicle_id,period_start,period_end,distance\n1,2024-03-01,2024-06-25,900\n"
    logs.project.file("inbox/usage/planned.csv", planned)
    for day, rows in ((24, 0), (25, 1)):
        monkeypatch.setattr(Settings, "today", lambda _, day=day: date(2024, 6, day))
        files = build(logs.project).table("source_files").set_index("path")
        assert files.at["inbox/usage/planned.csv", "rows_loaded"] == rows
    assert_as_fresh(logs.project)


def events_from(project):
    return str(project.table("eras")["events_from"].item().date())


def test_events_keep_a_longer_past_until_an_export_reaches_back(logs):
    before = pasts(build(logs.project, open_months=1))
    assert events_from(logs.project) == "2024-05-01"
    logs.add_a_day(21)
    assert pasts(build(logs.project, open_months=1)) == before
    assert_as_fresh(logs.project)

    to_date = "vehicle_id,occurred_at\n5,2024-04-15 10:00\n"
    logs.project.file("inbox/incidents/to date.csv", to_date)
    before = pasts(build(logs.project, open_months=1))
    assert events_from(logs.project) == "2024-04-01"
    logs.project.file("inbox/incidents/to date.csv", to_date + "5,2024-06-21 10:00\n")
    assert pasts(build(logs.project, open_months=1)) == before


def test_old_history_that_arrives_late_does_not_shorten_the_past(logs):
    logs.project.file("inbox/incidents/old.csv", "vehicle_id,occurred_at\n5,2023-04-15 10:00\n")
    assert events_from(build(logs.project, open_months=1)) == "2024-05-01"


def test_a_new_version_builds_the_past_again_and_leaves_no_litter(logs, monkeypatch):
    before, outdated = pasts(logs.project), copied_ahead(logs.project)
    monkeypatch.setattr(stamps, "code_version", lambda *_: "the next")
    after = pasts(build(logs.project))
    assert len(after) == len(before) and not set(after) & set(before)
    assert outdated.exists()


def test_only_the_past_that_was_built_last_is_copied_ahead(logs):
    store = logs.project.store
    first, past = copied_ahead(logs.project), store.past(all_tables()["work_orders"])
    os.utime(past, (time.time() + 60,) * 2)
    assert copied_ahead(logs.project).read_bytes() == past.read_bytes()
    assert not first.exists()


def test_logs_that_become_small_keep_no_past(logs):
    assert not pasts(build(logs.project, in_eras=False))


def test_after_any_edits_the_tables_equal_a_fresh_run_s(logs):
    for edit in random.Random(7).sample(EDITS, 3):
        edit(logs)
        build(logs.project)
    assert_as_fresh(logs.project)


@pytest.mark.services
@pytest.mark.parametrize(("seed", "window_months"), [(1, 2), (2, 2), (3, 4)])
def test_after_every_edit_in_any_order_the_tables_equal_a_fresh_run_s(
    project, seed, window_months, monkeypatch
):
    """With the longer window, the events' past ends two months after the others'."""
    monkeypatch.setattr(lines, "_exports_reach_back", lambda *_: False)
    logs = TangledLogs(project, seed, window_months)
    build(project)
    for edit in random.Random(seed).sample(EDITS, len(EDITS)):
        edit(logs)
        assert_as_fresh(build(project))
