"""The simulated fleets: how each one is used, fails and costs money as it ages."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

ROADCALL_SHARE = 0.20
PULL_IN_SHARE = 0.15


class Subsystem(NamedTuple):
    name: str
    failure_share: float
    relative_cost: float


class Overhauls(NamedTuple):
    """One falls due every so many years, give or take a normal spread."""

    subsystem: str
    every_years: float
    spread_years: float
    cost: float


class Product(NamedTuple):
    """Use per mile is that of a new vehicle times 1 + slope · age + bend · age²."""

    name: str
    per_mile: float
    price: float
    slope: float
    bend: float

    def per_mile_at(self, age: Floats) -> Floats:
        return self.per_mile * (1 + self.slope * age + self.bend * age**2)


@dataclass(frozen=True)
class SimulatedFleet:
    """The laws of one fleet. Yearly figures are at its standard use, and money in today's prices.

    batches: the vehicles on hand when the logs begin, as {year bought: how many}.
    garages: each garage's failure rate against the fleet's.
    bad_batch: the year of a purchase that turned out badly.
    """

    name: str
    mode: str
    first_number: int
    batches: dict[int, int]
    garages: dict[str, float]
    miles_per_hour: float
    headway_minutes: float
    failures_when_new: float
    more_failures_per_year: float
    failure_cost_when_new: float
    failure_cost_growth: float
    repair_hours: float
    waiting_hours: float
    inspections_per_year: float
    inspection_cost: float
    overhauls: Overhauls
    subsystems: tuple[Subsystem, ...]
    products: tuple[Product, ...]
    horsepower: float | None = None
    has_meters: bool = False
    bad_batch: int | None = None

    def failures_per_year(self, age: Floats) -> Floats:
        return self.failures_when_new + self.more_failures_per_year * age

    def cost_per_failure(self, age: Floats) -> Floats:
        return self.failure_cost_when_new * (1 + self.failure_cost_growth * age)


_BUS_SUBSYSTEMS = (
    Subsystem("engine", 0.22, 1.7),
    Subsystem("brakes", 0.18, 0.8),
    Subsystem("electrical", 0.17, 0.6),
    Subsystem("doors", 0.14, 0.5),
    Subsystem("air conditioning", 0.11, 0.9),
    Subsystem("suspension", 0.10, 0.9),
    Subsystem("transmission", 0.08, 1.9),
)

FLEETS = (
    SimulatedFleet(
        name="40ft diesel",
        mode="bus",
        first_number=1001,
        batches={1999: 6, 2001: 6, 2005: 22, 2008: 12, 2010: 8, 2012: 8, 2015: 8},
        garages={"North": 0.9, "Harbor": 1.1},
        miles_per_hour=13,
        headway_minutes=12,
        failures_when_new=7,
        more_failures_per_year=1.1,
        failure_cost_when_new=1900,
        failure_cost_growth=0.10,
        repair_hours=7,
        waiting_hours=20,
        inspections_per_year=5,
        inspection_cost=900,
        overhauls=Overhauls("engine", 7, 0.7, 38_000),
        subsystems=_BUS_SUBSYSTEMS,
        products=(Product("fuel", 0.24, 3.4, -0.004, 0.0008), Product("oil", 0.002, 18, 0.04, 0)),
        horsepower=280,
        has_meters=True,
        bad_batch=2012,
    ),
    SimulatedFleet(
        name="60ft articulated",
        mode="bus",
        first_number=6001,
        batches={2003: 5, 2005: 5, 2007: 8, 2008: 6, 2011: 4, 2014: 4},
        garages={"North": 0.9, "Harbor": 1.1},
        miles_per_hour=12,
        headway_minutes=8,
        failures_when_new=9,
        more_failures_per_year=1.1,
        failure_cost_when_new=2300,
        failure_cost_growth=0.08,
        repair_hours=8,
        waiting_hours=24,
        inspections_per_year=5,
        inspection_cost=1300,
        overhauls=Overhauls("engine", 8, 0.7, 52_000),
        subsystems=_BUS_SUBSYSTEMS,
        products=(Product("fuel", 0.31, 3.4, 0.006, 0),),
        horsepower=330,
    ),
    SimulatedFleet(
        name="Light rail",
        mode="light rail",
        first_number=201,
        batches={1984: 6, 1988: 6, 1993: 8, 1998: 6, 2004: 6, 2009: 4, 2014: 6},
        garages={"Rail yard": 1.0},
        miles_per_hour=17,
        headway_minutes=10,
        failures_when_new=9,
        more_failures_per_year=0.6,
        failure_cost_when_new=4200,
        failure_cost_growth=0.11,
        repair_hours=10,
        waiting_hours=26,
        inspections_per_year=5,
        inspection_cost=4200,
        overhauls=Overhauls("trucks", 14, 0.9, 650_000),
        subsystems=(
            Subsystem("doors", 0.30, 0.7),
            Subsystem("propulsion", 0.20, 1.7),
            Subsystem("brakes", 0.17, 0.9),
            Subsystem("air conditioning", 0.13, 0.7),
            Subsystem("trucks", 0.11, 1.5),
            Subsystem("signals", 0.09, 0.6),
        ),
        products=(Product("electricity", 7.5, 0.12, 0.002, 0),),
    ),
    SimulatedFleet(
        name="Commuter locomotive",
        mode="locomotive",
        first_number=801,
        batches={1986: 3, 1990: 3, 1995: 4, 2000: 3, 2005: 3, 2010: 3, 2014: 3},
        garages={"Junction shop": 1.0},
        miles_per_hour=31,
        headway_minutes=30,
        failures_when_new=10,
        more_failures_per_year=0.8,
        failure_cost_when_new=6000,
        failure_cost_growth=0.11,
        repair_hours=14,
        waiting_hours=34,
        inspections_per_year=4,
        inspection_cost=9000,
        overhauls=Overhauls("engine", 8, 0.7, 520_000),
        subsystems=(
            Subsystem("engine", 0.30, 1.4),
            Subsystem("electrical", 0.24, 0.6),
            Subsystem("traction motors", 0.17, 1.5),
            Subsystem("air brakes", 0.16, 0.6),
            Subsystem("cooling", 0.13, 0.7),
        ),
        products=(Product("fuel", 2.1, 3.1, -0.006, 0.0003), Product("oil", 0.02, 14, 0.03, 0)),
        horsepower=3600,
    ),
)
