"""MDBF and cost per distance, between fleets and between a fleet's garages."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from fleetlife.analyses.analysis import Answer, analysis
from fleetlife.analyses.fleet import Fleet
from fleetlife.models.failure_rates import poisson_limits, vehicle_spread
from fleetlife.schemas.tables.effectiveness import FLEET_COMPARISON

Row = dict[str, Any]


@analysis(FLEET_COMPARISON, across_fleets=True)
def fleet_comparison(
    fleets: Sequence[Fleet],
    reliability: pd.DataFrame,
    costs_monthly: pd.DataFrame,
    fleet_months: pd.DataFrame,
    garage_vehicles: pd.DataFrame,
    vehicle_windows: pd.DataFrame,
) -> dict[str, Answer]:
    """Each fleet against the others of its mode, and each garage against its fleet's others."""
    window = fleet_months.loc[fleet_months["in_window"].astype(bool), ["fleet", "month"]]
    costs = costs_monthly.merge(window).dropna(subset="cost_per_distance")
    roster = vehicle_windows[["fleet", "vehicle_key", "garage", "is_in_service", "age_years"]]
    vehicles = garage_vehicles.merge(roster)
    wholes, garages = {}, {}
    for fleet in fleets:
        own = [table[table["fleet"] == fleet.name] for table in (reliability, costs, vehicles)]
        wholes[fleet.name] = _whole_fleet(fleet, *own)
        garages[fleet.name] = _garages(fleet, own[-1], pd.notna(wholes[fleet.name]["mdbf_low"]))

    answers = {}
    for fleet in fleets:
        whole = wholes[fleet.name]
        others = [wholes[other.name] for other in fleets if other.mode == fleet.mode]
        rows = [_against(whole, others), *garages[fleet.name]]
        answers[fleet.name] = _answer(rows)
    return answers


def _answer(rows: list[Row]) -> Answer:
    has_mdbf, has_cost = pd.notna(rows[0]["mdbf_low"]), pd.notna(rows[0]["cost_per_distance"])
    if not has_mdbf and not has_cost:
        lack = "Add usage or meters for the window, with incidents or work_orders that have costs."
        return Answer(status="insufficient", reason=lack)
    notes = {
        "No MDBF: add incidents.": not has_mdbf,
        "No cost per distance: add work_orders with costs.": not has_cost,
        "To compare garages, add garage to vehicles, and usage by vehicle.": len(rows) == 1,
    }
    published = pd.DataFrame(rows).filter(FLEET_COMPARISON.column_names)
    reason = " ".join(note for note, applies in notes.items() if applies)
    return Answer({FLEET_COMPARISON: published}, "ok", reason or None)


def _whole_fleet(
    fleet: Fleet, reliability: pd.DataFrame, costs: pd.DataFrame, vehicles: pd.DataFrame
) -> Row:
    """The figures that `reliability` and `costs_monthly` publish, so that the tables agree."""
    columns = ["distance", "mdbf", "mdbf_low", "mdbf_high", "mdbf_failures"]
    row: Row = reliability[columns].astype(float).max().to_dict()
    has_mdbf = pd.notna(row["mdbf_low"])
    cost, distance = (costs["cost_per_distance"] * costs["distance"]).sum(), costs["distance"].sum()
    return row | {
        "vehicles": fleet.vehicles,
        "mean_age_years": fleet.mean_age_years,
        "failure_distance": row["distance"] if has_mdbf else 0,
        "service_failures": row["mdbf_failures"] if has_mdbf else 0,
        **_cost(fleet, vehicles, cost, distance),
    }


def _garages(fleet: Fleet, vehicles: pd.DataFrame, has_mdbf: bool) -> list[Row]:
    if vehicles["garage"].nunique() < 2:
        return []
    rows = [
        {
            "garage": garage,
            "vehicles": own["is_in_service"].sum(),
            "mean_age_years": own["age_years"][own["is_in_service"]].mean(),
            "distance": own[["failure_distance", "cost_distance"]].max(axis=1).sum(min_count=1),
            **_mdbf(fleet, own if has_mdbf else own[:0]),
            **_cost(fleet, own, own["real_cost"].sum(), own["cost_distance"].sum()),
        }
        for garage, own in vehicles.groupby("garage")
    ]
    return [_against(row, rows) for row in rows]


def _mdbf(fleet: Fleet, vehicles: pd.DataFrame) -> Row:
    known = vehicles.dropna(subset="failure_distance")
    distances, counts = known["failure_distance"], known[["service_failures"]]
    distance, failures = distances.sum(), known["service_failures"].sum()
    mdbf = _ratio(distance, failures)
    low, high = poisson_limits(distance, failures)
    below, above = vehicle_spread(distances.to_numpy(float), counts.to_numpy(float), fleet.seed)
    return {
        "failure_distance": distance,
        "service_failures": failures,
        "mdbf": mdbf,
        "mdbf_low": float(np.fmin(low, mdbf * below[0])),
        "mdbf_high": float(np.fmax(high, mdbf * above[0])),
    }


def _cost(fleet: Fleet, vehicles: pd.DataFrame, cost: float, distance: float) -> Row:
    known = vehicles.dropna(subset="cost_distance")
    below, above = vehicle_spread(
        known["real_cost"].to_numpy(float), known[["cost_distance"]].to_numpy(float), fleet.seed
    )
    rate = _ratio(cost, distance)
    return {
        "real_cost": cost,
        "cost_distance": distance,
        "cost_per_distance": rate,
        "cost_per_distance_low": rate * below[0],
        "cost_per_distance_high": rate * above[0],
    }


def _against(row: Row, group: list[Row]) -> Row:
    def of_others(numerator: str, denominator: str) -> float:
        others = [other for other in group if other is not row]
        return _ratio(*(sum(other[name] for other in others) for name in (numerator, denominator)))

    return row | {
        "mdbf_ratio": _ratio(row["mdbf"], of_others("failure_distance", "service_failures")),
        "cost_ratio": _ratio(row["cost_per_distance"], of_others("real_cost", "cost_distance")),
    }


def _ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator > 0 else np.nan
