"""Where Dagster keeps a project's runs, and under which names."""

import json
import os
import re
from contextlib import suppress
from dataclasses import asdict, dataclass
from hashlib import sha256
from importlib.resources import files
from pathlib import Path

from fleetlife.storage.project import Project

# Dagster takes its home for a glob pattern, and puts it into a database URL unescaped.
_MISREAD = re.compile(r"[\[*?]|%[0-9a-fA-F]{2}")


@dataclass(frozen=True)
class Home:
    """A Dagster home, and the prefix of one project's assets where several projects share it."""

    folder: Path
    prefix: str = ""

    @property
    def location(self) -> str:
        return self.prefix or "fleetlife"

    def prepare(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        config = self.folder / "dagster.yaml"
        if not config.exists() or not config.stat().st_size:
            config.write_bytes((files("fleetlife.pipelines") / "dagster.yaml").read_bytes())


def own_home(project: Project) -> Path:
    """DAGSTER_HOME, else in the project; under the user's home if Dagster would misread that."""
    if named := os.environ.get("DAGSTER_HOME"):
        return Path(named).resolve()
    if _MISREAD.search(str(project.root)):
        return Path.home() / ".fleetlife" / sha256(os.fsencode(project.root)).hexdigest()[:16]
    return project.state / "dagster"


def remember_home(project: Project, home: Home) -> None:
    """Let `fleetlife run` find the server that carries this project, so that its runs show."""
    project.state.mkdir(exist_ok=True)
    note = {"root": project.root, **asdict(home)}
    (project.state / "served.json").write_text(json.dumps(note, default=str), encoding="utf-8")


def find_home(project: Project) -> Home:
    with suppress(OSError, ValueError):
        note = json.loads((project.state / "served.json").read_text(encoding="utf-8"))
        # A copied or moved project leaves its server behind.
        if Path(note["root"]) == project.root and Path(note["folder"]).is_dir():
            return Home(Path(note["folder"]), note["prefix"])
    return Home(own_home(project))
