"""Whether a fleet fails more or less than it did, from reliability_monthly."""

import math
from dataclasses import dataclass

from fleetlife.report.published import FleetRows, Row

_FEWEST_MONTHS = 3


@dataclass(frozen=True)
class Measure:
    """The columns of a failure rate: `mean` is `exposure` over `failures`."""

    mean: str
    exposure: str
    failures: str


MDBF = Measure("mdbf", "distance", "mdbf_failures")
MTBF = Measure("mtbf_hours", "operating_hours", "mtbf_failures")
PER_DAY = Measure("failures_per_day", "days_observed", "failures")


@dataclass(frozen=True)
class Trend:
    """The window's measure over that of the same months some years before, with a 90% interval."""

    years_before: int
    ratio: float
    low: float
    high: float

    @property
    def is_clear(self) -> bool:
        return not self.low <= 1 <= self.high

    @property
    def in_words(self) -> str:
        if not self.is_clear:
            return "no clear change"
        return f"{'up' if self.ratio > 1 else 'down'} {abs(self.ratio - 1):.0%}"


def best_measure(fleet: FleetRows, window: Row) -> Measure | None:
    """Distance between failures if the logs allow, else hours, else failures per day."""
    return next(
        (
            measure
            for measure in (MDBF, MTBF, PER_DAY)
            if getattr(window, measure.failures) is not None
            and getattr(window, measure.exposure)
            and fleet.published.logs_any(measure.failures)
        ),
        None,
    )


def known_months(fleet: FleetRows, measure: Measure) -> list[Row]:
    months = fleet.rows("reliability_monthly", measure.failures, is_partial=False)
    return [month for month in months if getattr(month, measure.exposure)]


def totals(months: list[Row], measure: Measure) -> tuple[float, float]:
    """The exposure and the failures."""
    return (
        sum(getattr(month, measure.exposure) for month in months),
        sum(getattr(month, measure.failures) for month in months),
    )


def trend(fleet: FleetRows, window: Row, measure: Measure) -> Trend | None:
    """Against the latest earlier year that the logs cover. Like months keep seasons out of it."""
    months = {(row.month.year, row.month.month): row for row in known_months(fleet, measure)}
    now = [
        key for key, row in months.items() if window.window_start <= row.month <= window.window_end
    ]
    if not now:
        return None
    span = now[-1][0] * 12 + now[-1][1] - now[0][0] * 12 - now[0][1]
    for years in range(span // 12 + 1, now[-1][0] - min(months)[0] + 1):
        paired = [(year, month) for year, month in now if (year - years, month) in months]
        if len(paired) >= max(_FEWEST_MONTHS, len(now) / 2):
            before = [months[year - years, month] for year, month in paired]
            return _compare([months[key] for key in paired], before, measure, years)
    return None


def _compare(now: list[Row], before: list[Row], measure: Measure, years: int) -> Trend | None:
    """Quasi-Poisson: months scatter more than Poisson allows, so their scatter sets the width."""
    from scipy.special import stdtrit

    rates, variance, pearson = [], 0.0, 0.0
    for months in (now, before):
        exposure, failures = totals(months, measure)
        if not failures:
            return None
        rates.append(failures / exposure)
        variance += 1 / failures
        for month in months:
            expected = rates[-1] * getattr(month, measure.exposure)
            pearson += (getattr(month, measure.failures) - expected) ** 2 / expected
    freedom = len(now) + len(before) - 2
    margin = math.exp(stdtrit(freedom, 0.95) * math.sqrt(variance * max(pearson / freedom, 1)))
    ratio = rates[0] / rates[1] if measure is PER_DAY else rates[1] / rates[0]
    return Trend(years, ratio, ratio / margin, ratio * margin)
