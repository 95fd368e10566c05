"""One project's assets, its one job, and the schedule that launches it."""

import os
from functools import lru_cache
from pathlib import Path

import dagster as dg

from fleetlife.assets.fetch import fetch_asset
from fleetlife.assets.graph import all_steps
from fleetlife.assets.publish import add_to_history, publish_assets
from fleetlife.assets.resource import ProjectResource
from fleetlife.assets.wiring import Names, file_specs, step_assets
from fleetlife.pipelines.executor import BACKFILL_JOB, guarded_executor
from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings

JOB_NAME = "recalibrate"


def executor_name() -> str:
    return os.environ.get("FLEETLIFE_EXECUTOR", "in_process")


def project_definitions(
    root: str, prefix: str = "", executor: str | None = None, fetch: bool = True
) -> dg.Definitions:
    project = Project(Path(root).resolve())
    settings = last_valid_settings(project)
    names, fetches = Names(prefix), settings.fetch if fetch else []
    job = dg.define_asset_job(
        JOB_NAME,
        description="Fetch and read the logs, refit every constant, and publish the answers.",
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
            *file_specs(names),
            *(fetch_asset(each, names) for each in fetches),
            *(step_assets(step, names, fetches) for step in all_steps()),
            *publish_assets(names),
        ],
        jobs=[job],
        schedules=[schedule],
        resources={"project": ProjectResource(root=str(project.root))},
        executor=guarded_executor(executor or executor_name(), project),
    )


@lru_cache(maxsize=1)
def project_job(
    root: str, prefix: str, executor: str, is_backfill: bool = False, fetch: bool = True
) -> dg.JobDefinition:
    """The job alone, which another process can rebuild from these arguments.

    Dagster asks for it four times to launch one run.
    """
    if is_backfill:

        @dg.job(
            name=BACKFILL_JOB,
            resource_defs={"project": ProjectResource(root=root)},
            executor_def=guarded_executor(executor, Project(Path(root))),
        )
        def backfill() -> None:
            add_to_history()

        return backfill
    return project_definitions(root, prefix, executor, fetch).resolve_job_def(JOB_NAME)
