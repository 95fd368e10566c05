"""Dagster's records of a project's earlier runs."""

import dagster as dg

from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings

_UNFINISHED = [dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.CANCELING]


def tidy_past_runs(instance: dg.DagsterInstance, run_id: str, project: Project) -> None:
    """Close the killed ones, and delete the oldest. Only the run that holds the lock may do so."""
    held_lock = {"fleetlife/project": str(project.root)}
    # A run that took the lock and no longer holds it is dead, but would fill a place for ever.
    for run in instance.get_runs(dg.RunsFilter(tags=held_lock, statuses=_UNFINISHED)):
        instance.report_run_failed(run, "This run was killed before it finished.")
    newest_first = instance.get_run_ids(dg.RunsFilter(tags=held_lock))
    instance.add_run_tags(run_id, held_lock)
    for old in newest_first[last_valid_settings(project).watch.runs_kept - 1 :]:
        # Its events first: `delete_run` begins with the run, and a kill would then orphan them.
        instance.event_log_storage.delete_events(old)
        instance.run_storage.delete_run(old)
