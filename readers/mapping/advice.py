"""The [[source]] block that would read a file, and the messages that refuse one."""

import difflib
import glob
import json
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from fleetlife.readers.job import Tally
from fleetlife.readers.mapping.aliases import aliases
from fleetlife.readers.mapping.headers import fold, position
from fleetlife.readers.mapping.layout import Layout
from fleetlife.schemas.errors import InputError
from fleetlife.schemas.settings.loading import did_you_mean

TO_FILL = "..."


def source_block(path: str, layout: Layout, changes: Mapping[str, Any] | None = None) -> str:
    """TOML that reads the file as this layout does, with some keys changed."""
    source = layout.source
    if PurePath(path).is_absolute():  # Inspected outside any project.
        path = f"inbox/{source.kind}/{PurePath(path).name}"
    keys = source.model_dump(exclude_defaults=True)
    found = {
        name: layout.headers(name)
        for name in layout.columns
        if name != "status" and name not in source.constants and len(layout.columns[name]) <= 2
    }
    if layout.preset and layout.rules and not source.rules:
        found.pop("kind", None)  # Naming it would turn the preset's rules off.
    columns = {
        name: headers[0] if len(headers) == 1 else headers for name, headers in found.items()
    }
    changes = dict(changes or {})
    keys |= {"path": glob.escape(path), "columns": columns | changes.pop("columns", {})} | changes
    values = keys.pop("values", {})
    lines = [f"{key} = {_toml(value)}" for key, value in keys.items() if value]
    for column, meanings in values.items():
        if len(line := f"values.{column} = {_toml(meanings)}") <= 100:
            lines.append(line)
        else:
            lines += [f"values.{column}.{_toml(k)} = {_toml(v)}" for k, v in meanings.items()]
    return "\n".join(["[[source]]", *lines])


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_key(key)} = {_toml(inner)}" for key, inner in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(key: str) -> str:
    return key if key.isascii() and key.isidentifier() else _toml(key)


def quoted(names: list[str], most: int = 30) -> str:
    shown = ", ".join(_toml(name[:60]) for name in names[:most])
    return shown + (f" and {len(names) - most} more" if len(names) > most else "")


def check_layout(path: str, layout: Layout) -> None:
    """Refuse a header that lacks a needed column, or has two for one."""
    source = layout.source
    needed = [*source.keep, *(lookup.key for lookup in source.lookup)]
    needed += [name for rule in source.rules for name in rule.when]
    needed += [
        names[0]
        for column, names in source.columns.items()
        if column not in layout.given and (column == "kind" or (column,) in layout.missing)
    ]
    for name in needed:
        if position(name, layout.header) is None:
            nearest = did_you_mean(name, layout.header)
            raise InputError(
                f'no header "{name}", which its [[source]] names.{nearest}\n'
                f"Its headers are {quoted(layout.header)}. Correct fleetlife.toml."
            )
    if layout.missing:
        raise InputError(_missing(path, layout))
    if layout.rivals:
        rivals = {name: [layout.header[i] for i in found] for name, found in layout.rivals.items()}
        causes = [f"{quoted(headers)} could each be {name}" for name, headers in rivals.items()]
        if any(len(set(headers)) < len(headers) for headers in rivals.values()):
            fix = "Rename one of the two alike, or take the first with this in fleetlife.toml:"
        else:
            fix = "Name the right one in fleetlife.toml:"
        block = source_block(path, layout, {"columns": {n: h[0] for n, h in rivals.items()}})
        raise InputError(f"{'; '.join(causes)}.\n{fix}\n\n{block}")
    if "kind" in source.values and "kind" not in layout.given:
        raise InputError(
            "its [[source]] has values.kind, but no header was matched to kind.\n"
            f'Add columns.kind = "...", with one of {quoted(layout.unused)}.'
        )


def _missing(path: str, layout: Layout) -> str:
    unused = {fold(name): name for name in layout.unused}
    columns = {}
    for first, *_ in layout.missing:
        nearest = [
            match
            for alias in aliases(layout.kind.name, first)[0]
            for match in difflib.get_close_matches(fold(alias), unused, n=1, cutoff=0.6)
        ]
        columns[first] = unused[nearest[0]] if nearest else TO_FILL
    needs = " and none for ".join(" or ".join(need) for need in layout.missing)
    headers = quoted([name for name in layout.header if name])
    return (
        f"no column for {needs}, which {layout.kind.name} needs. Its headers are {headers}.\n"
        "Name the header in fleetlife.toml, or give every row one value with constants:\n\n"
        + source_block(path, layout, {"columns": columns})
    )


def unknown_values(path: str, layout: Layout, tally: Tally) -> InputError:
    """The block spells out the values that were understood, since "*" would cover them too."""
    column = next(column for column in layout.kind.columns if column.choices)
    values = sorted(tally.unknown, key=lambda value: (-tally.unknown[value], value))
    mapping = dict(sorted(tally.recognized.items())[:40]) | layout.source.values.get(
        column.name, {}
    )
    mapping |= dict.fromkeys([value for value in values[:40] if len(value) < 200], TO_FILL)
    changes = {"values": layout.source.values | {column.name: mapping}}
    return InputError(
        f"{quoted(layout.headers(column.name))} holds values that are not a known {column.name}: "
        f'{quoted(values, 8)}.\nPaste this into fleetlife.toml, and replace each "..." with one '
        f'of {", ".join(column.choices)}.\nThose that mean the same can give way to one "*", '
        f"which stands for every value not listed.\n\n{source_block(path, layout, changes)}"
    )
