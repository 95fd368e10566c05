"""Failures and cost in the next 12 months."""

from fleetlife.schemas.columns import FLEET, MONTH, Column, Table

_MEASURE = Column("measure", "text", "What is forecast.", choices=("failures", "cost"))
_EITHER = "failures or {currency}"

FORECAST = Table(
    "forecast",
    "decide",
    "One row per active fleet and each of the 12 months after the as-of month.",
    (
        FLEET,
        MONTH,
        Column("failures", "number", "Failures expected; NULL if not forecast.", "failures"),
        Column("failures_low", "number", "Lower end of its 90% interval.", "failures"),
        Column("failures_high", "number", "Upper end of its 90% interval.", "failures"),
        Column("cost", "money", "Cost of all orders expected, in the prices of the as-of month."),
        Column("cost_low", "money", "Lower end of its 90% interval."),
        Column("cost_high", "money", "Upper end of its 90% interval."),
    ),
    key=("fleet", "month"),
)
FORECAST_TOTALS = Table(
    "forecast_totals",
    "decide",
    "One row per active fleet and measure: the 12 months of the forecast together.",
    (
        FLEET,
        _MEASURE,
        Column("total", "number", "Expected over the 12 months.", _EITHER),
        Column("total_low", "number", "Lower end of its 90% interval.", _EITHER),
        Column("total_high", "number", "Upper end of its 90% interval.", _EITHER),
        Column("last_year", "number", "12 times the mean of the last 12 months known.", _EITHER),
        Column("months_fitted", "count", "Whole, known months that the forecast rests on."),
    ),
    key=("fleet", "measure"),
)
FORECAST_BACKTEST = Table(
    "forecast_backtest",
    "decide",
    "One row per active fleet and measure: how forecasts made from its earlier months turned out.",
    (
        FLEET,
        _MEASURE,
        Column("origins", "count", "Past dates from which a forecast was made."),
        Column("months_compared", "count", "Months forecast from them that are now known."),
        Column("forecast_error", "number", "Mean absolute error per month.", _EITHER),
        Column("baseline_error", "number", "The same for the last 12 months' mean.", _EITHER),
        Column("coverage", "share", "Share of those months that fell inside the 90% interval."),
    ),
    key=("fleet", "measure"),
)
