"""What `serve` does between runs, with a stand-in for Dagster's web server."""

import time

import dagster as dg
import pytest
from servers import webhook

from fleetlife.pipelines import supervisor


class Server:
    """Its schedule was due a minute ago."""

    def __init__(self):
        self.status, self.answers, self.reloads = "RUNNING", True, 0
        self.due = time.time() - 60

    def ask(self, query, **_):
        self.reloads += "reload" in query
        ticks = {"results": [{"timestamp": self.due}]}
        return {
            "scheduleDryRun": {"evaluationResult": {"error": None if self.answers else "down"}},
            "scheduleOrError": {"scheduleState": {"status": self.status}, "futureTicks": ticks},
        }


@pytest.fixture(scope="module")
def instance():
    with dg.DagsterInstance.ephemeral() as instance:
        yield instance


@pytest.mark.parametrize(("status", "reports"), [("RUNNING", 1), ("STOPPED", 0)])
def test_a_run_that_never_starts_is_reported_once_unless_the_schedule_is_off(
    project, instance, monkeypatch, status, reports
):
    monkeypatch.setattr(supervisor, "SECONDS_OF_GRACE", 2 * supervisor.SECONDS_BETWEEN_CHECKS)
    with webhook() as (url, posts):
        project.settings(f'[watch]\nwebhook_url = "{url}"')
        served = supervisor.ServedProject(server := Server(), "fleetlife", project.store.project)
        server.due, server.status = time.time() + 86400, status
        served.check(instance)
        assert posts == []
        for _ in range(4):
            served.check(instance)
    assert ["has not started" in post["text"] for post in posts] == [True] * reports


def test_the_code_is_reloaded_when_it_does_not_answer_or_a_fetch_is_added(project, instance):
    served = supervisor.ServedProject(server := Server(), "fleetlife", project.store.project)
    counts = []
    for server.answers, settings in [
        (True, "name = 'Metro'"),
        (False, ""),
        (True, "[[fetch]]\nname = 'a'\nkind = 'usage'\nurl = 'share'"),
    ]:
        project.settings(settings)
        served.check(instance)
        counts.append(server.reloads)
    assert counts == [0, 1, 2]
