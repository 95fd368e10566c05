"""How failures and cost grow with use, and how long major components last."""

from math import inf

from fleetlife.schemas.columns import FLEET, REASON, STATUS, SUBSYSTEM, Column, Table
from fleetlife.schemas.tables.breakdowns import COUNTED

_RATE = "per 1,000 {distance}"
_BAND = (
    Column("life_distance", "distance", "Mean distance since new in the band."),
    COUNTED,
    Column("distance", "distance", "Distance that vehicles were seen to run in the band."),
    Column("failures", "count", "Failures over that distance."),
)
_SERIES = (
    SUBSYSTEM,
    Column(
        "ended_by",
        "text",
        "What ends a life. Where it is a failure, an overhaul only cuts the observation short.",
        choices=("overhaul", "failure"),
    ),
    Column("life", "text", "From new, or from a renewal.", choices=("first", "later")),
)
_SERIES_KEY = ("fleet", "subsystem", "ended_by", "life")

MILEAGE_BANDS = Table(
    "mileage_bands",
    "aggregate",
    "One row per fleet and band of 10,000 in distance since new, over all history.",
    (FLEET, *_BAND, Column("step", "distance", "Mean distance of a vehicle's month in the band.")),
    key=("fleet", "life_distance"),
    published=False,
)
COMPONENT_RUNS = Table(
    "component_runs",
    "aggregate",
    "One row per fleet, major component and observed stretch of a life, to three digits.",
    (
        FLEET,
        *_SERIES,
        Column("entered", "distance", "The component's distance when observation began."),
        Column("exited", "distance", "Its distance when observation ended."),
        Column("has_ended", "flag", "Whether its life ended there."),
        Column("units", "count", "Components with this stretch."),
    ),
    key=(*_SERIES_KEY, "entered", "exited", "has_ended"),
    published=False,
)

FAILURE_GROWTH = Table(
    "failure_growth",
    "decide",
    "One row per fleet and curve of Y, failures per vehicle, against X, distance in thousands.",
    (
        FLEET,
        Column(
            "curve",
            "text",
            "Y = aX³ + bX² + cX, or Y = aX^b.",
            choices=("cubic", "power_law"),
        ),
        COUNTED,
        Column("a", "number", "The curve's a."),
        Column("b", "number", "The curve's b. In the power law, above 1 means a rising rate."),
        Column("c", "number", "The cubic's c."),
        Column("b_low", "number", "Lower end of the 90% interval of the power law's b."),
        Column("b_high", "number", "Upper end of that interval."),
        Column("observed_from", "distance", "The least distance since new behind the fit."),
        Column("observed_to", "distance", "The greatest. The curve says little outside the two."),
        Column("is_best", "flag", "Whether it fits better, allowing for its number of constants."),
        STATUS,
        REASON,
    ),
    key=("fleet", "curve"),
)
FAILURES_BY_MILEAGE = Table(
    "failures_by_mileage",
    "decide",
    "One row per fleet and band of distance since new: the failure rate, observed and fitted.",
    (
        FLEET,
        *_BAND,
        Column("observed_rate", "number", "Failures over distance.", _RATE),
        Column("cubic_rate", "number", "The cubic's rate, never below 0.", _RATE),
        Column("power_law_rate", "number", "The power law's rate.", _RATE),
    ),
    key=("fleet", "life_distance"),
)
TERBORGH_CURVE = Table(
    "terborgh_curve",
    "decide",
    "One row per fleet: y = k − a·b^x, a vehicle's real upkeep at standard use in year of age x.",
    (
        FLEET,
        Column("k", "money", "The yearly cost that upkeep levels off at."),
        Column("a", "money", "How far below k it starts."),
        Column("b", "share", "The share of the gap to k that is left after each year."),
        Column("rmse", "money", "Root mean square error over the years of age, weighted by use."),
        Column("oldest_age_year", "count", "The last year of age observed."),
        STATUS,
        REASON,
    ),
    key=("fleet",),
)
COMPONENT_LIVES = Table(
    "component_lives",
    "decide",
    "One row per fleet, major component, kind of life and law: how far the component runs.",
    (
        FLEET,
        *_SERIES,
        Column("law", "text", "The law fitted.", choices=("exponential", "normal", "weibull")),
        Column("lives_ended", "count", "Lives seen to end."),
        Column("lives_censored", "count", "Lives still running when observation ended."),
        Column("late_entries", "count", "Lives already under way when observation began."),
        Column("lives_left_out", "count", "Lives first seen so late that they may not be first."),
        Column("mean_life", "distance", "Mean life under this law."),
        Column("b10_life", "distance", "Distance by which one in ten has ended."),
        Column("location", "distance", "The normal law's μ, before its cut at 0.", minimum=-inf),
        Column("scale", "distance", "The exponential's mean, the normal's σ, the Weibull's scale."),
        Column("shape", "number", "The Weibull's shape; above 1 means a rising hazard."),
        Column("shape_low", "number", "Lower end of its 90% interval."),
        Column("shape_high", "number", "Upper end of its 90% interval."),
        Column("aic", "number", "Akaike's criterion; lower is better."),
        Column("is_best", "flag", "Whether it has the lowest aic of the three."),
        Column("wears_out", "flag", "Whether the Weibull's shape_low is above 1."),
        Column("overhaul_at", "distance", "The cheapest distance to overhaul at; best law only."),
        Column("overhaul_saving", "share", "What that saves of the cost of running to failure."),
        STATUS,
        REASON,
    ),
    key=(*_SERIES_KEY, "law"),
)
