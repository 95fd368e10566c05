"""A step for each file in sql/. Its inputs are the tables that its query reads.

`<table>.sql` builds a table, and `<table>.<part>.sql` adds a part to a gathered one.
"""

from fleetlife.assets.step import Step
from fleetlife.schemas.tables import all_tables
from fleetlife.sql import query, query_files, reach, tables_read
from fleetlife.storage.eras import Recipe, write_in_eras
from fleetlife.storage.store import Session


def query_step(name: str) -> Step:
    table_name, _, part = name.partition(".")
    table, sql = all_tables()[table_name], query(name)
    recipe = Recipe(lambda _: sql, tables_read(sql), reach=reach(name))

    def build(session: Session) -> None:
        if part:
            session.write(table, sql, part)
        else:
            write_in_eras(session, table, recipe)

    return Step(
        part or name,
        table.stage,
        sql.splitlines()[0].lstrip("- ") if part else table.description,
        build,
        inputs=(*recipe.inputs, "eras") if table.dated_by else recipe.inputs,
        tables=() if part else (table,),
        adds_to=(table,) if part else (),
    )


STEPS = [query_step(name) for name in query_files()]
