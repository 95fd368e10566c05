"""Cost against age, each vehicle's cost factor, and the constants of the life methods."""

from typing import Any

import numpy as np
import pandas as pd

from fleetlife.analyses.analysis import Answer, Insufficient, analysis
from fleetlife.analyses.cost_fits import CostFits, fit_costs, is_booked_in_batches
from fleetlife.analyses.fleet import Fleet
from fleetlife.analyses.work_units import use_unit_name, work_unit
from fleetlife.models.age_curve import FEWEST_AGES, fit_age_curve
from fleetlife.models.brown import FEWEST_YEARS_OF_DATA
from fleetlife.models.cost_factors import cost_factors
from fleetlife.models.cost_history import CostHistory, Floats, ratio
from fleetlife.models.resampling import FEWEST_VEHICLES, interval
from fleetlife.models.survivors import YOUNG_YEARS
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables.answers import CALIBRATION
from fleetlife.schemas.tables.life import COST_DRAWS, COSTS_BY_AGE, CURVE_COLUMNS, VEHICLE_COSTS
from fleetlife.storage.small_tables import Rows

WHOLE_YEAR = 0.95
_BATCHED = "Costs are booked by the quarter or longer, so only whole years of age count."
_NO_VEHICLE_YEARS = (
    "No vehicle has both a known age and a known cost. Add in_service_on to vehicles, and "
    "work_orders with a vehicle_id and costs."
)
_TOO_SHORT = (
    "The logs are too short to show each vehicle's own aging, so vehicles are pooled, which makes "
    "old age look cheap if costly ones were retired; add earlier work_orders."
)
_SHAPES = {
    "flat": "Cost is taken as flat, since any trend with age could be luck.",
    "line": "Cost follows a line.",
    "square": "Cost follows the square of age.",
    "square root": "Cost follows the square root of age.",
    "parabola": "Cost follows a parabola.",
    "line after break-in": "Cost follows a line after the first years.",
    "spline": "Cost follows a free curve.",
}


@analysis(
    COSTS_BY_AGE,
    VEHICLE_COSTS,
    COST_DRAWS,
    CALIBRATION,
    stage="calibrate",
    relies_on=("annual_distance", "roadcall_cost", "pull_in_cost", "downtime_cost"),
)
def age_curve(fleet: Fleet, vehicle_years: pd.DataFrame, costs_monthly: pd.DataFrame) -> Answer:
    """Cost against age, fitted within vehicles, with Baldwin's and Brown's constants."""
    rows: dict[Table, Rows] = {CALIBRATION: _constants(fleet, {})}
    if vehicle_years.empty:
        return _without_curve(rows, _NO_VEHICLE_YEARS)
    if is_batched := is_booked_in_batches(costs_monthly):
        vehicle_years = vehicle_years[vehicle_years["years_observed"] > WHOLE_YEAR]
        if vehicle_years.empty:
            return _without_curve(rows, f"{_BATCHED} None is seen: add earlier work_orders.")
    try:
        fits = fit_costs(fleet, vehicle_years)
    except Insufficient as lack:
        return _without_curve(rows, str(lack))

    rows[VEHICLE_COSTS] = _vehicle_costs(vehicle_years, fits)
    by_age = _observed_costs(fleet, vehicle_years, fits)
    if len(fits.curve.ages_seen) < FEWEST_AGES:
        return _without_curve(
            {**rows, COSTS_BY_AGE: by_age},
            f"Costs cover fewer than {FEWEST_AGES} years of age. Add earlier work_orders, or "
            "those of older vehicles.",
        )

    pooled_caveat, note = " ".join(_caveats(fits)), _note(fleet, fits)
    if is_batched:
        note += f" {_BATCHED}"
    caveat = pooled_caveat if fits.curve.is_within else f"{pooled_caveat} {_TOO_SHORT}".strip()
    rows[COSTS_BY_AGE] = _with_fitted_costs(fleet, by_age, fits)
    rows[CALIBRATION] = _constants(fleet, _level_and_growth(fits) | fits.constants)
    rows[COST_DRAWS] = _draws(fits, caveat=caveat, pooled_caveat=pooled_caveat, note=note)
    return Answer(rows, "uncertain" if caveat else "ok", f"{caveat} {note}".strip())


