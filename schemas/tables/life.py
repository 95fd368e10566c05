"""Cost against age, and the economic life that follows from it."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, VEHICLE_ID, VEHICLE_KEY, Column, Table

_PER_UNIT = "{currency} per unit of the fleet's use_unit"
_AGES = range(1, 61)
# Resampled curves lie across columns: a row per age would be 12,000 rows for each fleet.
CURVE_COLUMNS = {
    part: [f"{part}_{age}" for age in _AGES] for part in ("repair", "consumption", "overhaul")
}

COSTS_BY_AGE = Table(
    "costs_by_age",
    "calibrate",
    "One row per fleet and year of age observed: real cost per vehicle-year at standard use.",
    (
        FLEET,
        Column("age_year", "count", "Year of age; 1 is the first twelve months in service."),
        Column("vehicle_years", "years", "Time observed at this age, over all vehicles."),
        Column("vehicles", "count", "Vehicles observed at this age."),
        Column("observed_cost", "money", "The pooled average of those vehicles, as logged."),
        Column("fitted_cost", "money", "What a typical new vehicle will cost at this age."),
        Column("fitted_cost_low", "money", "Lower end of the fit's 90% interval."),
        Column("fitted_cost_high", "money", "Upper end of the fit's 90% interval."),
        Column("overhaul_cost", "money", "The part of fitted_cost that is overhauls."),
        Column("observed_cost_per_unit", "number", "observed_cost over standard use.", _PER_UNIT),
        Column("fitted_cost_per_unit", "number", "fitted_cost over standard use.", _PER_UNIT),
    ),
    key=("fleet", "age_year"),
)
VEHICLE_COSTS = Table(
    "vehicle_costs",
    "calibrate",
    "One row per vehicle observed: its running cost against that of its fleet at the same ages.",
    (
        FLEET,
        VEHICLE_ID,
        VEHICLE_KEY,
        Column("years_observed", "years", "Time for which its cost and use are known."),
        Column("observed_cost", "money", "Its real cost in that time, without overhauls or fuel."),
        Column("expected_cost", "money", "A typical vehicle's, at the same ages and use."),
        Column(
            "cost_factor",
            "number",
            "Observed over expected cost, shrunk toward 1 as far as luck could explain it.",
            "ratio",
        ),
        Column("cost_factor_low", "number", "Lower end of its 90% interval.", "ratio"),
        Column("cost_factor_high", "number", "Upper end of its 90% interval.", "ratio"),
        Column("is_flagged", "flag", "Whether it is costly beyond luck, and worth a look."),
    ),
    key=("fleet", "vehicle_key"),
)
COST_DRAWS = Table(
    "cost_draws",
    "calibrate",
    "One row per fleet and resample of its vehicles: every fit of cost against age.",
    (
        FLEET,
        Column("draw", "count", "0 is the fit to the vehicles as they are."),
        Column("caveat", "text", "Why the fit is weak, if it is. On draw 0."),
        Column("pooled_caveat", "text", "The same for Baldwin's and Brown's fits. On draw 0."),
        Column("note", "text", "What the fit rests on. On draw 0."),
        Column("first_age", "count", "The first year of age fitted. On draw 0."),
        Column("last_age", "count", "The last year of age fitted. On draw 0."),
        Column("has_pooled_trend", "flag", "Whether pooled cost moves beyond luck. On draw 0."),
        Column("knee_age", "years", "Baldwin's A."),
        Column("cost_to_knee", "number", "Baldwin's S.", "{currency} per unit of work"),
        Column("cost_at_knee", "number", "Baldwin's R.", "{currency} per unit of work"),
        Column("half_slope", "number", "Baldwin's T.", "{currency} per unit of work and year"),
        Column("brown_intercept", "money", "Brown's yearly cost when new."),
        Column("brown_slope", "number", "Brown's B.", "{currency} per year per year"),
        *(
            Column(name, "money", f"The {part} cost of that year of age, at standard use.")
            for part, names in CURVE_COLUMNS.items()
            for name in names
        ),
    ),
    key=("fleet", "draw"),
    published=False,
)
LIFE_CURVE = Table(
    "life_curve",
    "decide",
    "One row per fleet and life from 1 to 60 years: what it costs a year to keep vehicles so long.",
    (
        FLEET,
        Column("life_years", "count", "The life N, and the year of age k of the costs.", "years"),
        Column(
            "upkeep_cost",
            "money",
            "M(k), the real cost of that year of age at standard use: running plus overhaul cost.",
        ),
        Column(
            "running_cost",
            "money",
            "The part of M(k) that scales with use. At u times the standard use, "
            "M(k) = u * running_cost + overhaul_cost.",
        ),
        Column("overhaul_cost", "money", "The part of M(k) that does not scale with use."),
        Column(
            "consumption_cost",
            "money",
            "The part of running_cost that is fuel, oil and power; NULL if unlogged. "
            "A vehicle's cost_factor applies to the rest.",
        ),
        Column(
            "annual_cost",
            "money",
            "Equivalent annual cost: crf * (price - resale / (1+i)^N + the sum over k = 1..N of "
            "M(k) / (1+i)^k), where crf = i / (1 - (1+i)^-N), or 1/N at i = 0. The life is the "
            "first N with the least; if that is 60, or life_summary says so, there is no optimum. "
            "NULL without a price.",
        ),
        Column("is_extrapolated", "flag", "Whether the age lies outside the ages fitted."),
    ),
    key=("fleet", "life_years"),
)
LIFE_SUMMARY = Table(
    "life_summary",
    "decide",
    "One row per fleet with a cost curve: the recommended life against the planned one.",
    (
        FLEET,
        Column("life_years", "years", "The recommended life. NULL with no optimum or no price."),
        Column("life_low", "years", "Lower end of its 90% interval."),
        Column("life_high", "years", "Upper end of its 90% interval; NULL if there is none."),
        Column("annual_cost", "money", "Equivalent annual cost per vehicle at that life."),
        Column("near_best_from", "years", "The shortest life within 1% of that cost."),
        Column("near_best_to", "years", "The longest life within 1% of that cost."),
        Column("planned_life_years", "years", "The life planned, else the recommended one."),
        Column("planned_annual_cost", "money", "Equivalent annual cost at the planned life."),
        Column("excess_per_vehicle", "money", "What the planned life costs more, per year."),
        Column(
            "excess_per_vehicle_low",
            "money",
            "Lower end of its 90% interval; negative if the planned life may be the cheaper.",
        ),
        Column("excess_per_vehicle_high", "money", "Upper end of its 90% interval."),
        Column("excess_for_fleet", "money", "excess_per_vehicle, for all vehicles in service."),
        Column("excess_for_fleet_low", "money", "Lower end of its 90% interval."),
        Column("excess_for_fleet_high", "money", "Upper end of its 90% interval."),
        Column("youngest_age_observed", "count", "The first year of age fitted.", "years"),
        Column(
            "oldest_age_observed",
            "count",
            "The last year of age fitted: the last with more than a stray vehicle or two.",
            "years",
        ),
        Column("purchase_price", "money", "The price used."),
        Column("resale_price", "money", "The resale value used."),
        Column("discount_rate", "share", "The real rate used."),
        Column(
            "renewal_saving_share",
            "number",
            "By Baldwin: the share of repair cost saved if today's ages were spread evenly up to "
            "his life. Negative for a fleet younger than that. The purchases are not deducted.",
            "share",
        ),
        Column("renewal_saving", "money", "The same for the fleet, per year."),
        STATUS,
        REASON,
    ),
    key=("fleet",),
)
LIFE_SENSITIVITY = Table(
    "life_sensitivity",
    "decide",
    "One row per fleet, method, input and value: the life if that input alone were different.",
    (
        FLEET,
        Column("method", "text", "The method.", choices=("annuity", "baldwin")),
        Column(
            "varied",
            "text",
            "The input. Baldwin's life does not depend on the discount rate.",
            choices=("discount_rate", "purchase_price", "annual_use"),
        ),
        Column("value", "number", "Its value.", "share, {currency}, or the fleet's use_unit"),
        Column("is_base", "flag", "Whether this is the fleet's own value."),
        Column("life_years", "years", "The life; NULL where there is no optimum."),
        Column("annual_cost", "money", "Cost per vehicle and year at that life."),
        Column("is_extrapolated", "flag", "Whether that life is past the oldest age fitted."),
        STATUS,
        REASON,
    ),
    key=("fleet", "method", "varied", "value"),
)
