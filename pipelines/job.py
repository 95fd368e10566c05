"""One project's assets, its one job, and the schedule that launches it."""

import os
from functools import lru_cache
from pathlib import Path

import dagster as dg

from fleetlife.assets.graph import all_steps
from fleetlife.assets.publish import publish_assets
from fleetlife.assets.resource import ProjectResource
from fleetlife.assets.wiring import Names, file_specs, step_asset
from fleetlife.pipelines.executor import guarded_executor
from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings

JOB_NAME = "recalibrate"


def executor_name() -> str:
    return os.environ.get("FLEETLIFE_EXECUTOR", "threads")


def project_definitions(root: str, prefix: str = "", executor: str | None = None) -> dg.Definitions:
    project = Project(Path(root).resolve())
    settings = last_valid_settings(project)
    steps, names = all_steps(), Names(prefix)
    job = dg.define_asset_job(
        JOB_NAME, description="Read the inbox, refit every constant, and publish the answers."
    )
    schedule = dg.ScheduleDefinition(
        name="nightly",
        job=job,
        cron_schedule=settings.schedule,
        execution_timezone=settings.timezone,
        # The UI has every event. The service's log needs only the trouble.
        run_config={"loggers": {"console": {"config": {"log_level": "WARNING"}}}},
        default_status=dg.DefaultScheduleStatus.RUNNING,
        description="Set by `schedule` and `timezone` in fleetlife.toml.",
    )
    return dg.Definitions(
        assets=[
            *file_specs(steps, names),
            *(step_asset(step, steps, names) for step in steps),
            *publish_assets(steps, names),
        ],
        jobs=[job],
        schedules=[schedule],
        resources={"project": ProjectResource(root=str(project.root))},
        executor=guarded_executor(executor or executor_name(), project, steps),
    )


@lru_cache(maxsize=1)
def project_job(root: str, prefix: str, executor: str) -> dg.JobDefinition:
    """The job alone, which another process can rebuild from these three strings.

    Dagster asks for it four times to launch one run.
    """
    return project_definitions(root, prefix, executor).resolve_job_def(JOB_NAME)
