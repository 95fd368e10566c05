"""The threads executor, on small jobs whose steps can only end if it behaves as it says."""

import os
import signal
import threading
import time

import dagster as dg
import duckdb
import pytest

from fleetlife.assets.errors import explaining_failures, problems_in
from fleetlife.pipelines.threads import steps_to_go, threads_executor
from fleetlife.schemas.errors import InputError

PATIENCE = 60


def asset(name, work=lambda: None, deps=()):
    @dg.asset(name=name, deps=deps)
    def build() -> None:
        with explaining_failures():
            work()

    return build


def execute(*assets, lanes=None, chores=None):
    """The run's events."""
    from dagster._core.definitions.job_base import InMemoryJob
    from dagster._core.execution.api import execute_run

    executor = threads_executor((lanes or {}).get, chores or {})
    jobs = [dg.define_asset_job("job")]
    job = dg.Definitions(assets, jobs=jobs, executor=executor).resolve_job_def("job")
    config = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
    with dg.instance_for_test() as instance:
        run = instance.create_run_for_job(job, run_config=config)
        execute_run(InMemoryJob(job), run, instance)
        return [
            entry.dagster_event for entry in instance.all_logs(run.run_id) if entry.dagster_event
        ]


def story(events):
    kinds = {"STEP_START": "start", "STEP_SUCCESS": "end", "STEP_FAILURE": "fail"}
    return [
        f"{kinds[e.event_type_value]} {e.step_key}" for e in events if e.event_type_value in kinds
    ]


def test_ready_steps_overlap_and_their_events_say_so():
    both = threading.Barrier(2, timeout=PATIENCE)
    told = story(execute(asset("a", both.wait), asset("b", both.wait), asset("c", deps=["a", "b"])))
    assert told[:2] == ["start a", "start b"]
    assert sorted(told[2:4]) == ["end a", "end b"]
    assert told[4:] == ["start c", "end c"]


def test_a_lane_takes_one_step_at_a_time_and_the_longest_chain_first():
    assets = asset("a"), asset("b"), asset("c", deps=["b"])
    told = story(execute(*assets, lanes=dict.fromkeys("abc", "one")))
    assert told == ["start b", "end b", "start a", "end a", "start c", "end c"]


def test_a_chore_is_done_beside_its_step():
    both = threading.Barrier(2, timeout=PATIENCE)
    assert story(execute(asset("a", both.wait), chores={"a": both.wait})) == ["start a", "end a"]


def test_the_way_to_go_is_the_longest_chain():
    needs = {"a": set(), "b": {"a"}, "c": {"b"}, "d": {"a", "c"}, "e": set()}
    assert steps_to_go(needs) == {"a": 3, "b": 2, "c": 1, "d": 0, "e": 0}


def test_failures_stop_only_what_follows_them_and_are_told_in_one_order():
    b_failed = threading.Event()

    def fail_last():
        b_failed.wait(PATIENCE)
        time.sleep(0.1)
        raise InputError("a.csv")

    def fail_first():
        b_failed.set()
        raise InputError("b.csv")

    events = execute(
        asset("a", fail_last),
        asset("b", fail_first),
        asset("after", deps=["b"]),
        asset("sound"),
        asset("after_sound", deps=["sound"]),
    )
    assert list(problems_in(events)) == ["a.csv", "b.csv"]
    assert "start after" not in story(events) and "end after_sound" in story(events)
    assert events[-1].is_run_failure


@pytest.mark.parametrize(("severity", "goes_on"), [("ERROR", False), ("WARN", True)])
def test_a_blocking_check_stops_what_follows(severity, goes_on):
    @dg.asset(check_specs=[dg.AssetCheckSpec("gate", asset="a", blocking=True)])
    def a():
        result = dg.AssetCheckResult(passed=False, severity=dg.AssetCheckSeverity(severity))
        return dg.MaterializeResult(check_results=[result])

    assert ("end b" in story(execute(a, asset("b", deps=["a"])))) is goes_on


@pytest.mark.skipif(os.name == "nt", reason="a process cannot send itself Ctrl+C")
def test_an_interrupt_ends_a_query_and_a_loop_and_waits_for_their_cleaning_up():
    both, cleaned = threading.Barrier(2, timeout=PATIENCE), []

    def endless_query():
        with duckdb.connect() as db:
            try:
                both.wait()
                db.sql("select sum(hash(range)) from range(100_000_000_000)").fetchall()
            finally:
                cleaned.append("query")

    def endless_loop():
        try:
            both.wait()
            os.kill(os.getpid(), signal.SIGINT)
            for _ in range(PATIENCE * 100):
                time.sleep(0.01)
        finally:
            time.sleep(0.5)
            cleaned.append("loop")

    events = execute(asset("a", endless_query), asset("b", endless_loop), asset("c", deps=["a"]))
    assert sorted(cleaned) == ["loop", "query"]
    assert sorted(story(events)) == ["fail a", "fail b", "start a", "start b"]
    assert list(problems_in(events)) == ["The run was stopped."]
    assert events[-1].is_run_failure
