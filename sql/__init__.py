"""One SELECT per file, named after its table. macros.sql holds the expressions they share."""

import re
from functools import cache
from importlib.resources import files

from fleetlife.schemas.tables import all_tables


@cache
def query(name: str) -> str:
    return (files(__name__) / f"{name}.sql").read_text(encoding="utf-8")


def reach(name: str) -> str | None:
    """For a table built in two eras, the query for how far each must see into the other."""
    path = files(__name__) / "reach" / f"{name}.sql"
    return path.read_text(encoding="utf-8") if path.is_file() else None


def query_names() -> list[str]:
    names = (path.name for path in files(__name__).iterdir())
    return sorted(name[:-4] for name in names if name.endswith(".sql") and name != "macros.sql")


def tables_read(sql: str) -> tuple[str, ...]:
    """The declared tables that follow FROM or JOIN. A CTE must not take a table's name."""
    names = re.findall(r"\b(?:from|join)\s+(\w+)", re.sub(r"--.*", "", sql), flags=re.IGNORECASE)
    return tuple(sorted(set(names) & set(all_tables())))
