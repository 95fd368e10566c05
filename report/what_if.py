"""The published figures from which static/what_if.js works out a fleet's life and savings."""

from typing import Any

from fleetlife.report.published import FleetRows

_CONSTANTS = ("operating", "labor", "parts", "unsplit")


def what_if_inputs(fleet: FleetRows) -> dict[str, Any] | None:
    """None where there is neither a life nor a saving to move."""
    life, savings = _life(fleet), _savings(fleet)
    if life is None and savings is None:
        return None
    facts = fleet.facts
    units = {"distance": fleet.units.distances, "hours": "hours"}
    return {
        "price": facts.purchase_price,
        "rate": fleet.published.project.discount_rate,
        "use": facts.annual_use if facts.use_unit in units else None,
        "use_unit": units.get(facts.use_unit),
        "life": life,
        "savings": savings,
    }


def _life(fleet: FleetRows) -> dict[str, Any] | None:
    curve, summary = fleet.rows("life_curve", "annual_cost"), fleet.row("life_summary")
    if not curve or summary is None:
        return None
    return {
        "resale": summary.resale_price,
        "oldest_age": summary.oldest_age_observed,
        "has_optimum": summary.status != "no_optimum",
        "doubt": summary.reason if summary.status == "uncertain" else None,
        "running": [row.running_cost for row in curve],
        "overhaul": [row.overhaul_cost for row in curve],
    }


def _savings(fleet: FleetRows) -> dict[str, Any] | None:
    whole = fleet.row("savings_potential", "mtbf_gain_saving", subsystem=None)
    if whole is None:
        return None
    return {name: getattr(whole, f"{name}_constant") for name in _CONSTANTS} | {
        "tied_up": whole.vehicles_tied_up,
        "life_years": whole.planned_life_years if whole.capital_constant is not None else None,
    }
