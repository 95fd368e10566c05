"""Check a cron line without importing Dagster, which takes seconds."""

import re

_SHORTHANDS = ("@hourly", "@daily", "@weekly", "@monthly", "@yearly")
_FIELDS = (
    (range(60), ""),
    (range(24), ""),
    (range(1, 32), "l"),
    (range(1, 13), "jan feb mar apr may jun jul aug sep oct nov dec"),
    (range(8), "sun mon tue wed thu fri sat"),
)
_LONGEST_MONTH = {2: 29, 4: 30, 6: 30, 9: 30, 11: 30}
_ITEM = re.compile(r"(?:\*|(\w+)(?:-(\w+))?)(?:/[1-9]\d*|#[1-5])?", re.ASCII)


def is_cron_line(line: str) -> bool:
    fields = line.lower().split()
    if len(fields) != len(_FIELDS):
        return line in _SHORTHANDS
    day, month = fields[2:4]
    if day.isdecimal() and month.isdecimal() and int(day) > _LONGEST_MONTH.get(int(month), 31):
        return False
    return all(
        _is_item(item, numbers, names.split())
        for field, (numbers, names) in zip(fields, _FIELDS, strict=True)
        for item in field.split(",")
    )


def _is_item(item: str, numbers: range, names: list[str]) -> bool:
    match = _ITEM.fullmatch(item)
    return match is not None and all(
        int(end) in numbers if end.isdigit() else end in names for end in match.groups() if end
    )
