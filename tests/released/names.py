"""What the installed fleetlife offers to programs.

`python tests/released/names.py DEMO` prints it, given a folder in which the demo has run. Each
JSON file here is that output for one release.
"""

import importlib
import inspect
import json
import pkgutil
import sys
from pathlib import Path

import duckdb
import typer

from fleetlife import models
from fleetlife.pipelines.cli import app
from fleetlife.schemas.settings.loading import sections


def public_callables():
    found = pkgutil.walk_packages(models.__path__, "fleetlife.models.")
    for name in [
        "fleetlife.analyses.analysis",
        "fleetlife.analyses.fleet",
        *(m.name for m in found),
    ]:
        for key, value in vars(importlib.import_module(name)).items():
            if getattr(value, "__module__", None) == name and callable(value) and key[0] != "_":
                yield f"{name}.{key}", value


def call_forms(value):
    """Its parameters in order, with "=" after those that may be left out."""
    if isinstance(value, type) and issubclass(value, Exception):
        return []
    return [
        name + ("" if parameter.default is parameter.empty else "=")
        for name, parameter in inspect.signature(value).parameters.items()
    ]


def members(value):
    """A class's own methods and properties."""
    return [name for name in vars(value) if name[0] != "_"] if isinstance(value, type) else []


def flags(command, words):
    yield words, [flag for option in command.params for flag in option.opts if flag[0] == "-"]
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{words} {name}")


def offered(demo):
    """Each command, section of the settings and table, with the names in it."""
    with duckdb.connect(demo / "warehouse.duckdb", read_only=True) as db:
        tables = db.sql("""
            select
                'table ' || table_name,
                list(column_name || ' ' || data_type order by column_index)
            from duckdb_columns()
            where not internal and schema_name = 'main'
            group by all
        """).fetchall()
    return {
        **dict(flags(typer.main.get_command(app), "fleetlife")),
        **{f"settings {header}": list(section.model_fields) for header, section in sections()},
        **dict(tables),
        "exports": sorted(path.name for path in (demo / "exports").iterdir()),
    }


def _lines(found):
    return ",\n".join(f"{json.dumps(key)}: {json.dumps(found[key])}" for key in sorted(found))


if __name__ == "__main__":
    python = {name: [call_forms(value), members(value)] for name, value in public_callables()}
    names = offered(Path(sys.argv[1]))
    print(f'{{"python": {{\n{_lines(python)}\n}}, "names": {{\n{_lines(names)}\n}}}}')
