"""Row-level logs with the totals that WMATA reported for February 1983."""

from datetime import datetime, timedelta

FLEET = "Metro"
SETTINGS = """
[economics]
discount_rate = 0.10

[fleets.Metro]
purchase_price = 1000000
planned_life_years = 30
operating_cost = 10800000
service_hours_per_day = 18
cars_per_train = 4
lines = 3
cars_per_line = 48
"""
_MONTH = 28 / 365


def logs():
    """450 failures on 148 cars. The last 30 are of air comfort, with 6.8% of the labor."""
    cars = [{"vehicle_id": 1000 + car, "fleet": FLEET} for car in range(148)]
    month = {"period_start": "1983-02-01", "period_end": "1983-02-28"}
    return {
        "vehicles": [car | {"in_service_on": "1977-03-01"} for car in cars],
        "usage": [car | month | {"operating_hours": 18 * 28} for car in cars],
        "incidents": [_incident(number) for number in range(80)],
        "work_orders": [_order(number) for number in range(450)],
    }


def _failed(number):
    return datetime(1983, 2, 1, 6) + timedelta(days=number % 27, minutes=number)


def _incident(number):
    """18 delays run past the 5-minute headway, by 2.83 hours in all; all add up to 9.27 hours."""
    long_delay = 5 + 2.83 * 60 / 18
    return {
        "vehicle_id": 1000 + number,
        "occurred_at": _failed(number),
        "subsystem": "Doors" if number < 40 else "Propulsion",
        "delay_minutes": long_delay if number < 18 else (9.27 * 60 - 18 * long_delay) / 62,
        "headway_minutes": 5,
    }


def _order(number):
    """Each waits an hour for inspection. That of a service failure names no subsystem."""
    in_service, is_air = number < 80, number >= 420
    repair, restore = (149 / 80, 844 / 80) if in_service else (546 / 370, 2_973 / 370)
    failed = _failed(number)
    closed = failed + timedelta(hours=restore)
    finished = closed - timedelta(hours=1)
    started = finished - timedelta(hours=repair)
    times = {
        "opened_at": started - timedelta(hours=5) if in_service else failed,
        "work_started_at": started,
        "work_finished_at": finished,
        "closed_at": closed,
    }
    return {
        "work_order_id": f"W{number}",
        "vehicle_id": 1000 + number % 148,
        "subsystem": None if in_service else "Air Comfort" if is_air else "Brakes",
        "labor_cost": round(5_429_000 * _MONTH * (0.068 / 30 if is_air else 0.932 / 420), 2),
        "parts_cost": round(1_948_000 * _MONTH / 450, 2),
    } | {name: f"{time + timedelta(seconds=0.5):%Y-%m-%d %H:%M:%S}" for name, time in times.items()}
