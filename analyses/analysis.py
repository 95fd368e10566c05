"""How an analysis is declared.

An analysis is a function of one fleet. Its other parameters are named after tables, and receive
that fleet's rows. It returns an Answer, or raises Insufficient. One marked `across_fleets` takes
the list of fleets and whole tables instead, and returns an Answer for each fleet's name.
"""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from pydantic import BaseModel

from fleetlife.schemas.columns import Stage, Table
from fleetlife.storage.small_tables import Rows

Status = Literal["ok", "uncertain", "no_optimum", "insufficient"]


class Insufficient(Exception):
    """The fleet's data cannot answer. The message names the input to add."""


@dataclass(frozen=True)
class Default:
    """A row of `assumptions`: a setting that was not given, and the value used in its place."""

    setting: str
    value: float
    description: str | None


def defaults_of(section: BaseModel, prefix: str, **used: float | None) -> list[Default]:
    """Of these keys and their values as used, those that the section does not set."""
    fields = type(section).model_fields
    return [
        Default(prefix + key, float(value), fields[key].description)
        for key, value in used.items()
        if key not in section.model_fields_set and value is not None
    ]


@dataclass(frozen=True)
class Answer:
    """One fleet's rows for each table.

    Rows need no `fleet`. Where a table has `status` and `reason` and the rows do not, they take
    the answer's.
    defaults: those that `relies_on` cannot name, as their values are worked out.
    """

    rows: Mapping[Table, Rows] = field(default_factory=dict)
    status: Status = "ok"
    reason: str | None = None
    defaults: Sequence[Default] = ()


@dataclass(frozen=True)
class Analysis:
    function: Callable[..., Any]
    stage: Stage
    tables: tuple[Table, ...]
    relies_on: tuple[str, ...]
    when_insufficient: Mapping[Table, Rows]
    across_fleets: bool
    files: tuple[str, ...] = ()
    is_planning: bool = False
    fleets_at_once: int = 1

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)[1:]


def analysis(
    *tables: Table,
    stage: Stage = "decide",
    relies_on: Sequence[str] = (),
    when_insufficient: Mapping[Table, Rows] | None = None,
    across_fleets: bool = False,
    files: Sequence[str] = (),
    is_planning: bool = False,
    fleets_at_once: int = 1,
) -> Callable[[Callable[..., Any]], Analysis]:
    """Declare an analysis that writes these tables, or adds rows to those that have parts.

    The function's name is its name in `analyses`, and its docstring describes its asset.
    relies_on: keys of fleetlife.toml, such as "discount_rate" or "yard.peak_hours". Those left at
        their defaults are published in `assumptions`.
    when_insufficient: rows that stand in for a fleet that has no answer.
    files: what it reads beside its tables, for the lineage.
    is_planning: whether it reads the replacement plan's settings. A what-if on those repeats no
        other analysis.
    fleets_at_once: 2 where other tasks wait for it and its time goes to NumPy's large arrays.
    """

    def declare(function: Callable[..., Any]) -> Analysis:
        stand_ins = when_insufficient or {}
        return Analysis(
            function,
            stage,
            tables,
            tuple(relies_on),
            stand_ins,
            across_fleets,
            tuple(files),
            is_planning,
            fleets_at_once,
        )

    return declare
