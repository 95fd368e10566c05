"""What a simulated agency records month by month: use, meters, fuel, accounts and prices."""

import numpy as np
import pandas as pd

from fleetlife.demo.fleets import Floats
from fleetlife.demo.service import DAYS, MONTH_OF_DAY, MONTHS, Indexes, Service, price_level

_FIRST_DAYS = np.flatnonzero(np.diff(MONTH_OF_DAY, prepend=-1))
_LAST_DAYS = np.append(_FIRST_DAYS[1:], len(DAYS)) - 1

# Each cost's size against operating cost, and the elasticity of revenue to it.
_ACCOUNTS = {
    "operating_cost": (1.0, 0.55),
    "investment_cost": (0.25, 0.05),
    "maintenance_cost": (0.3, 0.15),
    "administration_cost": (0.15, 0.05),
    "power_cost": (0.1, 0.15),
}


def usage(service: Service) -> pd.DataFrame:
    vehicle, _, first, last, miles = _vehicle_months(service)
    hours = miles / service.fleet.miles_per_hour
    return service.named(
        vehicle,
        period_start=DAYS.date[first],
        period_end=DAYS.date[last],
        distance=miles.round(),
        operating_hours=hours.round(1),
        scheduled_hours=(hours * 1.01).round(1),
    )


def meters(service: Service) -> pd.DataFrame:
    """A reading on each vehicle's first day in the logs, and at the end of each of its months."""
    vehicle, _, first, last, _ = _vehicle_months(service)
    is_first = (np.diff(vehicle, prepend=-1) > 0) & (first < last)
    vehicle, day = np.append(vehicle[is_first], vehicle), np.append(first[is_first], last)
    odometer = service.odometer[vehicle, day]
    return service.named(
        vehicle,
        read_at=DAYS.date[day],
        odometer=odometer.round(),
        hour_meter=(odometer / service.fleet.miles_per_hour).round(1),
    )


def consumption(service: Service, random: np.random.Generator) -> pd.DataFrame:
    vehicle, month, _, last, miles = _vehicle_months(service)
    thirst = random.normal(1, 0.03, len(service.roster))[vehicle]
    rows = []
    for product in service.fleet.products:
        quantity = miles * product.per_mile_at(service.age[vehicle, last]) * thirst
        quantity *= random.normal(1, 0.04, len(miles))
        rows.append(
            service.named(
                vehicle,
                consumed_on=DAYS.date[last],
                product=product.name,
                quantity=quantity.round(1),
                cost=(quantity * product.price * price_level(MONTHS)[month]).round(2),
            )
        )
    return pd.concat(rows, ignore_index=True)


def financials(service: Service, random: np.random.Generator) -> pd.DataFrame:
    """Quarterly accounts whose revenue follows a Cobb-Douglas law of the five costs."""
    starts = MONTHS[::3]
    quarter = (service.settings.operating_cost or 0) / 4 * price_level(starts)
    sizes, elasticities = np.array(list(_ACCOUNTS.values())).T
    swings = random.lognormal(0, 0.07, (len(starts), len(_ACCOUNTS)))
    revenue = 0.9 * (swings**elasticities).prod(axis=1) * random.lognormal(0, 0.012, len(starts))
    accounts = pd.DataFrame((quarter[:, None] * sizes * swings).round(), columns=list(_ACCOUNTS))
    periods = pd.DataFrame(
        {
            "fleet": service.fleet.name,
            "period_start": starts.date,
            "period_end": DAYS.date[_LAST_DAYS[2::3]],
            "revenue": (quarter * revenue).round(),
        }
    )
    return periods.join(accounts)


def price_index() -> pd.DataFrame:
    months = pd.date_range("1984-01-01", MONTHS[-1], freq="MS")
    return pd.DataFrame({"month": months.date, "index_value": (100 * price_level(months)).round(3)})


def _vehicle_months(service: Service) -> tuple[Indexes, Indexes, Indexes, Indexes, Floats]:
    """For each month of each vehicle's service: vehicle, month, first day, last day and miles."""
    miles = np.add.reduceat(service.miles, _FIRST_DAYS, axis=1)
    vehicle, month = np.nonzero(miles)
    first = np.maximum(_FIRST_DAYS[month], service.roster["first_day"].to_numpy()[vehicle])
    last = np.minimum(_LAST_DAYS[month], service.roster["last_day"].to_numpy()[vehicle])
    return vehicle, month, first, last, miles[vehicle, month]
