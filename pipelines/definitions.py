"""What workspace.yaml loads: the project that FLEETLIFE_PROJECT names, or the current folder."""

import os

from fleetlife.pipelines.job import project_definitions

defs = project_definitions(os.environ.get("FLEETLIFE_PROJECT", "."))
