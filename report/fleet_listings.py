"""A fleet's small tables: its projects, its life by each method, and vehicles to look at."""

from collections import defaultdict

from fleetlife.report.listing import Listing, between, shown
from fleetlife.report.published import FleetRows
from fleetlife.report.wording import counted, rounded, sentence

_METHODS = {
    "annuity": "Annuity (recommended)",
    "five_year_grid": "Five-year grid",
    "baldwin": "Baldwin",
    "brown": "Brown",
    "sor": "Šor's overhaul cycles",
    "deterioration": "Deterioration criterion",
}
_STATUSES = {
    "ok": "",
    "uncertain": "Uncertain. ",
    "no_optimum": "No best age. ",
    "insufficient": "",
}
_MOST_VEHICLES = 8


def fleet_listings(fleet: FleetRows) -> list[Listing]:
    return [
        listing for listing in (_projects(fleet), _lives(fleet), _vehicles(fleet)) if listing.rows
    ]


def _projects(fleet: FleetRows) -> Listing:
    money = fleet.units.money
    scenarios = fleet.rows("savings", is_configured=True)
    return Listing(
        "Improvements under study",
        ("Scenario", "Saves a year", "Likely", "Costs", "Payback", "Net present value", "Note"),
        [
            (
                row.scenario,
                shown(row.total_saving, money),
                between(row.total_saving_low, row.total_saving_high, money),
                shown(row.project_cost, money),
                shown(row.payback_years, lambda years: counted(years, "year")),
                shown(row.net_present_value, money),
                row.reason or "",
            )
            for row in sorted(scenarios, key=lambda row: -(row.total_saving or 0))
        ],
        figures=range(1, 6),
    )


def _lives(fleet: FleetRows) -> Listing:
    def years(life: float) -> str:
        return rounded(round(life, 1))

    lives = {row.method: row for row in fleet.rows("economic_life")}
    has_any = any(row.life_years for row in lives.values())
    return Listing(
        "The life by each method",
        ("Method", "Years", "Likely", "Note"),
        [
            (
                name,
                shown(row.life_years, years),
                between(row.life_low, row.life_high, years),
                _STATUSES[row.status] + (row.reason or ""),
            )
            for method, name in _METHODS.items()
            if has_any and (row := lives.get(method))
        ],
        figures=range(1, 3),
        note="Act on the annuity. The others are cross-checks that count less or count otherwise.",
    )


def _vehicles(fleet: FleetRows) -> Listing:
    plans = {row.vehicle_key: row for row in fleet.rows("replacement_plan")}
    numbers, reasons = {}, defaultdict(list)
    for row in sorted(fleet.rows("vehicle_costs", is_flagged=True), key=lambda r: -r.cost_factor):
        if row.vehicle_key in plans:
            numbers[row.vehicle_key] = row.vehicle_id
            factor = rounded(row.cost_factor, 2)
            reasons[row.vehicle_key].append(f"costs {factor} times the usual for its age")
    for row in fleet.rows("repeat_failures", is_flagged=True):
        numbers[row.vehicle_key] = row.vehicle_id
        reasons[row.vehicle_key].append(
            f"{row.repeats} of {row.repairs} repairs failed again within 30 days, "
            f"most of all in {row.subsystem}"
        )
    rows = [
        (
            numbers[key],
            shown(getattr(plans.get(key), "age_years", None), lambda age: f"{age:.1f}"),
            shown(getattr(plans.get(key), "replace_year", None), str),
            f"{sentence('; '.join(why))}.",
        )
        for key, why in reasons.items()
    ]
    more = len(rows) - _MOST_VEHICLES
    return Listing(
        "Vehicles worth a look",
        ("Vehicle", "Age, years", "Replace in", "Why"),
        rows[:_MOST_VEHICLES],
        figures=range(1, 3),
        note=f"{more} more are in the tables vehicle_costs and repeat_failures."
        if more > 0
        else "",
    )
