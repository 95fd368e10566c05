"""The graph that the Dagster UI draws: inputs and published tables, and nothing in between."""

import re
from collections.abc import Iterable
from functools import cache

from fleetlife.assets.graph import all_tasks, builder_of, is_asset
from fleetlife.assets.read import INPUT_FOLDERS
from fleetlife.assets.task import Task
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables


def file_asset(path: str) -> str:
    return re.sub(r"\W", "_", path)


def asset_name(table: Table) -> str:
    """The rows read from a folder of the inbox go by that folder's name."""
    return file_asset(INPUT_FOLDERS.get(table, table.name))


@cache
def sources_of(task: Task) -> frozenset[str]:
    """The assets that a task reads, itself or by way of unpublished tables."""
    found = set(map(file_asset, task.files))
    for name in set(task.inputs) - set(task.consults):
        table, builder = all_tables()[name], builder_of(name)
        # An unpublished table is drawn as the asset that is built with it, if there is one.
        drawn_as = [each for each in (table, *builder.tables) if is_asset(each)]
        found |= {asset_name(drawn_as[0])} if drawn_as else sources_of(builder)
    if any(table.has_parts for table in task.tables):
        found = found.union(*map(sources_of, all_tasks()[task]))
    return frozenset(found)


def nearest(assets: Iterable[str]) -> list[str]:
    """These assets, less those that lie upstream of another. Their arrows would add no path."""
    names = set(assets)
    return sorted(names.difference(*map(_upstream, names)))


@cache
def _upstream(asset: str) -> frozenset[str]:
    tables = (table for table in all_tables().values() if is_asset(table))
    table = next((table for table in tables if asset_name(table) == asset), None)
    sources = sources_of(builder_of(table.name)) if table else frozenset()
    return sources.union(*map(_upstream, sources))
