"""Other executors publish the same tables as the default."""

import os
import subprocess
import sys
from contextlib import ExitStack

import pytest
from projects import Sandbox, assert_same_answers
from servers import FLEETLIFE, running, wait_until
from small_agency import write_small_agency

from fleetlife.demo.agency import write_demo

pytestmark = pytest.mark.services
REDIS, POSTGRES = (os.environ.get(f"FLEETLIFE_TEST_{name}") for name in ("REDIS", "POSTGRES"))


@pytest.mark.parametrize("executor", ["in_process", "multiprocess"])
def test_one_machine(project, small, executor):
    write_small_agency(project)
    environment = os.environ | {"FLEETLIFE_EXECUTOR": executor}
    subprocess.run([*FLEETLIFE, "run", project.root], check=True, timeout=1800, env=environment)
    assert_same_answers(project, small)


@pytest.mark.skipif(not REDIS, reason="needs Redis and PostgreSQL: use .ci/with-servers")
def test_two_celery_workers(project, demo, tmp_path):
    write_demo(project.root)
    storage = f"storage:\n  postgres:\n    postgres_url: {POSTGRES}\ntelemetry:\n  enabled: false\n"
    home = Sandbox(tmp_path / "home").file("dagster.yaml", storage).root
    names = {"DAGSTER_HOME": str(home), "FLEETLIFE_BROKER": REDIS, "FLEETLIFE_EXECUTOR": "celery"}
    options = {"env": os.environ | names, "cwd": tmp_path}
    logs = [tmp_path / f"{name}.log" for name in ("one", "two")]
    with ExitStack() as workers:
        for log in logs:
            log.touch()
            celery = [sys.executable, "-m", "celery", "-A", "dagster_celery.app", "-b", REDIS]
            worker = [
                "--result-backend",
                REDIS,
                "worker",
                "-Q",
                "dagster",
                "-n",
                log.stem,
                "-c",
                "1",
            ]
            workers.enter_context(running([*celery, *worker, "-l", "info", "-f", log], **options))
        wait_until(lambda: all("ready" in log.read_text() for log in logs), 120, "the workers")
        subprocess.run([*FLEETLIFE, "run", project.root], check=True, timeout=1200, **options)
    assert all("succeeded" in log.read_text() for log in logs), "each worker took some steps"
    assert_same_answers(project, demo)
