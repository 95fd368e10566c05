"""A small table in the page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

UNKNOWN = "–"


@dataclass(frozen=True)
class Listing:
    """figures: the columns that hold figures, which are set to the right."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    figures: range = range(0)
    note: str = ""


def shown(value: float | None, say: Callable[[float], str]) -> str:
    return UNKNOWN if value is None else say(value)


def between(low: float | None, high: float | None, say: Callable[[float], str]) -> str:
    if low is None:
        return UNKNOWN
    if high is None:
        return f"{say(low)} or more"
    return " to ".join(dict.fromkeys([say(low), say(high)]))
