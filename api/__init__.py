"""The Python interface to a project. docs/api.md lists everything that is public."""

from fleetlife.api.project import Project, RunResult, WhatIf, open_project
from fleetlife.schemas.errors import FleetlifeError, InputError, SettingsError

__all__ = [
    "FleetlifeError",
    "InputError",
    "Project",
    "RunResult",
    "SettingsError",
    "WhatIf",
    "open_project",
]
