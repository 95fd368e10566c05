"""Every fit of cost against age for one fleet, on the same resamples of its vehicles."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleetlife.analyses.analysis import Insufficient
from fleetlife.analyses.fleet import Fleet
from fleetlife.analyses.work_units import work_unit
from fleetlife.models.age_curve import AgeCurve, fit_age_curve, overhaul_lumps
from fleetlife.models.annuity import LONGEST_LIFE
from fleetlife.models.baldwin import fit_repair_trends
from fleetlife.models.brown import fit_cost_lines
from fleetlife.models.cost_history import CostHistory, Floats, straight_trend
from fleetlife.models.resampling import FEWEST_VEHICLES, vehicle_weights

REPAIRS = ["repair_cost", "preventive_cost", "failure_cost"]
MAINTENANCE = ["repair_cost", "preventive_cost", "overhaul_cost"]


@dataclass(frozen=True)
class CostFits:
    """Arrays have the fit itself in row 0, then a row per resample, and a column per year of age.

    repairs: corrective, preventive and failure cost, whose curve is fitted within vehicles.
    constants: Baldwin's and Brown's, fitted to pooled maintenance cost as the papers do.
    """

    repairs: CostHistory
    curve: AgeCurve
    fuel: CostHistory
    fuel_curve: AgeCurve | None
    overhauls: Floats
    constants: dict[str, Floats]
    has_pooled_trend: bool

    @property
    def parts(self) -> dict[str, Floats]:
        consumption = np.full_like(self.curve.costs, np.nan)
        if self.fuel_curve:
            consumption = self.fuel_curve.costs
        return {"repair": self.curve.costs, "consumption": consumption, "overhaul": self.overhauls}

    @property
    def running(self) -> Floats:
        return self.curve.costs + self.fuel_curve.costs if self.fuel_curve else self.curve.costs


def fit_costs(fleet: Fleet, vehicle_years: pd.DataFrame) -> CostFits:
    """Vehicles are numbered in the order of their keys."""
    repairs = CostHistory(
        vehicle=pd.factorize(vehicle_years["vehicle_key"], sort=True)[0].astype(np.int64),
        age_year=vehicle_years["age_year"].to_numpy(np.int64),
        age=vehicle_years["mean_age_years"].to_numpy(float),
        use=vehicle_years["use"].to_numpy(float) / fleet.annual_use,
        cost=_added(vehicle_years, REPAIRS),
        is_retired=_is_retired(vehicle_years),
    )
    weights = np.ones((1, repairs.vehicles))
    if repairs.vehicles >= FEWEST_VEHICLES:
        weights = np.vstack([weights, vehicle_weights(repairs.vehicles, fleet.seed)])
    ages = max(LONGEST_LIFE, int(repairs.age_year.max()))
    curve = fit_age_curve(repairs, weights, ages)
    if curve is None:
        raise Insufficient(
            f"No vehicle up to {LONGEST_LIFE} years old has both use and repair cost. Add costs to "
            "work_orders, and check in_service_on in vehicles."
        )

    fuel = replace(repairs, cost=vehicle_years["consumption_cost"].to_numpy(float))
    # A year that used no fuel at all was not logged.
    fuel = fuel.where(fuel.cost > 0)
    overhauls = replace(
        repairs,
        use=vehicle_years["years_observed"].to_numpy(float),
        cost=_added(vehicle_years, ["overhaul_cost"]),
    )
    maintenance = replace(repairs, cost=_added(vehicle_years, MAINTENANCE))
    return CostFits(
        repairs,
        curve,
        fuel,
        # Within a vehicle, a few years of rising fuel prices would look exactly like aging.
        fit_age_curve(fuel, weights, ages, pooled=True),
        overhaul_lumps(overhauls, weights, ages),
        _paper_constants(fleet, vehicle_years, maintenance, weights),
        straight_trend(maintenance, within_vehicles=False).is_beyond_luck(),
    )


def is_booked_in_batches(costs_monthly: pd.DataFrame) -> bool:
    """Whether nearly all repair cost is dated in every third month, as periodic totals are.

    A part of a year then holds the cost of more months than its use, or of fewer.
    """
    booked = costs_monthly[["corrective_cost", "roadcall_cost", "preventive_cost"]].sum(axis=1)
    booked = booked[booked > 0]
    phases = booked.groupby(costs_monthly["month"].dt.month % 3)
    return bool(((phases.size() > 1) & (phases.sum() > 0.9 * booked.sum())).any())


def _is_retired(vehicle_years: pd.DataFrame) -> NDArray[np.bool_]:
    """Whether each row's vehicle was last seen months before the others."""
    observed = pd.to_timedelta(vehicle_years["years_observed"] * 365.25, unit="D")
    ends = vehicle_years["first_month"] + observed
    last_seen = ends.groupby(vehicle_years["vehicle_key"]).transform("max")
    return np.asarray(last_seen < last_seen.max() - pd.Timedelta(days=100))


def _added(vehicle_years: pd.DataFrame, columns: list[str]) -> Floats:
    return np.asarray(np.nansum(vehicle_years[columns].to_numpy(float), axis=1))


def _paper_constants(
    fleet: Fleet, vehicle_years: pd.DataFrame, maintenance: CostHistory, weights: Floats
) -> dict[str, Floats]:
    def totals(history: CostHistory) -> tuple[Floats, Floats]:
        use = history.per_age(history.use, weights, LONGEST_LIFE)
        return history.per_age(history.cost, weights, LONGEST_LIFE) * (use > 0), use

    unit = work_unit(fleet)
    work = vehicle_years[unit.column].to_numpy(float) / unit.yearly_use * unit.yearly_work
    trends = fit_repair_trends(*totals(replace(maintenance, use=work).where(~np.isnan(work))))
    intercept, slope = fit_cost_lines(*totals(maintenance))
    names = ("knee_age", "cost_to_knee", "cost_at_knee", "half_slope")
    baldwin = dict(zip(names, trends.T, strict=True))
    return {**baldwin, "brown_intercept": intercept, "brown_slope": slope}
