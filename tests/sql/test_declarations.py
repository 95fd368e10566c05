"""A column that a query gives and its table does not declare would be dropped unseen."""

from queries import Tables

from fleetlife.schemas.tables import all_tables
from fleetlife.sql import query, query_files, tables_read


def test_each_query_gives_only_declared_columns():
    read = {table for name in query_files() for table in tables_read(query(name))}
    empty = Tables(**dict.fromkeys(read, ()))
    for table in read:
        empty.build(table)
    for name in query_files():
        given = empty.db.sql(query(name)).columns
        assert set(given) <= set(all_tables()[name.partition(".")[0]].column_names), name
