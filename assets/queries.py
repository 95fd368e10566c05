"""A step for each file in sql/. Its inputs are the tables that its query reads."""

from fleetlife.assets.step import Step
from fleetlife.schemas.tables import all_tables
from fleetlife.sql import query, query_names, tables_read


def query_step(name: str) -> Step:
    table, sql = all_tables()[name], query(name)
    return Step(
        name,
        table.stage,
        table.description,
        lambda session: session.write(table, sql),
        inputs=tables_read(sql),
        tables=(table,),
    )


STEPS = [query_step(name) for name in query_names()]
