"""Tell someone when a run fails, an answer moves or a log goes stale."""

import json
import logging
import threading
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from fleetlife.storage.history import ORDINARY_RUNS
from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings
from fleetlife.storage.warehouse import read_warehouse

log = logging.getLogger("fleetlife")

_MOST_MISSED = 100
_NEWLY_MISSING = """
    select concat_ws(': ', path, message)
    from data_problems
    where rule = 'missing_export'
        and last_day(try_strptime(value, '%Y-%m')) between ?::date + 1 and ?
    order by all
"""


def notify(project: Project, run_id: str | None, problems: list[str], has_published: bool) -> None:
    """Post the run's news, if it has any. Nothing that goes wrong here fails the run."""
    settings = last_valid_settings(project)
    url, seconds = settings.watch.webhook_url, settings.watch.webhook_timeout_seconds
    if not url:
        return
    try:
        changes, stale = _news(project) if has_published else ([], [])
        with _until_delivered(project, [*changes, *stale]) as missed:
            if not (problems or changes or stale or missed):
                return
            name = settings.name or project.root.name
            lines = [f"{name}: {'the run failed' if problems else 'something changed'}."]
            lines += [*problems, *changes, *stale, *(f"Earlier: {line}" for line in missed)]
            _post_within(seconds, url, {
                "event": "run_failed" if problems else "changes",
                "project": name,
                "run_id": run_id,
                "published": has_published,
                "text": "\n".join(lines),
                "problems": problems,
                "changes": changes,
                "stale": stale,
                "missed": missed,
            })  # fmt: skip
    except Exception as error:
        log.warning("The webhook was not delivered: %s. Check [watch] webhook_url.", error)


@contextmanager
def _until_delivered(project: Project, news: list[str]) -> Iterator[list[str]]:
    """Gives what earlier posts failed to tell, and keeps it with this news if this one fails."""
    path, missed = project.state / "undelivered.json", []
    with suppress(OSError, ValueError):
        missed = json.loads(path.read_bytes())
    try:
        yield missed
    except BaseException:
        with suppress(OSError):
            path.write_text(json.dumps([*missed, *news][-_MOST_MISSED:]), encoding="ascii")
        raise
    path.unlink(missing_ok=True)


def _news(project: Project) -> tuple[list[str], list[str]]:
    """What moved, and the logs and months that have fallen silent since the run before."""
    with read_warehouse(project) as db:
        if db.sql("select arg_max(is_look_back, finished_at) from runs").fetchall()[0][0]:
            return [], []
        changes = db.sql("select message from changes order by is_constant, message").fetchall()
        (as_of, now), *earlier = db.sql(
            "select as_of, coalesce(string_split(stale_logs, ','), []) "
            f"from runs {ORDINARY_RUNS} limit 2"
        ).fetchall()
        then, before = earlier[0] if earlier else (as_of, [])
        stale = [f"inbox/{kind} has gone stale." for kind in now if kind not in before]
        stale += [note for (note,) in db.execute(_NEWLY_MISSING, [then, as_of]).fetchall()]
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
