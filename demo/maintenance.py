"""A simulated fleet's incidents and work orders."""

import numpy as np
import pandas as pd

from fleetlife.demo.fleets import PULL_IN_SHARE, ROADCALL_SHARE, Floats
from fleetlife.demo.service import DAYS, YEAR, Indexes, Service, price_level

_COMEBACK_SHARE = 0.06
_ACCIDENTS_PER_YEAR = 0.15


def simulate_maintenance(
    service: Service, random: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The incidents and the work orders."""
    inspections = service.odometer / service.standard_miles * service.fleet.inspections_per_year
    failures = _failures(service, inspections % 1, random)
    orders = pd.concat(
        [
            _repairs(service, failures, random),
            _inspections(service, inspections, random),
            _overhauls(service, random),
            _accidents(service, random),
        ],
        ignore_index=True,
    )
    return _incidents(service, failures, random), orders


def _failures(
    service: Service, since_inspection: Floats, random: np.random.Generator
) -> pd.DataFrame:
    fleet = service.fleet
    expected = (
        fleet.failures_per_year(np.maximum(service.age, 0))
        * (service.miles / service.standard_miles)
        * service.roster["factor"].to_numpy()[:, None]
        # Each of these averages 1: inspections help, and summers and odd days are hard.
        * (0.75 + 0.5 * since_inspection)
        * (1 - 0.1 * np.cos(2 * np.pi * (DAYS.day_of_year.to_numpy() - 20) / YEAR))
        * np.where(random.random(len(DAYS)) < 0.005, 4, 0.98 / 0.995)
    )
    vehicle, day = _draw(expected / (1 + _COMEBACK_SHARE), random)
    shares = [subsystem.failure_share for subsystem in fleet.subsystems]
    first = pd.DataFrame(
        {
            "vehicle": vehicle,
            "day": day,
            "subsystem": random.choice(len(shares), len(day), p=shares),
        }
    )
    comebacks = first[random.random(len(first)) < _COMEBACK_SHARE]
    comebacks = comebacks.assign(day=comebacks["day"] + random.integers(3, 15, len(comebacks)))
    failures = pd.concat([first, comebacks])
    last_day = np.minimum(service.roster["last_day"].to_numpy(), len(DAYS) - 1)
    failures = failures[failures["day"] <= last_day[failures["vehicle"]]]
    failures = failures.sort_values("day", kind="stable", ignore_index=True)

    size = len(failures)
    in_shop = 1 - ROADCALL_SHARE - PULL_IN_SHARE
    kind = random.choice(
        ["roadcall", "pull_in", "shop"], size, p=[ROADCALL_SHARE, PULL_IN_SHARE, in_shop]
    )
    return failures.assign(
        kind=kind,
        at=_times(failures["day"].to_numpy(), random.uniform(5.5, 22, size)),
        incident_id=f"I{fleet.first_number}-" + (failures.index + 1).astype(str),
    )


def _incidents(
    service: Service, failures: pd.DataFrame, random: np.random.Generator
) -> pd.DataFrame:
    failed = failures[failures["kind"] != "shop"]
    size, vehicle = len(failed), failed["vehicle"].to_numpy()
    is_pull_in = (failed["kind"] == "pull_in").to_numpy()
    delay = np.where(is_pull_in, 11 + random.gamma(1.5, 9, size), random.uniform(2, 10, size))
    subsystem = _subsystem_names(service, failed)
    mechanical = service.named(
        vehicle,
        incident_id=failed["incident_id"].array,
        occurred_at=failed["at"].array,
        # Some are left for the pipeline to class by their delay.
        kind=np.where(random.random(size) < 0.3, "breakdown", failed["kind"]),
        subsystem=subsystem,
        garage=service.roster["garage"].array[vehicle],
        delay_minutes=delay.round(),
        headway_minutes=service.fleet.headway_minutes,
        lockout_minutes=np.where(
            (subsystem == "doors") & ~is_pull_in & (service.settings.cars_per_train > 1),
            random.integers(15, 60, size),
            np.nan,
        ),
        vehicle_replaced=is_pull_in,
    )
    vehicle, day = _draw(service.miles / service.standard_miles * 0.5, random)
    others = service.named(
        vehicle,
        incident_id=[f"N{service.fleet.first_number}-{n + 1}" for n in range(len(day))],
        occurred_at=_times(day, random.uniform(5.5, 22, len(day))),
        kind="not_mechanical",
        garage=service.roster["garage"].array[vehicle],
        delay_minutes=random.gamma(2, 6, len(day)).round(),
        vehicle_replaced=False,
    )
    return pd.concat([mechanical, others], ignore_index=True)


def _repairs(service: Service, failures: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    fleet, size = service.fleet, len(failures)
    vehicle, day = failures["vehicle"].to_numpy(), failures["day"].to_numpy()
    shares, costs = np.array([subsystem[1:] for subsystem in fleet.subsystems]).T
    job = (costs / (shares @ costs))[failures["subsystem"]] * _around_one(0.5, size, random)
    in_service = (failures["kind"] != "shop").to_numpy()
    orders = _orders(
        service,
        vehicle,
        failures["at"].array + _hours(in_service * random.uniform(0.3, 1.5, size)),
        cost=fleet.cost_per_failure(service.age[vehicle, day]) * job,
        waiting_hours=random.exponential(fleet.waiting_hours, size),
        repair_hours=fleet.repair_hours * job * _around_one(0.3, size, random),
        random=random,
    )
    return orders.assign(
        kind=np.where(in_service, "roadcall", "corrective"),
        subsystem=_subsystem_names(service, failures),
        # The rest of the incidents must find their order by time.
        incident_id=failures["incident_id"].where(in_service & (random.random(size) < 0.6)),
    )


def _inspections(
    service: Service, inspections: Floats, random: np.random.Generator
) -> pd.DataFrame:
    vehicle, day_before = np.nonzero(np.diff(np.floor(inspections), axis=1))
    cost = service.fleet.inspection_cost
    orders = _planned(service, vehicle, day_before + 1, cost, 4, random)
    return orders.assign(kind="preventive", odometer=service.odometer[vehicle, day_before].round())


def _overhauls(service: Service, random: np.random.Generator) -> pd.DataFrame:
    plan, roster = service.fleet.overhauls, service.roster
    ages = random.normal(np.arange(1, 7) * plan.every_years, plan.spread_years, (len(roster), 6))
    days = roster["first_day"].to_numpy()[:, None] + (ages * YEAR).astype(int)
    last_day = np.minimum(roster["last_day"].to_numpy(), len(DAYS) - 1)[:, None]
    vehicle, number = np.nonzero((days >= 0) & (days <= last_day))
    day = days[vehicle, number]
    return _planned(service, vehicle, day, plan.cost, 90, random).assign(
        kind="overhaul", subsystem=plan.subsystem, odometer=service.odometer[vehicle, day].round()
    )


def _accidents(service: Service, random: np.random.Generator) -> pd.DataFrame:
    vehicle, day = _draw(service.miles / service.standard_miles * _ACCIDENTS_PER_YEAR, random)
    cost = 4 * service.fleet.failure_cost_when_new * _around_one(0.8, len(day), random)
    return _planned(service, vehicle, day, cost, 30, random).assign(
        kind="accident", subsystem="body"
    )


def _planned(
    service: Service,
    vehicle: Indexes,
    day: Indexes,
    cost: float | Floats,
    hours: float,
    random: np.random.Generator,
) -> pd.DataFrame:
    size = len(day)
    return _orders(
        service,
        vehicle,
        _times(day, random.uniform(6, 14, size)),
        cost=cost * _around_one(0.1, size, random),
        waiting_hours=random.uniform(0, 1, size),
        repair_hours=hours * _around_one(0.2, size, random),
        random=random,
    )


def _orders(
    service: Service,
    vehicle: Indexes,
    opened: pd.DatetimeIndex,
    cost: Floats,
    waiting_hours: Floats,
    repair_hours: Floats,
    random: np.random.Generator,
) -> pd.DataFrame:
    opened = pd.DatetimeIndex(opened)
    booked = cost * price_level(opened)
    labor = (booked * random.uniform(0.3, 0.55, len(cost))).round(2)
    parts = (booked - labor).round(2)
    started = opened + _hours(0.8 * waiting_hours)
    finished = started + _hours(repair_hours)
    closed = finished + _hours(0.2 * waiting_hours)
    end = DAYS[-1] + pd.Timedelta(days=1)
    return service.named(
        vehicle,
        opened_at=opened,
        work_started_at=started.where(started < end),
        work_finished_at=finished.where(finished < end),
        closed_at=closed.where(closed < end),
        labor_hours=(repair_hours * random.uniform(1.2, 1.8, len(cost))).round(1),
        labor_cost=labor,
        parts_cost=parts,
        total_cost=(labor + parts).round(2),
    )


def _draw(expected: Floats, random: np.random.Generator) -> tuple[Indexes, Indexes]:
    """The vehicle and day of each event of a Poisson process with these daily means."""
    running = expected.cumsum()
    cells = running.searchsorted(
        np.sort(random.uniform(0, running[-1], random.poisson(running[-1])))
    )
    vehicle, day = np.divmod(cells, expected.shape[1])
    return vehicle, day


def _subsystem_names(service: Service, failures: pd.DataFrame) -> np.ndarray:
    names = np.array([subsystem.name for subsystem in service.fleet.subsystems])
    return np.asarray(names[failures["subsystem"]])


def _around_one(spread: float, size: int, random: np.random.Generator) -> Floats:
    return random.lognormal(-(spread**2) / 2, spread, size)


def _hours(hours: Floats) -> np.ndarray:
    return (hours * 60).round().astype("timedelta64[m]")


def _times(day: Indexes, hour: Floats) -> pd.DatetimeIndex:
    return DAYS[day] + _hours(hour)