def _without_curve(rows: dict[Table, Rows], reason: str) -> Answer:
    """The reason travels on to the life methods in place of the draws."""
    return Answer({**rows, COST_DRAWS: [{"draw": 0, "caveat": reason}]}, "insufficient", reason)


def _caveats(fits: CostFits) -> list[str]:
    curve, repairs = fits.curve, fits.repairs
    seen = len(curve.ages_seen)
    unseen = curve.last_age - curve.first_age + 1 - seen
    largest_share = repairs.cost.max() / np.abs(repairs.cost).sum()
    doubts = {
        f"Costs cover only {seen} years of age, and {FEWEST_YEARS_OF_DATA} are needed.": (
            seen < FEWEST_YEARS_OF_DATA
        ),
        f"With under {FEWEST_VEHICLES} vehicles there is no interval.": (
            repairs.vehicles < FEWEST_VEHICLES
        ),
        f"No vehicle was seen before year {curve.first_age} of age, so the early costs are "
        "extrapolated; add earlier work_orders.": curve.first_age > YOUNG_YEARS + 1,
        f"No vehicle was seen at {unseen} of the ages between the first and the last.": (
            unseen > YOUNG_YEARS
        ),
        f"One year of one vehicle holds {largest_share:.0%} of all repair cost; check its "
        "work_orders.": largest_share > max(0.1, 10 / len(repairs.cost)),
    }
    return [doubt for doubt, holds in doubts.items() if holds]


def _note(fleet: Fleet, fits: CostFits) -> str:
    curve, vehicles = fits.curve, fits.repairs.vehicles
    note = (
        f"Fitted per {use_unit_name(fleet)} to {vehicles:,} vehicle{'s' * (vehicles != 1)} in "
        f"years of age {curve.first_age} to {curve.last_age}. {_SHAPES[curve.form]}"
    )
    if fleet.use_unit == "years":
        note += " Add usage or meters by vehicle to allow for old vehicles running less."
    return note


def _observed_costs(fleet: Fleet, vehicle_years: pd.DataFrame, fits: CostFits) -> pd.DataFrame:
    everyone, ages = np.ones((1, fits.repairs.vehicles)), fits.overhauls.shape[1]

    def per_standard_year(history: CostHistory, otherwise: float | Floats) -> Floats:
        cost, use = (history.per_age(x, everyone, ages)[0] for x in (history.cost, history.use))
        return ratio(cost, use, otherwise)

    observed = per_standard_year(fits.repairs, np.nan) + fits.overhauls[0]
    if fits.fuel_curve:
        observed += per_standard_year(fits.fuel, fits.fuel_curve.costs[0])
    years = vehicle_years["years_observed"].groupby(vehicle_years["age_year"])
    by_age = pd.DataFrame({"vehicle_years": years.sum(), "vehicles": years.size()}).reset_index()
    observed = observed[by_age["age_year"] - 1]
    return by_age.assign(observed_cost=observed, observed_cost_per_unit=observed / fleet.annual_use)


def _with_fitted_costs(fleet: Fleet, by_age: pd.DataFrame, fits: CostFits) -> pd.DataFrame:
    columns = by_age["age_year"].to_numpy() - 1
    fitted = (fits.running + fits.overhauls)[:, columns]
    low, high = zip(*map(interval, fitted[1:].T), strict=True)
    return by_age.assign(
        fitted_cost=fitted[0],
        fitted_cost_low=low,
        fitted_cost_high=high,
        overhaul_cost=fits.overhauls[0, columns],
        fitted_cost_per_unit=fitted[0] / fleet.annual_use,
    )


