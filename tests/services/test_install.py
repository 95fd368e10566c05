"""Installed outside the checkout, from a wheel and from a git URL."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from projects import CHECKOUT, Sandbox, assert_same_answers

pytestmark = pytest.mark.slow


def call(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def tracked():
    return call("git", "ls-files", cwd=CHECKOUT).splitlines()


@pytest.fixture(scope="module")
def wheel(tmp_path_factory, tracked):
    source = tmp_path_factory.mktemp("source")
    for name in tracked:
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(CHECKOUT / name, source / name)
    call(sys.executable, "-m", "build", "--wheel", source)
    return next((source / "dist").glob("*.whl"))


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    """The commands of a new environment, which has none of the development tools."""
    folder = tmp_path_factory.mktemp("environment")
    call(sys.executable, "-m", "venv", folder)
    return folder / "bin"


def packaged(names):
    packages = {path.parent.name for path in CHECKOUT.glob("*/__init__.py")}
    return {f"fleetlife/{name}" for name in names if name.split("/")[0] in packages}


def test_the_wheel_holds_every_module_query_and_template(wheel, tracked):
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info" not in name}
    assert names == packaged(tracked)


def test_the_demo_runs_in_a_folder_with_a_space_and_an_accent(wheel, scripts, demo, tmp_path):
    pinned = ("--constraint", CHECKOUT / "constraints.txt")
    call(scripts / "pip", "install", "--quiet", "--no-compile", *pinned, wheel)
    output = call(scripts / "fleetlife", "demo", "ma flotte é", cwd=tmp_path)
    assert "replace at" in output and (tmp_path / "ma flotte é" / "report.html").exists()
    assert_same_answers(Sandbox(tmp_path / "ma flotte é"), demo)


def test_a_git_url_installs_the_same_files_and_the_command(tmp_path):
    install = ["install", "--quiet", "--no-deps", "--no-compile", "--target", tmp_path]
    call(sys.executable, "-m", "pip", *install, f"git+{CHECKOUT.as_uri()}")
    committed = call("git", "ls-tree", "-r", "--name-only", "HEAD", cwd=CHECKOUT).splitlines()
    files = (path for path in (tmp_path / "fleetlife").rglob("*") if path.is_file())
    assert {path.relative_to(tmp_path).as_posix() for path in files} == packaged(committed)
    assert (tmp_path / "bin" / "fleetlife").exists()


def test_duckdb_1_1_reads_every_table(demo, tmp_path):
    call(sys.executable, "-m", "pip", "install", "--quiet", "--target", tmp_path, "duckdb==1.1.3")
    script = """
import duckdb, sys
db = duckdb.connect(sys.argv[1], read_only=True)
names = "select schema_name || '.' || table_name from duckdb_tables() where comment is not null"
tables = db.sql(names).fetchall()
print(duckdb.__version__, sum(len(db.sql(f"from {name}").fetchall()) for (name,) in tables))
"""
    rows = demo.published("select sum(estimated_size)::bigint as n from duckdb_tables()")["n"][0]
    output = call(sys.executable, "-c", script, demo.root / "warehouse.duckdb", cwd=tmp_path)
    assert output.split() == ["1.1.3", str(rows)]
