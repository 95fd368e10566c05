"""Which header feeds which column: the [[source]] first, then a preset, then the aliases."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fleetlife.readers.mapping.aliases import meanings
from fleetlife.readers.mapping.headers import fold, position, words
from fleetlife.readers.mapping.presets import Preset, preset_for
from fleetlife.schemas.columns import Column
from fleetlife.schemas.inputs import INPUT_KINDS, InputKind
from fleetlife.schemas.settings.source import Rule, Source

_METER_TYPES = {words(name) for name in ("meter type", "type", "meter name", "meter unit", "uom")}


@dataclass(frozen=True)
class Layout:
    """columns: the positions in the header that feed each column.
    rivals: the positions of headers that all fit one column.
    """

    source: Source
    header: list[str]
    columns: dict[str, tuple[int, ...]] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    preset: Preset | None = None

    @property
    def kind(self) -> InputKind:
        return INPUT_KINDS[self.source.kind]

    @property
    def given(self) -> set[str]:
        return {*self.columns, *self.rivals, *self.source.constants}

    @property
    def missing(self) -> list[tuple[str, ...]]:
        """The needs that are not met. Any one column of a need would meet it."""
        needs = [(column.name,) for column in self.kind.columns if column.required]
        return [
            need for need in [*needs, self.kind.needs_one_of] if need and not self.given & set(need)
        ]

    @property
    def rules(self) -> list[Rule]:
        """The source's own, else the preset's, unless the source says what `kind` is."""
        source = self.source
        if source.rules or not self.preset or "kind" in source.columns | source.constants:
            return source.rules
        return [
            rule
            for rule in self.preset.rules
            if all(position(name, self.header) is not None for name in rule.when)
        ]

    @property
    def unused(self) -> list[str]:
        named = [*self.source.skip, *self.source.keep]
        named += [name for rule in self.rules for name in rule.when]
        named += [lookup.key for lookup in self.source.lookup]
        used = {index for indexes in self.columns.values() for index in indexes}
        used_by_name = {position(name, self.header) for name in named}
        return [
            name
            for index, name in enumerate(self.header)
            if name and index not in used | used_by_name
        ]

    def headers(self, column: str) -> list[str]:
        return [self.header[index] for index in self.columns.get(column, ())]


def match_headers(cells: Sequence[str], source: Source) -> Layout:
    header = [" ".join(cell.replace("\ufeff", "").split()) for cell in cells]
    layout = Layout(source, header, preset=preset_for(source.kind, header))
    ignored = {fold(name) for name in source.ignore}
    free = {index for index, name in enumerate(header) if name and fold(name) not in ignored}
    for column, names in source.columns.items():
        found = [position(name, header) for name in names]
        if None not in found:
            layout.columns[column] = tuple(index for index in found if index is not None)
    if layout.preset:
        _add_preset(layout, layout.preset, free)
    free -= {index for indexes in layout.columns.values() for index in indexes}
    _add_aliases(layout, free)
    for column, names in source.columns.items():
        _add_partial(layout, column, [position(name, header) for name in names])
    _mind_the_other_headers(layout, free)
    return layout


def header_score(cells: Sequence[str], source: Source) -> int:
    layout = match_headers(cells, source)
    keys = [position(lookup.key, layout.header) for lookup in source.lookup]
    return len(layout.columns) + len(layout.rivals) + sum(key is not None for key in keys)


def _mind_the_other_headers(layout: Layout, free: set[int]) -> None:
    """The few headers whose meaning depends on their neighbors."""
    columns, kind = layout.columns, layout.source.kind
    said = {name: words(layout.header[found[0]]) for name, found in columns.items()}
    if kind == "price_index" and layout.missing == [("index_value",)]:
        others = free - set(columns.get("month", ()))
        if len(others) == 1:  # FRED names the column after the series.
            columns["index_value"] = tuple(others)
    elif said.get("work_started_at") == words("start date") and "opened_at" not in layout.given:
        columns["opened_at"] = columns["work_started_at"]
    elif kind == "meters" and "odometer" not in layout.source.columns:
        # Beside a Meter Type, a Reading may as well be hours.
        is_typed = any(words(name) in _METER_TYPES for name in layout.header)
        if is_typed and "odometer" in said and said["odometer"] <= words("meter reading"):
            del columns["odometer"]


def _add_partial(layout: Layout, column: str, found: list[int | None]) -> None:
    """Of a mapped date and time, use the one that is there, with an alias for the other."""
    is_moment = layout.kind.raw.column(column).measure == "time"
    if column not in layout.given and found[0] is not None:
        layout.columns[column] = (found[0],)
    elif is_moment and column in layout.columns and found[0] is None and found[-1] is not None:
        layout.columns[column] = tuple(dict.fromkeys([layout.columns[column][0], found[-1]]))


def _add_preset(layout: Layout, preset: Preset, free: set[int]) -> None:
    for column, names in preset.columns.items():
        found = [position(name, layout.header) for name in names.split()]
        present = [index for index in found if index is not None and index in free]
        if present and column not in layout.given:
            layout.columns[column] = (present[0],)


def _add_aliases(layout: Layout, free: set[int]) -> None:
    known = meanings(layout.source.kind)
    fits: dict[Column, dict[int, list[int]]] = {}
    for index in sorted(free):
        if meaning := known.get(words(layout.header[index])):
            column, rank = meaning
            fits.setdefault(column, {}).setdefault(rank, []).append(index)
    for column, by_rank in fits.items():
        if column.name in layout.given:
            continue
        best = by_rank[min(by_rank)]
        if column.measure in ("date", "time"):
            chosen = _date_parts(layout.header, by_rank)
        elif column.name == "vehicle_id" and layout.source.kind == "consumption" and len(best) > 1:
            best = [index for index in best if fold(layout.header[index]) != "unit"]  # Gallons.
            chosen = tuple(best) if len(best) == 1 else ()
        else:
            chosen = tuple(best) if len(best) == 1 else ()
        if chosen:
            layout.columns[column.name] = chosen
        elif min(by_rank) == 0 or column.measure != "text" or column.choices:
            layout.rivals[column.name] = best
        else:  # Of several vague labels, such as Cause and Problem, the leftmost will do.
            layout.columns[column.name] = (best[0],)


def _date_parts(header: list[str], by_rank: dict[int, list[int]]) -> tuple[int, ...]:
    """One date, a date with its time, or a year with its month. Nothing where there are rivals."""
    ranked = [
        [
            [index for index in by_rank[rank] if ("time" in words(header[index])) == is_clock]
            for rank in sorted(by_rank)
        ]
        for is_clock in (False, True)
    ]
    days, clocks = (next(filter(None, groups), []) for groups in ranked)
    names = {fold(header[index]): index for index in days}
    if len(names) == len(days) > 1 and names.keys() <= {"year", "month", "day"}:
        return tuple(names[part] for part in ("year", "month", "day") if part in names)
    if len(days) == 1 and len(clocks) > 1:
        stem = words(header[days[0]]) - {"date"}
        clocks = [index for index in clocks if words(header[index]) - {"time"} == stem] or clocks
    return (*days, *clocks) if len(days) <= 1 and len(clocks) <= 1 else ()
