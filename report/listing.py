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

    @property
    def prose(self) -> list[int]:
        """The columns that hold sentences, which need room to wrap."""
        columns = zip(*self.rows, strict=True)
        return [n for n, cells in enumerate(columns) if max(map(len, cells)) > 60]


def shown(value: float | None, say: Callable[[float], str]) -> str:
    return UNKNOWN if value is None else say(value)


def between(low: float | None, high: float | None, say: Callable[[float], str]) -> str:
    if low is None:
        return UNKNOWN
    if high is None:
        return f"{say(low)} or more"
    return " to ".join(dict.fromkeys([say(low), say(high)]))
