"""A task for each query in sql/. Its inputs are the tables that it reads.

`<table>.sql` builds a table, and `<table>.<part>.sql` adds a part to one.
"""

import re

from fleetlife.assets.task import Task
from fleetlife.schemas.tables import all_tables
from fleetlife.sql import query, query_files, tables_read


def query_task(name: str) -> Task:
    table_name, _, part = name.partition(".")
    table, sql = all_tables()[table_name], query(name)
    return Task(
        part or name,
        table.stage,
        re.sub(r"^--\s*", "", sql.splitlines()[0]),
        lambda session: session.write(table, sql, part or None),
        query_files()[name],
        inputs=tables_read(sql),
        tables=() if part else (table,),
        adds_to=(table,) if part else (),
    )


TASKS = [query_task(name) for name in query_files()]
