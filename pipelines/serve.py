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

HOST = "127.0.0.1"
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
    # Only the installed package may answer to `fleetlife`, whatever the current folder holds.
    dagster = [sys.executable, "-P", "-m"]
    options = ["--workspace", str(workspace), "--log-level", "warning"]
    options += ["--code-server-log-level", "warning"]
    commands = [
        [*dagster, "dagster_webserver", "--host", HOST, "--port", str(port), *options],
        [*dagster, "dagster._daemon", "run", *options],
    ]
    environment = {**os.environ, "DAGSTER_HOME": str(homes[0].folder)}
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    servers = [subprocess.Popen(line, env=environment, cwd=homes[0].folder) for line in commands]
    try:
        _supervise(servers, projects, port, when_ready)
    except KeyboardInterrupt:
        pass
    finally:
        _stop(servers)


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
    servers: Sequence["subprocess.Popen[bytes]"],
    projects: Sequence[Project],
    port: int,
    when_ready: Callable[[], None],
) -> None:
    """The daemon rereads the schedules each minute. The web server has to be told."""
    is_ready, edited = False, _edit_times(projects)
    while all(server.poll() is None for server in servers):
        if not is_ready and _is_listening(port):
            is_ready = True
            when_ready()
        if is_ready and edited != (edited := _edit_times(projects)):
            _reload(port)
        time.sleep(0.5)
    raise FleetlifeError("Dagster's web server or daemon stopped; its last words are above.")


def _edit_times(projects: Sequence[Project]) -> list[int]:
    times = []
    for project in projects:
        with suppress(OSError):
            times.append(project.settings_file.stat().st_mtime_ns)
    return times


def _reload(port: int) -> None:
    request = urllib.request.Request(
        f"http://{HOST}:{port}/graphql",
        json.dumps({"query": "mutation { reloadWorkspace { __typename } }"}).encode(),
        {"Content-Type": "application/json"},
    )
    with suppress(OSError):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        direct.open(request, timeout=60).close()


def _stop(servers: Sequence["subprocess.Popen[bytes]"]) -> None:
    for server in servers:
        server.terminate()
    for server in servers:
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()
