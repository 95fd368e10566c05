"""Dagster's multiprocess executor, which forks each step from a process with the imports done."""

import sys

import dagster as dg

_FORKED = {"start_method": {"forkserver": {"preload_modules": ["fleetlife.pipelines.preload"]}}}


def multiprocess_executor() -> dg.ExecutorDefinition:
    stock: dg.ExecutorDefinition = dg.multiprocess_executor
    # Windows cannot fork, and macOS's own libraries do not survive it.
    if sys.platform != "linux":
        return stock
    schema = stock.config_schema.as_field()
    return stock.configured(lambda config: _FORKED | config, config_schema=schema)
