"""Imported by the server that forks each step's process, so that the steps need not import.

It must open no database: DuckDB's threads and file locks do not survive a fork.
"""

import importlib

from fleetlife.pipelines.process import importing, tune_process

tune_process()
with importing():
    from fleetlife.assets.analyses import load_libraries

    load_libraries()
    importlib.import_module("fleetlife.pipelines.job")
    # Each process runs the `fleetlife` script's imports again.
    importlib.import_module("fleetlife.pipelines.cli")
    # Dagster imports these only once it opens its records and runs a step.
    importlib.import_module("dagster._core.storage.sqlite_storage")
    importlib.import_module("dagster._core.storage.fs_io_manager")
