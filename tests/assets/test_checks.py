"""Where the gate closes, and what only warns."""

from datetime import date, timedelta

import pytest
from small_agency import roadcalls

from fleetlife.assets.checks import files_with_rejected_rows, shrunken_months, stale_logs
from fleetlife.assets.publish import publish_run
from fleetlife.schemas.inputs import INCIDENTS


@pytest.mark.parametrize(
    ("good", "bad", "closes"), [(5, 10, False), (208, 11, True), (209, 11, False)]
)
def test_a_file_may_lose_five_percent_or_ten_rows(project, good, bad, closes):
    project.logs(incidents=roadcalls(3, good) + [{"vehicle_id": 1, "occurred_at": "x"}] * bad)
    project.build("raw_incidents")
    assert bool(files_with_rejected_rows(INCIDENTS, project.store)) is closes


def test_blanked_values_never_close_the_gate(project):
    project.logs(incidents=[row | {"delay_minutes": -5} for row in roadcalls(3, 50)])
    assert project.build("raw_incidents")["delay_minutes"].isna().all()
    assert files_with_rejected_rows(INCIDENTS, project.store) == []


@pytest.mark.parametrize(("left", "closes"), [(2, False), (1, True)])
def test_a_month_may_lose_ten_rows_and_an_earlier_as_of_loses_none(published, left, closes):
    published.file("inbox/incidents/2024-03.csv", roadcalls(3, left))
    published.build("log_months", as_of="2024-01-31")
    assert ["March 2024" in text for text in shrunken_months(published.store)] == [True] * closes


def test_the_warehouse_stands_in_for_a_lost_history(published):
    published.store.project.history.unlink()
    publish_run(published.store, "second")
    assert len(published.published("from runs")) == 2


def test_a_log_that_falls_behind_the_others_is_stale(project):
    today = date.today()
    project.logs(
        incidents=[{"vehicle_id": 1, "occurred_at": today - timedelta(46)}],
        work_orders=[{"vehicle_id": 1, "opened_at": today - timedelta(1)}],
    ).build("log_spans")
    assert list(stale_logs(project.store)) == ["incidents"]
