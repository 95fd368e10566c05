"""An export of the last 90 days, overwritten night after night."""

import pandas as pd
import pytest
from overwritten_logs import BUSES, nightly_exports, records
from projects import Sandbox, publish

pytestmark = pytest.mark.slow


def test_200_nights_give_the_whole_logs_tables_from_an_archive_of_its_size(tmp_path):
    nightly, whole = Sandbox(tmp_path / "nightly"), Sandbox(tmp_path / "whole")
    nights = list(nightly_exports(window_days=90, nights=200))
    for exports, _ in nights:
        for kind, rows in exports.items():
            nightly.file(f"inbox/{kind}/recent.csv", rows)
        nightly.night("raw_incidents", "raw_work_orders")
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
    assert size(nightly.root / "archive/inbox") < 1.01 * logs
    assert size(nightly.root / "archive") < 3 * logs  # Each row was also edited once.


def test_an_export_that_lacks_three_of_nine_buses_is_refused_and_changes_nothing(project):
    def fuel(first, last, buses=9):
        days = pd.date_range("2024-01-01", periods=last)[first:]
        rows = [
            {"Bus": bus, "Date": day, "Product": "Diesel", "Gallons": 50}
            for day in days
            for bus in range(buses)
        ]
        return project.file("inbox/consumption/recent.csv", rows)

    publish(fuel(0, 83), "first")
    publish(fuel(7, 90), "second")
    [archive] = project.root.glob("archive/inbox/*/*/*.csv")
    before = archive.read_bytes()
    result = fuel(14, 97, buses=6).run()
    assert result.exit_code == 1 and "lacks 228 of the 684 stored rows" in result.output
    assert archive.read_bytes() == before and before.count(b"\n") == 811
    assert fuel(21, 104).run().exit_code == 0
    assert project.published("from source_files")["rows_loaded"].sum() == 9 * 104
