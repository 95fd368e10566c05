"""Run Dagster's web server and daemon over one or more projects."""

import json
import re
import signal
from collections.abc import Callable, Sequence
from pathlib import Path

from fleetlife.pipelines.dagster_server import DagsterServer, is_listening
from fleetlife.pipelines.home import Home, own_home, remember_home
from fleetlife.pipelines.supervisor import supervise
from fleetlife.schemas.errors import SettingsError
from fleetlife.storage.project import Project

_DEFINITIONS = '''"""Written by `fleetlife serve`."""

from fleetlife.pipelines.job import project_definitions

defs = project_definitions({root!r}, {prefix!r})
'''


def serve(projects: Sequence[Project], port: int, when_ready: Callable[[str], None]) -> None:
    """Serve until interrupted. Each project is a code location, so one cannot stop another.

    `when_ready` is given the UI's address.
    """
    if is_listening(port):
        raise SettingsError(f"Port {port} is in use. Choose another with --port.")
    homes = _homes(projects)
    homes[0].prepare()
    workspace = _write_workspace(projects, homes)
    # Started in the background, a process ignores SIGINT. Dagster would inherit that, and then
    # ignore SIGTERM too.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    server = DagsterServer(homes[0].folder, workspace, port)
    try:
        server.start()
        when_ready(server.address)
        supervise(server, dict(zip(homes, projects, strict=True)))
    except KeyboardInterrupt:
        server.let_ctrl_c_work()
    finally:
        server.stop()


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
