"""Every table, declared in one file per subject."""

import importlib
import pkgutil
from functools import cache

from fleetlife.schemas.columns import Table
from fleetlife.schemas.inputs import INPUT_KINDS


@cache
def all_tables() -> dict[str, Table]:
    """Every declared table by name. A declaration in this package needs no registering."""
    tables = {kind.raw for kind in INPUT_KINDS.values()}
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        declared = vars(importlib.import_module(module.name)).values()
        tables.update(value for value in declared if isinstance(value, Table))
    by_name = {table.name: table for table in sorted(tables, key=lambda table: table.name)}
    if len(by_name) < len(tables):
        twice = sorted(table.name for table in tables - set(by_name.values()))
        raise ValueError(f"Declared twice: {', '.join(twice)}")
    return by_name


def published_tables() -> list[Table]:
    return [table for table in all_tables().values() if table.published]
