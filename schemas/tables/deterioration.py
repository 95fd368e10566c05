"""The deterioration criterion: fuel, oil and unscheduled downtime per unit of work."""

from fleetlife.schemas.columns import FLEET, STATUS, VEHICLE_ID, VEHICLE_KEY, Column, Table

_AGE_YEAR = Column("age_year", "count", "Year of age; 1 is the first twelve months in service.")
_PER_WORK = "{currency} per work_unit"
_WORK_UNIT = Column("work_unit", "text", "The unit of work.")

CONSUMPTION_YEARS = Table(
    "consumption_years",
    "aggregate",
    "One row per vehicle, year of age and item, over months in which it and the work are known.",
    (
        FLEET,
        VEHICLE_ID,
        VEHICLE_KEY,
        _AGE_YEAR,
        Column(
            "item", "text", "What was used.", choices=("fuel", "oil", "electricity", "downtime")
        ),
        Column("in_window", "flag", "Whether the months are in the calibration window."),
        Column("work_measure", "text", "The fleet's measure of work."),
        Column("work", "number", "Work done.", "work_measure"),
        Column("age_years", "years", "Mean age, weighted by work."),
        Column("quantity", "number", "How much was used; hours for downtime.", "as logged"),
        Column("priced_quantity", "number", "The part of it that has a cost.", "as logged"),
        Column("real_cost", "money", "That cost, in the prices of the as-of month."),
    ),
    key=("fleet", "vehicle_key", "age_year", "item", "in_window"),
    published=False,
)
DETERIORATION_CURVE = Table(
    "deterioration_curve",
    "decide",
    "One row per fleet and year of age observed: the deterioration criterion K and its parts.",
    (
        FLEET,
        _AGE_YEAR,
        Column("age_years", "years", "Mean age observed in that year."),
        Column("vehicles", "count", "Vehicles observed."),
        _WORK_UNIT,
        Column("fuel", "number", "Fuel used, d.", "logged unit per work_unit"),
        Column("oil", "number", "Oil used, a.", "logged unit per work_unit"),
        Column("electricity", "number", "Electricity used.", "logged unit per work_unit"),
        Column("downtime", "number", "Unscheduled downtime, p.", "hours per work_unit"),
        Column("observed_criterion", "number", "Those with a price, priced and added.", _PER_WORK),
        Column("fitted_criterion", "number", "K from the fitted lines or parabolas.", _PER_WORK),
        Column("fitted_index", "number", "Fitted K over K at the break point.", "ratio"),
    ),
    key=("fleet", "age_year"),
)
DETERIORATION_INDEX = Table(
    "deterioration_index",
    "decide",
    "One row per vehicle in service whose consumption and work are known in the window.",
    (
        FLEET,
        VEHICLE_ID,
        Column("age_years", "years", "Its age on the as-of date."),
        _WORK_UNIT,
        Column("criterion", "number", "Its own K over the window.", _PER_WORK),
        Column("k", "number", "Its K over the fleet's at the break point, if any.", "ratio"),
        Column("is_due", "flag", "Whether it is past the break age with k over 1."),
        STATUS,
        VEHICLE_KEY,
    ),
    key=("fleet", "vehicle_key"),
)
