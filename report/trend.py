"""Whether a fleet fails more or less than it did, from reliability_monthly."""

import math
from dataclasses import dataclass
from datetime import date

from fleetlife.report.published import FleetRows, Row
from fleetlife.report.wording import listed, month

_FEWEST_MONTHS = 3
# A surge is at least this many times the usual rate, and beyond this quantile of the usual scatter.
_SURGE_RATIO = 2
_SURGE_QUANTILE = 0.99999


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
class Surge:
    """A few months with far more failures than the `usual` number for their exposure."""

    months: tuple[date, ...]
    failures: float
    usual: float

    @property
    def when(self) -> str:
        return listed([month(first_day) for first_day in self.months])


@dataclass(frozen=True)
class Trend:
    """The window's measure over that of the same months some years before, with a 90% interval.

    A surge widens the interval as fast as it moves the ratio, so it is looked for apart.
    is_from_surge: whether the surge is among the months compared, and in the worse year.
    """

    years_before: int
    ratio: float
    low: float
    high: float
    surge: Surge | None
    is_from_surge: bool

    @property
    def is_clear(self) -> bool:
        return not self.low <= 1 <= self.high

    @property
    def has_moved(self) -> bool:
        return self.is_clear or self.is_from_surge

    @property
    def in_words(self) -> str:
        if self.has_moved:
            return f"{'up' if self.ratio > 1 else 'down'} {abs(self.ratio - 1):.0%}"
        return f"failures surged in {self.surge.when}" if self.surge else "no clear change"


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
    return [row for row in months if getattr(row, measure.exposure)]


def totals(months: list[Row], measure: Measure) -> tuple[float, float]:
    """The exposure and the failures."""
    return (
        sum(getattr(row, measure.exposure) for row in months),
        sum(getattr(row, measure.failures) for row in months),
    )


def trend(fleet: FleetRows, window: Row, measure: Measure) -> Trend | None:
    """Against the latest earlier year that the logs cover. Like months keep seasons out of it."""
    months = {_number(row): row for row in known_months(fleet, measure)}
    recent = [
        row for row in months.values() if window.window_start <= row.month <= window.window_end
    ]
    if not recent:
        return None
    first, last = _number(recent[0]), _number(recent[-1])
    for years in range((last - first) // 12 + 1, (last - min(months)) // 12 + 1):
        now = [row for row in recent if _number(row) - 12 * years in months]
        if len(now) >= max(_FEWEST_MONTHS, len(recent) / 2):
            before = [months[_number(row) - 12 * years] for row in now]
            return _compare(recent, now, before, measure, years)
    return None


def _compare(
    recent: list[Row], now: list[Row], before: list[Row], measure: Measure, years: int
) -> Trend | None:
    """Quasi-Poisson: months scatter more than Poisson allows, so their scatter sets the width.

    `now` is those of the window's months, `recent`, that have a like month in `before`.
    """
    from scipy.special import stdtrit

    counts = [totals(months, measure)[1] for months in (now, before)]
    if not all(counts):
        return None
    dispersion, freedom = _scatter(now, before, measure)
    variance = dispersion * sum(1 / count for count in counts)
    margin = math.exp(stdtrit(freedom, 0.95) * math.sqrt(variance))
    rise = _rate(now, measure) / _rate(before, measure)
    ratio = rise if measure is PER_DAY else 1 / rise
    surge = _surge(recent, before, measure)
    if surge is None and rise < 1:
        surge = _surge(before, now, measure)
    worse = {row.month for row in (now if rise > 1 else before)}
    is_from_surge = surge is not None and worse.issuperset(surge.months)
    return Trend(years, ratio, ratio / margin, ratio * margin, surge, is_from_surge)


def _surge(year: list[Row], other_year: list[Row], measure: Measure) -> Surge | None:
    """The worst months, up to a quarter of them, that the scatter of the rest cannot explain."""
    from scipy.special import stdtrit

    ranked = sorted(year, key=lambda row: _rate([row], measure), reverse=True)
    for size in range(max(len(year) // 4, 1), 0, -1):
        worst, rest = ranked[:size], ranked[size:]
        usual = _rate(rest, measure)
        dispersion, freedom = _scatter(rest, other_year, measure)
        limit = stdtrit(freedom, _SURGE_QUANTILE) * math.sqrt(dispersion)
        if all(_stands_out(row, usual, limit, other_year, measure) for row in worst):
            exposure, failures = totals(worst, measure)
            return Surge(tuple(sorted(row.month for row in worst)), failures, usual * exposure)
    return None


def _stands_out(
    row: Row, usual: float, limit: float, other_year: list[Row], measure: Measure
) -> bool:
    exposure, failures = totals([row], measure)
    # A peak that the other year has too is a season.
    like = [_rate([other], measure) for other in other_year if other.month.month == row.month.month]
    # Twice the root of a Poisson count has a variance of 1, and little of the count's skew.
    excess = 2 * (math.sqrt(failures) - math.sqrt(usual * exposure))
    return excess > limit and failures / exposure >= _SURGE_RATIO * max([usual, *like])


def _scatter(one: list[Row], other: list[Row], measure: Measure) -> tuple[float, int]:
    """Pearson's dispersion about each group's own rate, 1 at least, and its degrees of freedom."""
    pearson = 0.0
    for months in (one, other):
        if rate := _rate(months, measure):
            for row in months:
                expected = rate * getattr(row, measure.exposure)
                pearson += (getattr(row, measure.failures) - expected) ** 2 / expected
    freedom = len(one) + len(other) - 2
    return max(pearson / freedom, 1), freedom


def _rate(months: list[Row], measure: Measure) -> float:
    exposure, failures = totals(months, measure)
    return failures / exposure


def _number(row: Row) -> int:
    return int(row.month.year * 12 + row.month.month)
