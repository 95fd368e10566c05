"""One run at a time may write to a project."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import duckdb
from filelock import FileLock, Timeout

from fleetlife.schemas.errors import InputError
from fleetlife.storage.keeping import finish_archive
from fleetlife.storage.migration import migrate
from fleetlife.storage.project import Project
from fleetlife.storage.versions import FORMAT_VERSION, refuse_newer
from fleetlife.storage.warehouse import read_warehouse, settle_publication


@contextmanager
def sole_writer(project: Project) -> Iterator[None]:
    """Hold the project, after clearing what a killed run left.

    The lock is the operating system's, so it ends with the process however that ends.
    """
    project.state.mkdir(exist_ok=True)
    lock = FileLock(project.state / "lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(
            f"{project.root}: another run is at work on this project.\n"
            "Wait for it to finish, then run again."
        ) from None
    try:
        _check_format(project)
        settle_publication(project)
        finish_archive(project.root)
        shutil.rmtree(project.scratch, ignore_errors=True)
        yield
    finally:
        shutil.rmtree(project.scratch, ignore_errors=True)
        lock.release()


def _check_format(project: Project) -> None:
    stamp = project.state / "format_version"
    stored = stamp.read_text().strip() if stamp.exists() else ""
    refuse_newer(int(stored) if stored.isdigit() else None, project.state)
    # A warehouse that is absent, damaged or held by a BI tool is simply replaced.
    with suppress(duckdb.Error), read_warehouse(project) as db:
        newest = db.sql("select max(format_version) from runs").fetchall()[0][0]
        refuse_newer(newest, project.warehouse)
    if stored != str(FORMAT_VERSION):
        migrate(project)
        stamp.write_text(f"{FORMAT_VERSION}\n")
