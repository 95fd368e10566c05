"""What maintenance spending returns, and how fleets, garages and peers compare."""

from fleetlife.schemas.columns import FLEET, VEHICLE_KEY, Column, Table

_ELASTICITY = "% per %"
_RETURN = "{currency} per {currency}"
_PER_DISTANCE = "{currency} per {distance}"

PRODUCTION_FUNCTION = Table(
    "production_function",
    "decide",
    "One row per fleet and kind of cost: how revenue moves with it (Cobb-Douglas).",
    (
        FLEET,
        Column("input", "text", "The column of financials."),
        Column("elasticity", "number", "Rise in revenue for a rise in it, as booked.", _ELASTICITY),
        Column("standard_error", "number", "The elasticity's standard error.", _ELASTICITY),
        Column("is_significant", "flag", "Whether its 90% interval leaves out 0."),
        Column("marginal_return", "number", "Revenue from one more unit of money.", _RETURN),
        Column("marginal_return_low", "number", "Lower end of its 90% interval.", _RETURN),
        Column("marginal_return_high", "number", "Upper end of its 90% interval.", _RETURN),
        Column("multiple_r", "share", "The whole fit's multiple correlation."),
        Column("real_elasticity", "number", "In real prices; NULL with no index.", _ELASTICITY),
        Column("real_standard_error", "number", "Its standard error.", _ELASTICITY),
        Column("real_marginal_return", "number", "The marginal return in real prices.", _RETURN),
        Column("real_multiple_r", "share", "The multiple correlation in real prices."),
        Column("periods", "count", "Accounting periods fitted."),
    ),
    key=("fleet", "input"),
)
GARAGE_VEHICLES = Table(
    "garage_vehicles",
    "aggregate",
    "Both sides of the window's rates, month for month. One row per vehicle and garage that it "
    "ran from.",
    (
        FLEET,
        VEHICLE_KEY,
        Column("garage", "text", "The garage."),
        Column("is_latest", "flag", "Whether it is the last that the vehicle ran from."),
        Column("failure_distance", "distance", "Distance in months whose failures are known."),
        Column("service_failures", "number", "Service failures on the days with a distance."),
        Column("cost_distance", "distance", "Distance in months whose costs are known."),
        Column("real_cost", "money", "Real cost of all orders in those months."),
        Column("real_upkeep", "money", "The part of that which is upkeep."),
    ),
    key=("fleet", "vehicle_key", "garage"),
    published=False,
)
MAJOR_RATES = Table(
    "major_rates",
    "aggregate",
    "One row per fleet whose failures have a severity.",
    (FLEET, Column("major_mdbf", "distance", "Distance per major failure, over the window.")),
    key=("fleet",),
    published=False,
)
FLEET_COMPARISON = Table(
    "fleet_comparison",
    "decide",
    "One row per fleet, and per garage of a fleet that has several, over the window.",
    (
        FLEET,
        Column("garage", "text", "Where the vehicles ran from; NULL for the whole fleet."),
        Column("vehicles", "number", "Vehicles in service.", "vehicles"),
        Column("mean_age_years", "years", "Their mean age, which may explain a difference."),
        Column("distance", "distance", "Distance run."),
        Column("mdbf", "distance", "Mean distance between service failures."),
        Column("mdbf_low", "distance", "Lower end of its 90% interval."),
        Column("mdbf_high", "distance", "Upper end of its 90% interval."),
        Column("cost_per_distance", "number", "Real cost of all orders.", _PER_DISTANCE),
        Column("cost_per_distance_low", "number", "Lower end of its 90% interval.", _PER_DISTANCE),
        Column("cost_per_distance_high", "number", "Upper end of its 90% interval.", _PER_DISTANCE),
        Column(
            "mdbf_ratio",
            "number",
            "Its MDBF over that of the other fleets of its mode, or of its fleet's other garages.",
            "ratio",
        ),
        Column("cost_ratio", "number", "Its cost per distance over theirs.", "ratio"),
        Column(
            "upkeep_per_distance",
            "number",
            "Real cost of corrective, roadcall, preventive and overhaul orders.",
            _PER_DISTANCE,
        ),
        Column("upkeep_per_distance_low", "number", "Lower end of its interval.", _PER_DISTANCE),
        Column("upkeep_per_distance_high", "number", "Upper end of its interval.", _PER_DISTANCE),
        Column("upkeep_ratio", "number", "Its upkeep per distance over theirs.", "ratio"),
        Column("upkeep_per_hour", "money", "Real upkeep per operating hour, for a whole fleet."),
    ),
    key=("fleet", "garage"),
)
PEER_COMPARISON = Table(
    "peer_comparison",
    "decide",
    "One row per fleet and kind of failure: its MDBF among National Transit Database reporters.",
    (
        FLEET,
        Column(
            "measure",
            "text",
            "The failures that are counted, on both sides: major mechanical ones, or all.",
            choices=("major_failures", "all_failures"),
        ),
        Column("peer_mode", "text", "The database's code for the mode, such as MB."),
        Column("peers", "count", "Reports of that mode with miles and such failures."),
        Column("mdbf", "distance", "The fleet's own distance per such failure, in the window."),
        Column("peer_lower_quartile", "distance", "A quarter of the peers run less per failure."),
        Column("peer_median", "distance", "The peers' median."),
        Column("peer_upper_quartile", "distance", "A quarter of the peers run more."),
        Column("share_of_peers_below", "share", "Share of the peers that run less than the fleet."),
    ),
    key=("fleet", "measure"),
)
