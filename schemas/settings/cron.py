"""Check a cron line without importing Dagster, which takes seconds.

Dagster must accept every line that passes here, and find a next time for it.
"""

import calendar
import re

_SHORTHANDS = ("@hourly", "@daily", "@weekly", "@monthly", "@yearly")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
# Each field's numbers, and the words that stand for some of them. L is a month's last day.
_FIELDS: tuple[tuple[range, dict[str, int]], ...] = (
    (range(60), {}),
    (range(24), {}),
    (range(1, 32), {"l": 28}),
    (range(1, 13), {name: number for number, name in enumerate(_MONTHS.split(), 1)}),
    (range(8), {"sun": 0, "mon": 1, "tue": 2, "wed": 3, "thu": 4, "fri": 5, "sat": 6}),
)
_ITEM = re.compile(r"(?:\*|(?!l[-/])(\w+)(?:-(\w+))?)(?:/([1-9]\d*))?", re.ASCII)
_NTH_WEEKDAY = re.compile(r"(^|,)(\w+)#[1-5](?=,|$)", re.ASCII)
_LEAP_YEAR = 2024


def is_cron_line(line: str) -> bool:
    fields = line.lower().split()
    if len(fields) != len(_FIELDS):
        return line in _SHORTHANDS
    if fields[2] == "*":  # "The second Monday" can contradict a day of the month.
        fields[4] = _NTH_WEEKDAY.sub(r"\1\2", fields[4])
    starts = [
        [_first_number(item, numbers, names) for item in field.split(",")]
        for field, (numbers, names) in zip(fields, _FIELDS, strict=True)
    ]
    if any(None in numbers for numbers in starts):
        return False
    longest_month = max(calendar.monthrange(_LEAP_YEAR, month or 1)[1] for month in starts[3])
    is_several_months = "-" in fields[3] and "/" not in fields[3]  # Then one has 31 days.
    return is_several_months or min(filter(None, starts[2])) <= longest_month


def _first_number(item: str, numbers: range, names: dict[str, int]) -> int | None:
    """Where an item such as 5, 1-5 or */2 begins. None if it is no item of this field."""
    if not (match := _ITEM.fullmatch(item)):
        return None
    ends = [int(end) if end.isdigit() else names.get(end, -1) for end in match.groups()[:2] if end]
    if not all(end in numbers for end in ends):
        return None
    return ends[0] if ends else numbers[0]
