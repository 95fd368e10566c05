"""Columns that say how to read their row: its status, its unit, its price per unit."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from fleetlife.readers.formats.sheets import Mask, mask
from fleetlife.readers.mapping.headers import tokens
from fleetlife.readers.mapping.layout import Layout
from fleetlife.readers.problems import Problems
from fleetlife.readers.values import text, vocabulary
from fleetlife.readers.values.columns import ColumnReader, Values
from fleetlife.readers.values.units import LITERS, MULTIPLES, UNITS, named_unit, row_unit

# The column that holds a row's amount, and the one that takes it if its unit is of time.
BY_UNIT = {
    "meters": ("odometer", "hour_meter"),
    "usage": ("distance", "operating_hours"),
    "work_orders": ("odometer", None),
}
_WORK = (
    "work_finished_at", "closed_at", "repair_hours", "labor_hours",
    "labor_cost", "parts_cost", "other_cost", "total_cost",
)  # fmt: skip
_NOTES = {
    "not_approved": "Orders that await approval and show no work are left out: {:,}.",
    "archived": "Archived orders that show no work are left out: {:,}.",
    "not_a_product": "Purchases other than fuel, oil or electricity are left out: {:,}.",
    "volumes_converted": "Fills converted between liters and US gallons, to the usual unit: {:,}.",
}


@dataclass
class Guides:
    """Applies them to the blocks of one sheet, and counts the rows that they affect."""

    layout: Layout
    reader: ColumnReader
    counts: Counter[str] = field(default_factory=Counter)
    usual_liters: float | None = None

    @property
    def notes(self) -> dict[str, str]:
        return {rule: _NOTES[rule].format(count) for rule, count in self.counts.items() if count}

    def cancelled(self, columns: dict[str, Values], count: int) -> Mask:
        if self.layout.kind.name == "work_orders" and "status" in columns:
            return columns["status"].matching(vocabulary.CANCELLED)
        return text.nowhere(count)

    def left_out(self, columns: dict[str, Values], skipped: Mask) -> Mask:
        """Rows that are no record yet. Unlike a cancellation, they leave other exports alone."""
        found = {}
        if self.layout.kind.name == "work_orders":
            if "status" in columns:
                found["not_approved"] = columns["status"].matching(vocabulary.NOT_APPROVED)
            if "archived" in columns:
                found["archived"] = columns["archived"].matching([*vocabulary.YES, "archived"])
            if any(rows.any() for rows in found.values()):
                is_idle = ~_shows_work(columns, len(skipped))
                found = {rule: rows & is_idle for rule, rows in found.items()}
        elif (products := columns.get("product")) and products.unreadable.any():
            other = text.matching(text.decode(products.cells), vocabulary.NOT_PRODUCTS)
            found["not_a_product"] = products.unreadable & other
        out = skipped.copy()
        for rule, rows in found.items():
            self.counts[rule] += int((rows & ~out).sum())
            out |= rows
        return out & ~skipped

    def apply(self, columns: dict[str, Values], problems: Problems) -> None:
        if "entry_for" in columns:
            own, order = columns["work_order_id"], columns["entry_for"]
            own.values = pc.coalesce(text.decode(order.values), text.decode(own.values))
        if "unit_price" in columns:
            costs = columns["cost"]
            rows = costs.is_null & ~costs.unreadable
            costs.values[rows] = (columns["unit_price"].values * columns["quantity"].values)[rows]
        if "unit" in columns and self.layout.kind.name == "consumption":
            self._convert_volumes(columns)
        elif "unit" in columns and BY_UNIT[self.layout.kind.name][0] in self.layout.columns:
            self._convert_distances(columns, problems)

    def _convert_distances(self, columns: dict[str, Values], problems: Problems) -> None:
        name, of_time = BY_UNIT[self.layout.kind.name]
        amounts, units, headers = columns[name], columns["unit"], self.layout.headers(name)
        scale = self.reader.scale(self.layout.kind.mappable[name], headers)
        assert scale.own
        said = [token for token in tokens(" ".join(headers)) if token not in MULTIPLES]
        assumed = named_unit(said, scale.own).size
        # A unit in the cell itself, or in the settings, has been applied already.
        is_bare = ~mask(pc.match_substring_regex(amounts.cells, "[A-Za-z]{2}"))
        for label, rows in units.by_label():
            unit = row_unit(label)
            if unit and unit.dimension == "distance":
                if unit.size and not self.layout.source.distance_unit:
                    amounts.values[rows & is_bare] *= unit.size / assumed
                continue
            if not unit or unit.dimension != "duration":
                message = f'"{" ".join(self.layout.headers("unit"))}" names no distance or time.'
                problems.add(rows & ~amounts.is_null, "unit", "unknown_unit", "blanked", message)
            elif of_time:
                moved = rows & columns[of_time].is_null
                hours = amounts.values[moved] / scale.factor * unit.size / UNITS["h"].size
                columns[of_time].values[moved] = hours
            amounts.blank(rows)

    def _convert_volumes(self, columns: dict[str, Values]) -> None:
        """Fuel bought across a border. Oil in quarts beside fuel in gallons stays as it is."""
        is_fuel = mask(pc.equal(text.decode(columns["product"].values), "fuel"))
        fills = [
            (LITERS[label.lower()], rows & is_fuel)
            for label, rows in columns["unit"].by_label()
            if label.lower() in LITERS
        ]
        for liters, rows in sorted(fills, key=lambda fill: -fill[1].sum()):
            if rows.any():
                self.usual_liters = self.usual_liters or liters
                columns["quantity"].values[rows] *= liters / self.usual_liters
                self.counts["volumes_converted"] += int(rows.sum()) * (liters != self.usual_liters)


def _shows_work(columns: dict[str, Values], count: int) -> Mask:
    rows = text.nowhere(count)
    for name in columns.keys() & {*_WORK}:
        found = columns[name]
        rows |= ~found.is_null if found.moments else np.abs(found.values) > 0
    return rows
