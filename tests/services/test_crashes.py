"""A run that is killed, or that fills the disk, leaves the old answers or the new ones."""

import shutil
import signal
import subprocess
import sys

import dagster as dg
import pytest
from servers import FLEETLIFE
from small_agency import roadcalls

pytestmark = pytest.mark.slow

# Runs the command line, and sends itself SIGKILL just before it renames a file to a given path.
KILLER = """
import os, signal, sys
from fleetlife.pipelines.cli import main
fatal = sys.argv.pop(1)
def watch(event, arguments):
    if event == "os.rename" and fatal in str(arguments[1]):
        os.kill(os.getpid(), signal.SIGKILL)
sys.addaudithook(watch)
main()
"""
OLD, NEW = (72, 1), (80, 2)  # Failures and runs.
POINTS = {
    "tables/project": OLD,
    "tables/raw_incidents": OLD,
    "tables/incidents": OLD,
    "tables/failures": OLD,
    "tables/economic_life": OLD,
    "history.ready": OLD,
    "warehouse.duckdb": OLD,
    "history.duckdb": NEW,
    "exports/savings": NEW,
    "report.html": NEW,
}


def state(project):
    counts = "select (select count(*) from failures), (select count(*) from runs)"
    return tuple(project.published(counts).iloc[0])


def assert_next_run_succeeds(project, runs_before):
    assert project.run().exit_code == 0
    assert state(project) == (NEW[0], runs_before + 1)
    litter = [
        *project.root.glob(".fleetlife/publishing"),
        *project.root.glob(".fleetlife/scratch/*"),
    ]
    assert litter == []


@pytest.mark.parametrize("point", POINTS)
def test_killed(published, small, point):
    published.file("inbox/incidents/2024-06.csv", roadcalls(6, count=20))
    killed = subprocess.run([sys.executable, "-P", "-c", KILLER, point, "run", published.root])
    assert killed.returncode == -signal.SIGKILL
    assert state(published) == POINTS[point]
    old, now = ((project.root / "warehouse.duckdb").read_bytes() for project in (small, published))
    assert (now == old) is (POINTS[point] == OLD)
    assert_next_run_succeeds(published, POINTS[point][1])
    with dg.DagsterInstance.from_config(str(published.root / ".fleetlife/dagster")) as instance:
        assert [run.status.value for run in instance.get_runs()] == [
            "SUCCESS",
            "FAILURE",
            "SUCCESS",
        ]


def test_ctrl_c(published):
    published.file("inbox/incidents/2024-06.csv", roadcalls(6, count=20))
    script = KILLER.replace("SIGKILL", "SIGINT")
    command = [sys.executable, "-P", "-c", script, "tables/failures", "run", published.root]
    stopped = subprocess.run(command, capture_output=True, text=True)
    assert stopped.returncode == 1 and state(published) == OLD
    assert "The run was stopped." in stopped.stderr and "Traceback" not in stopped.stderr
    assert_next_run_succeeds(published, 1)


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", disk]).returncode:
        pytest.skip("mounting a small disk needs root")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


@pytest.mark.parametrize("free_kilobytes", [0, 300, 1500, 3000])
def test_disk_full(small, small_disk, free_kilobytes):
    project = small.copy(small_disk / "project")
    project.file("inbox/incidents/2024-06.csv", roadcalls(6, count=20))
    filler = small_disk / "filler"
    filler.write_bytes(bytes(shutil.disk_usage(small_disk).free - free_kilobytes * 1024))

    full = subprocess.run([*FLEETLIFE, "run", project.root], capture_output=True, text=True)
    assert full.returncode == 1 and state(project) == OLD
    assert "free space" in full.stderr and "Traceback" not in full.stderr, full.stderr
    filler.unlink()
    assert_next_run_succeeds(project, 1)
