"""A column that a query gives and its table does not declare would be dropped unseen."""

from fleetlife.schemas.tables import all_tables
from fleetlife.sql import query, query_files, tables_read


def test_each_query_gives_only_declared_columns(small):
    for name in query_files():
        with small.store.open(tables_read(query(name))) as session:
            given = session.db.sql(query(name)).columns
        assert set(given) <= set(all_tables()[name.partition(".")[0]].column_names), name
