"""Tell someone when a run fails, an answer moves or a log goes stale."""

import json
import logging
import threading
import urllib.request
from typing import Any

from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings
from fleetlife.storage.warehouse import read_warehouse

log = logging.getLogger("fleetlife")


def notify(project: Project, run_id: str, problems: list[str], has_published: bool) -> None:
    """Post the run's news, if it has any. Nothing that goes wrong here fails the run."""
    settings = last_valid_settings(project)
    url, seconds = settings.watch.webhook_url, settings.watch.webhook_timeout_seconds
    if not url:
        return
    try:
        changes, stale = _news(project) if has_published else ([], [])
        if problems or changes or stale:
            name = settings.name or project.root.name
            heading = "the run failed" if problems else "something changed"
            _post_within(seconds, url, {
                "event": "run_failed" if problems else "changes",
                "project": name,
                "run_id": run_id,
                "published": has_published,
                "text": "\n".join([f"{name}: {heading}.", *problems, *changes, *stale]),
                "problems": problems,
                "changes": changes,
                "stale": stale,
            })  # fmt: skip
    except Exception as error:
        log.warning("The webhook was not delivered: %s. Check [watch] webhook_url.", error)


def _news(project: Project) -> tuple[list[str], list[str]]:
    """What moved, and the logs that are stale now and were not at the run before."""
    with read_warehouse(project) as db:
        changes = db.sql("select message from changes order by is_constant, message").fetchall()
        runs = db.sql(
            "select coalesce(string_split(stale_logs, ','), []) from runs "
            "where not is_backfill order by finished_at desc limit 2"
        ).fetchall()
    now, before = runs[0][0], runs[1][0] if len(runs) > 1 else []
    stale = [f"inbox/{kind} has gone stale." for kind in now if kind not in before]
    return [message for (message,) in changes], stale


def _post_within(seconds: float, url: str, payload: dict[str, Any]) -> None:
    """A socket's time limit restarts with each byte, so the whole post runs in a timed thread."""
    request = urllib.request.Request(
        url, json.dumps(payload).encode(), {"Content-Type": "application/json"}
    )
    errors: list[Exception] = []

    def post() -> None:
        try:
            urllib.request.urlopen(request, timeout=seconds).close()
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=post, daemon=True)
    thread.start()
    thread.join(seconds)
    if thread.is_alive():
        raise TimeoutError(f"no answer in {seconds:g} seconds")
    if errors:
        raise errors[0]
