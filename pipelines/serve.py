"""Run Dagster's web server and daemon over one or more projects."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from fleetlife.pipelines.home import Home, own_home, remember_home
from fleetlife.schemas.errors import FleetlifeError, SettingsError
from fleetlife.storage.project import Project
from fleetlife.storage.store import last_valid_settings

HOST = "127.0.0.1"
_SECONDS_TO_STOP = 80
_DEFINITIONS = '''"""Written by `fleetlife serve`."""

from fleetlife.pipelines.job import project_definitions

defs = project_definitions({root!r}, {prefix!r})
'''


def serve(projects: Sequence[Project], port: int, when_ready: Callable[[], None]) -> None:
    """Serve until interrupted. Each project is a code location, so one cannot stop another."""
    _check_port(port)
    homes = _homes(projects)
    homes[0].prepare()
    workspace = _write_workspace(projects, homes)
    # `dagster dev` runs the web server and the daemon, and stops them together on any system.
    command = [sys.executable, "-P", "-W", "ignore", "-m", "dagster", "dev"]
    command += ["--workspace", str(workspace), "--host", HOST, "--port", str(port)]
    command += ["--log-level", "warning", "--code-server-log-level", "warning"]
    environment = {**os.environ, "DAGSTER_HOME": str(homes[0].folder)}
    # Started in the background, a process ignores SIGINT. Dagster would inherit that, and then
    # ignore SIGTERM too.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    server = subprocess.Popen(command, env=environment, cwd=homes[0].folder)
    try:
        _supervise(server, projects, port, when_ready)
    except KeyboardInterrupt:
        # Ctrl+C has reached Dagster too, and on Windows it is the only orderly way to stop it.
        with suppress(subprocess.TimeoutExpired):
            server.wait(_SECONDS_TO_STOP if os.name == "nt" else 0)
    finally:
        server.terminate()
        with suppress(subprocess.TimeoutExpired):
            server.wait(_SECONDS_TO_STOP)
        server.kill()


def _check_port(port: int) -> None:
    if _is_listening(port):
        raise SettingsError(f"Port {port} is in use. Choose another with --port.")


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _homes(projects: Sequence[Project]) -> list[Home]:
    """All in the first project's Dagster home; several are told apart by their folders' names."""
    folder = own_home(projects[0])
    if len(projects) == 1:
        return [Home(folder)]
    prefixes: list[str] = []
    for number, project in enumerate(projects, start=1):
        name = re.sub(r"\W+", "_", project.root.name, flags=re.ASCII).strip("_") or "project"
        prefixes.append(f"{name}_{number}" if name in prefixes else name)
    return [Home(folder, prefix) for prefix in prefixes]


def _write_workspace(projects: Sequence[Project], homes: Sequence[Home]) -> Path:
    locations = []
    for project, home in zip(projects, homes, strict=True):
        remember_home(project, home)
        module = project.state / "served.py"
        module.write_text(_DEFINITIONS.format(root=str(project.root), prefix=home.prefix), "utf-8")
        location = {"relative_path": str(module), "location_name": home.location}
        locations.append({"python_file": location | {"working_directory": str(project.state)}})
    workspace = homes[0].folder / "workspace.yaml"
    workspace.write_text(json.dumps({"load_from": locations}, indent=2), encoding="utf-8")
    return workspace


def _supervise(
    server: "subprocess.Popen[bytes]",
    projects: Sequence[Project],
    port: int,
    when_ready: Callable[[], None],
) -> None:
    """Each run reads the settings afresh, but a new schedule needs the definitions reloaded."""
    is_ready, schedules = False, _schedules(projects)
    while server.poll() is None:
        if not is_ready and _is_listening(port):
            is_ready = True
            when_ready()
        if is_ready and schedules != (schedules := _schedules(projects)):
            _reload(port)
        time.sleep(1)
    raise FleetlifeError("Dagster's web server or daemon stopped; its last words are above.")


def _schedules(projects: Sequence[Project]) -> list[tuple[str, str]]:
    return [(each.schedule, each.timezone) for each in map(last_valid_settings, projects)]


def _reload(port: int) -> None:
    request = urllib.request.Request(
        f"http://{HOST}:{port}/graphql",
        json.dumps({"query": "mutation { reloadWorkspace { __typename } }"}).encode(),
        {"Content-Type": "application/json"},
    )
    with suppress(OSError):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.open(request, timeout=60).close()
