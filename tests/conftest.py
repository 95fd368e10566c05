import os

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from projects import Sandbox
from typer.testing import CliRunner

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def project(tmp_path):
    return Sandbox(tmp_path / "project")


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A project on which `fleetlife demo` has run, shared by all tests. Never change it."""
    from fleetlife.pipelines.cli import app

    base = tmp_path_factory.getbasetemp()
    root = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "démo agency"
    with FileLock(root.with_suffix(".lock")):
        if not (root / "warehouse.duckdb").exists():
            result = CliRunner().invoke(app, ["demo", str(root)], catch_exceptions=False)
            assert result.exit_code == 0, result.output
            root.with_suffix(".txt").write_text(result.output, encoding="utf-8")
    return Sandbox(root)
