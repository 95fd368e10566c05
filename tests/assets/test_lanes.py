"""Which steps take turns."""

import os
import time

from fleetlife.assets.graph import all_steps
from fleetlife.assets.lanes import chores, lane_of
from fleetlife.pipelines.job import project_job


def test_analyses_take_turns_and_small_queries_do_not(project):
    names = ["savings", "forecast", "failures", "exports"]
    lanes = [lane_of(all_steps(), project.store, name) for name in names]
    assert lanes == ["python", "python", None, None]


def test_a_large_input_counts_until_it_is_published(project):
    project.file("inbox/usage/2024/all.csv", "")
    os.truncate(project.root / "inbox/usage/2024/all.csv", 200_000_000)
    assert lane_of(all_steps(), project.store, "raw_usage") == "large"

    later = time.time() + 60
    os.utime(project.file("warehouse.duckdb", "").root / "warehouse.duckdb", (later, later))
    assert lane_of(all_steps(), project.store, "raw_usage") is None


def test_each_chore_names_a_step(project):
    job = project_job(str(project.root), "", "threads")
    assert set(chores(project.store)) <= {node.name for node in job.nodes}
