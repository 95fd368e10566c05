"""A simulated fleet's vehicles, and what each one runs on each day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from fleetlife.demo.fleets import Floats, SimulatedFleet
from fleetlife.schemas.settings.fleet import FleetSettings

Indexes = NDArray[np.int64]

DAYS = pd.date_range("2016-01-01", "2024-12-31", unit="s")
MONTHS = pd.date_range(DAYS[0], DAYS[-1], freq="MS", unit="s")
MONTH_OF_DAY = np.asarray((DAYS.year - DAYS[0].year) * 12 + DAYS.month - 1)
YEAR = 365.25

_WEEK = np.array([1, 1, 1, 1, 1, 0.6, 0.45])
_LEMON_SHARE = 0.04
_LEMON_FACTOR = 1.8
_BATCH_SPREAD = 0.06
_BAD_BATCH_FACTOR = 1.6


def price_level(dates: pd.DatetimeIndex) -> Floats:
    """A month's prices against the last month's: 2.2% a year, with a burst in 2021 and 2022."""

    def level(years: Floats) -> Floats:
        return np.asarray(np.exp(0.022 * (years - 2016) + 0.04 * np.clip(years - 2021, 0, 2)))

    return level(np.asarray(dates.year + (dates.month - 1) / 12)) / level(np.array(2024 + 11 / 12))


@dataclass(frozen=True)
class Service:
    """The roster, and arrays with a row per vehicle and a column per day."""

    fleet: SimulatedFleet
    settings: FleetSettings
    roster: pd.DataFrame
    age: Floats
    miles: Floats
    odometer: Floats

    @property
    def standard_miles(self) -> float:
        return self.settings.annual_distance or 0

    def named(self, vehicle: Indexes, **columns: object) -> pd.DataFrame:
        """Rows of a log, each under its vehicle's number."""
        return pd.DataFrame({"vehicle_id": self.roster["vehicle_id"].array[vehicle], **columns})


def simulate_service(
    fleet: SimulatedFleet, settings: FleetSettings, random: np.random.Generator
) -> Service:
    roster = _roster(fleet, settings, random)
    day = np.arange(len(DAYS))
    first, last = (roster[end].to_numpy()[:, None] for end in ("first_day", "last_day"))
    age = (day - first + 0.5) / YEAR
    # Old vehicles run less, which hides their aging from anyone who looks at cost per year.
    slowing = 0.25 / (settings.planned_life_years or 1)
    when_new = (settings.annual_distance or 0) * random.normal(1.12, 0.05, first.shape)
    weekday = (_WEEK / _WEEK.mean())[DAYS.day_of_week]
    miles = when_new / YEAR * (1 - slowing * age) * weekday * ((first <= day) & (day <= last))
    miles *= random.normal(1, 0.07, (len(roster), len(MONTHS)))[:, MONTH_OF_DAY]
    years_before = np.maximum(-first / YEAR, 0)
    miles_before = when_new * years_before * (1 - slowing * years_before / 2)
    return Service(fleet, settings, roster, age, miles, miles_before + miles.cumsum(axis=1))


def vehicles(service: Service) -> pd.DataFrame:
    roster, settings = service.roster, service.settings
    bought, retired = (
        DAYS[0] + pd.to_timedelta(roster[end].to_numpy(), "D") for end in ("first_day", "last_day")
    )
    is_retired = retired < DAYS[-1]
    return pd.DataFrame(
        {
            "vehicle_id": roster["vehicle_id"],
            "fleet": service.fleet.name,
            "mode": service.fleet.mode,
            "garage": roster["garage"],
            "in_service_on": bought.date,
            "retired_on": np.where(is_retired, retired.date, None),
            "purchase_price": ((settings.purchase_price or 0) * price_level(bought)).round(-2),
            "resale_price": np.where(
                is_retired, ((settings.resale_price or 0) * price_level(retired)).round(-2), np.nan
            ),
            "horsepower": service.fleet.horsepower or np.nan,
        }
    )


def _roster(
    fleet: SimulatedFleet, settings: FleetSettings, random: np.random.Generator
) -> pd.DataFrame:
    """The vehicles on hand when the logs begin, and a successor for each one that retires.

    Each year's order is one batch. It arrives in the spring, and shares a lasting cost factor.
    """

    def generation(first_day: Indexes, garage: NDArray[np.str_]) -> pd.DataFrame:
        is_lemon = random.random(len(first_day)) < _LEMON_SHARE
        own = random.lognormal(0, 0.12, len(first_day)) * np.where(is_lemon, _LEMON_FACTOR, 1)
        # Costly vehicles go early, so the old ones that remain look cheaper than old age is.
        life = (settings.planned_life_years or 0) * own**-0.2 + random.normal(0, 0.4, len(own))
        last_day = _delivery(np.maximum(np.floor(first_day / YEAR + life), 0), random)
        factor = own * np.array([fleet.garages[name] for name in garage])
        return pd.DataFrame(
            {"first_day": first_day, "last_day": last_day, "garage": garage, "factor": factor}
        )

    year = np.repeat(list(fleet.batches), list(fleet.batches.values()))
    first_day = _delivery(year - DAYS[0].year, random)
    on_hand = generation(first_day, np.resize(list(fleet.garages), len(year)))
    retiring = on_hand[on_hand["last_day"] < len(DAYS) - 1]
    successors = generation(retiring["last_day"].to_numpy() + 1, retiring["garage"].to_numpy())
    roster = pd.concat([on_hand, successors]).sort_values("first_day", kind="stable")
    years, batch = np.unique(DAYS[0].year + roster["first_day"] // YEAR, return_inverse=True)
    luck = random.lognormal(0, _BATCH_SPREAD, len(years))
    roster["factor"] *= np.where(years == fleet.bad_batch, _BAD_BATCH_FACTOR, luck)[batch]
    roster["factor"] /= roster["factor"].mean()
    roster["vehicle_id"] = (fleet.first_number + np.arange(len(roster))).astype(str)
    return roster.reset_index(drop=True)


def _delivery(years: Floats, random: np.random.Generator) -> Indexes:
    """A day from April to June of each of these years, which count from the logs' first."""
    return ((years + random.uniform(0.25, 0.5, len(years))) * YEAR).astype(int)
