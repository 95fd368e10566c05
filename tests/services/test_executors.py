"""Other executors publish the same tables as the default."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack

import pandas as pd
import pytest
from projects import Sandbox, assert_same_answers
from servers import FLEETLIFE, running, wait_until
from small_agency import write_small_agency

from fleetlife.demo.agency import write_demo
from fleetlife.records.past import FEWEST_ROWS_IN_A_PAST
from fleetlife.storage.stack import STACK

pytestmark = pytest.mark.services
REDIS, POSTGRES = (os.environ.get(f"FLEETLIFE_TEST_{name}") for name in ("REDIS", "POSTGRES"))
DAGSTER_YAML = f"""
storage:
  postgres:
    postgres_url: {POSTGRES}
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
telemetry:
  enabled: false
"""


@pytest.mark.parametrize("executor", ["in_process", "multiprocess"])
def test_one_machine(project, small, executor):
    write_small_agency(project)
    environment = os.environ | {"FLEETLIFE_EXECUTOR": executor}
    subprocess.run([*FLEETLIFE, "run", project.root], check=True, timeout=1800, env=environment)
    assert_same_answers(project, small)


@pytest.fixture
def workers(tmp_path):
    """Two Celery workers. Yields a function that runs a project on them."""
    home = Sandbox(tmp_path / "home").file("dagster.yaml", DAGSTER_YAML).root
    names = {"DAGSTER_HOME": str(home), "FLEETLIFE_BROKER": REDIS, "FLEETLIFE_EXECUTOR": "celery"}
    options = {"env": os.environ | names, "cwd": tmp_path}
    logs = [tmp_path / f"{name}.log" for name in ("one", "two")]
    celery = [sys.executable, "-m", "celery", "-A", "dagster_celery.app", "-b", REDIS]
    worker = [*celery, "--result-backend", REDIS, "worker", "-Q", "dagster", "-c", "1"]

    def run(project):
        subprocess.run([*FLEETLIFE, "run", project.root], check=True, timeout=1200, **options)
        assert all("succeeded" in log.read_text() for log in logs), "each worker took some steps"

    with ExitStack() as stack:
        for log in logs:
            log.touch()
            stack.enter_context(
                running([*worker, "-n", log.stem, "-l", "info", "-f", log], **options)
            )
        wait_until(lambda: all("ready" in log.read_text() for log in logs), 120, "the workers")
        yield run


def write_demo_with_a_past(project):
    """The demo, and enough old days of a simulated fleet of vans to give it two eras."""
    write_demo(project.root)
    days = pd.date_range(end="2022-12-31", periods=FEWEST_ROWS_IN_A_PAST // 100).date
    vans = [f"van {number}" for number in range(100)]
    rows = pd.MultiIndex.from_product([vans, days], names=["vehicle_id", "period_start"]).to_frame()
    return project.file("inbox/usage/vans.csv", rows.assign(fleet="vans", distance=80))


def drop_an_old_order(project):
    path = project.root / "inbox/work_orders/2016-2023.csv"
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[:1000] + lines[1001:]))


def pasts(project):
    files = project.store.root.glob("*/past/*")
    return {path.parents[1].name: (path.name, path.stat().st_mtime_ns) for path in files}


@pytest.mark.skipif(not REDIS, reason="needs Redis and PostgreSQL: use .ci/with-servers")
def test_two_celery_workers_keep_one_past_and_build_others(project, workers, tmp_path):
    reference = write_demo_with_a_past(project).copy(tmp_path / "reference")
    reference.build("warehouse_draft")
    # With only the pasts, and the rows behind one of them, the run also does a first run's work.
    for folder in [*reference.store.root.glob("**/past"), reference.store.root / "raw_incidents"]:
        shutil.copytree(folder, project.root / folder.relative_to(reference.root))
    before = pasts(project)
    shutil.rmtree(reference.store.project.state)
    for each in (project, reference):
        drop_an_old_order(each)

    workers(project)

    after = pasts(project)
    assert [name for name in STACK if after[name] == before[name]] == ["incidents"]
    assert reference.run().exit_code == 0
    assert_same_answers(project, reference)