def _vehicle_costs(vehicle_years: pd.DataFrame, fits: CostFits) -> pd.DataFrame:
    repairs = fits.repairs
    everyone, ages = np.ones((1, repairs.vehicles)), fits.overhauls.shape[1]
    pooled = fit_age_curve(repairs, everyone, ages, pooled=True) or fits.curve
    expected = fits.curve.at(repairs.age) * repairs.use
    factors = cost_factors(repairs, expected, pooled.at(repairs.age) * repairs.use)
    first_rows = np.unique(repairs.vehicle, return_index=True)[1]
    return (
        vehicle_years[["vehicle_key", "vehicle_id"]]
        .take(first_rows)
        .assign(
            years_observed=vehicle_years["years_observed"]
            .groupby(repairs.vehicle)
            .sum()
            .to_numpy(),
            observed_cost=repairs.per_vehicle(repairs.cost),
            expected_cost=repairs.per_vehicle(expected),
            cost_factor=factors.factor,
            cost_factor_low=factors.low,
            cost_factor_high=factors.high,
            is_flagged=factors.is_flagged,
        )
    )


def _level_and_growth(fits: CostFits) -> dict[str, Floats]:
    """Running cost in the first year, and its mean yearly rise over the ages fitted."""
    running, first, last = fits.running, fits.curve.first_age, fits.curve.last_age
    growth = (running[:, last - 1] - running[:, first - 1]) / (last - first)
    return {"age_curve_level": running[:, 0], "age_curve_growth": growth}


def _constants(fleet: Fleet, fitted: dict[str, Floats]) -> list[dict[str, Any]]:
    money, use, work = fleet.project.currency, use_unit_name(fleet), work_unit(fleet)
    units = {
        "age_curve_level": f"{money} per {use}",
        "age_curve_growth": f"{money} per {use} per year of age",
        "knee_age": "years",
        "cost_to_knee": f"{money} per {work.name}",
        "cost_at_knee": f"{money} per {work.name}",
        "half_slope": f"{money} per {work.name} per year of age",
        "brown_intercept": f"{money} per year",
        "brown_slope": f"{money} per year per year of age",
    }
    rows: list[dict[str, Any]] = []
    for name, unit in units.items():
        draws = fitted.get(name, np.array([np.nan]))
        if name.startswith("age_curve"):
            draws = draws / fleet.annual_use
        low, high = interval(draws[1:])
        row = {"constant": name, "value": draws[0], "low": low, "high": high}
        rows.append({**row, "unit": unit, "basis": "fitted"})

    economics = fleet.project.economics
    rate_basis = "configured" if "discount_rate" in economics.model_fields_set else "default"
    is_set = fleet.use_unit == "distance" and fleet.settings.annual_distance
    use_basis = "default" if fleet.use_unit == "years" else "configured" if is_set else "fitted"
    given = [
        ("purchase_price", fleet.purchase_price, money, fleet.price_basis or "fitted"),
        ("resale_price", fleet.resale_price, money, fleet.resale_basis),
        ("discount_rate", economics.discount_rate, "share per year", rate_basis),
        ("annual_use", fleet.annual_use, f"{use} per vehicle per year", use_basis),
        ("annual_work", work.yearly_work, f"{work.name} per vehicle per year", use_basis),
    ]
    return rows + [
        dict(zip(("constant", "value", "unit", "basis"), row, strict=True)) for row in given
    ]


def _draws(fits: CostFits, **remarks: str) -> pd.DataFrame:
    names = [*fits.constants, *(name for part in fits.parts for name in CURVE_COLUMNS[part])]
    curves = [costs[:, : len(CURVE_COLUMNS[part])] for part, costs in fits.parts.items()]
    draws = pd.DataFrame(np.column_stack([*fits.constants.values(), *curves]), columns=names)
    of_the_fit = remarks | {
        "first_age": fits.curve.first_age,
        "last_age": fits.curve.last_age,
        "has_pooled_trend": fits.has_pooled_trend,
    }
    return pd.concat([draws, pd.DataFrame([of_the_fit])], axis=1).assign(draw=draws.index)
