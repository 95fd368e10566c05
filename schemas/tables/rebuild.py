"""Whether to rebuild or buy, and when to rebuild."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, Column, Table

_REBUILD = Column("rebuild", "text", "The rebuild's name.")
_COMPARISON = (
    Column("discount_rate", "share", "Real discount rate per year."),
    Column("rebuild_present_cost", "money", "Present cost of rebuilding now and buying later."),
    Column("buy_present_cost", "money", "Present cost of buying now."),
)

REBUILD_OR_BUY = Table(
    "rebuild_or_buy",
    "decide",
    "One row per fleet and rebuild: the whole fleet's cost either way, over a new vehicle's life.",
    (
        FLEET,
        _REBUILD,
        *_COMPARISON,
        Column("break_even_rate", "share", "The lowest rate at which both cost the same, if any."),
        Column("is_rebuild_cheaper", "flag", "Whether rebuilding costs less at discount_rate."),
        Column(
            "performance_ratio",
            "number",
            "Share of a rebuilt vehicle's repair labor that a new one avoids; 0 if they are equal.",
        ),
        Column("horizon_years", "years", "The time compared: a new vehicle's life."),
        Column("vehicles", "count", "Vehicles today."),
        Column("vehicles_rebuilt", "count", "Vehicles to rebuild: today's less the spares saved."),
        Column("vehicles_bought", "count", "Vehicles to buy: today's less the spares saved."),
        Column("rebuild_cost", "money", "Cost of rebuilding one vehicle."),
        Column("new_price", "money", "Price of a new vehicle."),
        STATUS,
        REASON,
    ),
    key=("fleet", "rebuild"),
)
REBUILD_BY_RATE = Table(
    "rebuild_by_rate",
    "decide",
    "One row per fleet, rebuild and discount rate, from 0 to 20% in steps of half a point.",
    (FLEET, _REBUILD, *_COMPARISON),
    key=("fleet", "rebuild", "discount_rate"),
)
REBUILD_TIMING = Table(
    "rebuild_timing",
    "decide",
    "One row per fleet, rebuild and timing: one vehicle's life and average cost, after Daněk.",
    (
        FLEET,
        _REBUILD,
        Column(
            "timing",
            "text",
            "When to rebuild; now is at the fleet's mean age.",
            choices=("never", "now", "longest_life", "least_cost"),
        ),
        Column("age_years", "years", "Age at the rebuild."),
        Column("life_after_years", "years", "Economic life after the rebuild."),
        Column("total_life_years", "years", "The two together; Brown's life with no rebuild."),
        Column("depreciation_rate", "share", "1 / life after, or 1 / life.", "per year"),
        Column("years_kept", "years", "The life after, but no more than added_life_years."),
        Column(
            "annual_cost",
            "money",
            "Price, rebuild and upkeep averaged over the age and years kept, with no interest.",
            "{currency} per year",
        ),
        Column("is_recommended", "flag", "True for the cheaper of never and least_cost."),
        STATUS,
        REASON,
    ),
    key=("fleet", "rebuild", "timing"),
)
PLAN_REBUILDS = Table(
    "plan_rebuilds",
    "decide",
    "Whether the replacement plan takes up each rebuild, and why. One row per fleet and rebuild.",
    (
        FLEET,
        _REBUILD,
        Column("is_in_plan", "flag", "Whether the plan rebuilds vehicles as they fall due."),
        Column("rebuilt_annual_cost", "money", "Equivalent annual cost of a due vehicle, rebuilt."),
        Column("new_annual_cost", "money", "That of its successor."),
        Column("annual_saving_low", "money", "Lower end of the 90% interval of new less rebuilt."),
        Column("annual_saving_high", "money", "Its upper end."),
        STATUS,
        REASON,
    ),
    key=("fleet", "rebuild"),
)
