"""Work out which columns each SQL table's columns come from, for the assets' pages.

Parsing every query takes longer than a small run, so `make docs` stores the result.
"""

import hashlib
import json
from functools import cache

import sqlglot
from sqlglot import exp
from sqlglot.optimizer import Scope, build_scope
from sqlglot.optimizer.qualify import qualify

from fleetlife.assets.graph import builder_of, is_asset
from fleetlife.assets.pages import COLUMN_LINEAGE
from fleetlife.schemas.tables import all_tables, published_tables
from fleetlife.sql import query, query_files, tables_read


def digest() -> str:
    """Changes whenever the stored lineage may have."""
    queries = [query(name) for name in query_files()]
    columns = [(table.name, table.published, table.column_names) for table in all_tables().values()]
    return hashlib.sha256(ascii([queries, columns]).encode()).hexdigest()[:16]


@cache
def parsed(name: str) -> Scope:
    """A query with its stars spelled out, and each column tied to its table or CTE."""
    schema = {
        table: {column.name: column.sql_type for column in all_tables()[table].columns}
        for table in tables_read(query(name))
    }
    tree = sqlglot.parse_one(query(name), "duckdb")
    for union in list(tree.find_all(exp.Union)):
        # sqlglot lists both sides' columns only for SQL's own spelling of UNION BY NAME.
        if union.args.get("by_name"):
            union.set("side", "FULL")
    return build_scope(
        qualify(
            tree, "duckdb", schema=schema, validate_qualify_columns=False,
            allow_partial_qualification=True,
        )
    )  # fmt: skip


def columns_in(value: exp.Expression) -> list[exp.Column]:
    """Those whose values flow into it. Where there are none, those that it only tests."""

    def is_a_test(node: exp.Expression) -> bool:
        return isinstance(node, exp.Where) or (
            isinstance(node.parent, exp.If) and node.arg_key == "this"
        )

    nodes = (node for node in value.walk(prune=is_a_test) if not is_a_test(node))
    flowing = [node for node in nodes if isinstance(node, exp.Column)]
    return flowing or list(value.find_all(exp.Column))


@cache
def read_by(scope: Scope, name: str) -> set[tuple[str, str]]:
    """The tables and columns behind one column of a query, or of a CTE in it."""
    select = scope.expression
    if isinstance(select, exp.SetOperation):
        first, second = scope.set_operation_scopes
        if select.args.get("by_name"):
            return read_by(first, name) | read_by(second, name)
        pairs = dict(zip(select.left.named_selects, select.right.named_selects, strict=False))
        return read_by(first, name) | read_by(second, pairs.get(name, name))
    value = next((each for each in select.selects if each.alias_or_name == name), None)
    if value is None:  # It may come from a columns(...) expression, which keeps its name.
        is_hidden = any(each.is_star or each.find(exp.Columns) for each in select.selects)
        columns = [(alias, name) for alias in scope.selected_sources if is_hidden]
    else:
        columns = [(column.table, column.name) for column in columns_in(value)]
    found = set()
    for alias, column in columns:
        inner = (each.sources[alias] for each in scope.subquery_scopes if alias in each.sources)
        sources = [scope.sources.get(alias) or next(inner, None)]
        if not alias:
            sources = [source for _, source in scope.selected_sources.values()]
        for source in sources:
            if isinstance(source, Scope):
                found |= read_by(source, column)
            elif isinstance(source, exp.Table) and source.name in all_tables():
                found.add((source.name, column))
    return found


@cache
def origins(name: str, column: str) -> set[str]:
    """The columns of assets behind this one, followed back through the unpublished tables."""
    if name in query_files():
        read = read_by(parsed(name), column)
    else:  # A table that Python builds: its inputs' columns of the same name.
        task = builder_of(name)
        read = {(table, column) for table in task.inputs if table not in task.consults}
    found = set()
    for table, source in read:
        if source in all_tables()[table].column_names:
            is_drawn = is_asset(all_tables()[table])
            found |= {f"{table}.{source}"} if is_drawn else origins(table, source)
    return found


def refresh() -> None:
    if json.loads(COLUMN_LINEAGE.read_bytes()).get("digest") == digest():
        return
    lines = [
        f'"{table.name}.{column}": {json.dumps(sorted(found))}'
        for table in published_tables()
        if table.name in query_files()
        for column in table.column_names
        if (found := origins(table.name, column))
    ]
    text = f'{{"digest": "{digest()}", "columns": {{\n' + ",\n".join(lines) + "\n}}\n"
    COLUMN_LINEAGE.write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    refresh()
