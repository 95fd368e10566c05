"""An export of the last 90 days, overwritten night after night."""

import pandas as pd
import pytest
from overwritten_logs import BUSES, nightly_exports, records
from projects import Sandbox, publish
from small_agency import roadcalls

pytestmark = pytest.mark.slow
SOURCE = '[[source]]\nkind = "{0}"\npath = "inbox/{0}/recent.csv"\nrolling = true\n'


def test_200_nights_give_the_whole_logs_tables_from_an_archive_of_its_size(tmp_path):
    nightly, whole = Sandbox(tmp_path / "nightly"), Sandbox(tmp_path / "whole")
    nightly.settings(SOURCE.format("incidents") + SOURCE.format("work_orders"))
    nights = list(nightly_exports(window_days=90, nights=200))
    for exports, _ in nights:
        for kind, rows in exports.items():
            nightly.file(f"inbox/{kind}/recent.csv", rows)
        nightly.build("raw_incidents", "raw_work_orders")
    whole.logs(**nights[-1][1])
    usage = [
        {"vehicle_id": bus, "fleet": "buses", "period_start": f"2023-{month:02}", "distance": 3000}
        for bus in range(1, BUSES + 1)
        for month in range(1, 10)
    ]
    for project in (nightly, whole):
        publish(project.logs(usage=usage), "a run")
    expected = whole.answers()
    assert len(expected["work_orders"]) > 1000 and len(expected["incidents"]) > 1700
    for name, table in nightly.answers().items():
        table, other = (
            each.drop(columns="path", errors="ignore") for each in (table, expected[name])
        )
        pd.testing.assert_frame_equal(records(table), records(other), check_exact=True, obj=name)

    def size(*folders):
        return sum(
            path.stat().st_size
            for folder in folders
            for path in folder.rglob("*.*")
            if path.is_file()
        )

    logs = size(whole.root / "inbox/incidents", whole.root / "inbox/work_orders")
    assert size(nightly.root / "archive") < 1.01 * logs


def test_a_run_that_the_loss_stops_offers_the_setting_which_then_brings_the_rows_back(project):
    months = [roadcalls(month) for month in (1, 2, 3, 4)]
    path = "inbox/incidents/recent.csv"
    assert project.file(path, [row for month in months[:3] for row in month]).run().exit_code == 0
    result = project.file(path, [row for month in months[1:] for row in month]).run()
    assert result.exit_code == 1 and "has lost its earliest rows" in result.output
    assert SOURCE.format("incidents") in result.output
    assert project.settings(SOURCE.format("incidents")).run().exit_code == 0
    assert len(project.published("from incidents")) == 48
