"""Tables that several analyses add rows to."""

from fleetlife.schemas.columns import FLEET, REASON, STATUS, Column, Table

_ANALYSIS = Column("analysis", "text", "Name of the analysis.")

CALIBRATION = Table(
    "calibration",
    "calibrate",
    "One row per fleet and constant that the models use.",
    (
        FLEET,
        Column("constant", "text", "Name of the constant."),
        Column("value", "number", "Its value; NULL where its input is missing."),
        Column("low", "number", "Lower end of its 90% interval."),
        Column("high", "number", "Upper end of its 90% interval."),
        Column("unit", "text", "Its unit."),
        Column(
            "basis", "text", "Where it comes from.", choices=("fitted", "configured", "default")
        ),
    ),
    key=("fleet", "constant"),
    has_parts=True,
)
ECONOMIC_LIFE = Table(
    "economic_life",
    "decide",
    "One row per fleet and method: the age at which to replace.",
    (
        FLEET,
        Column(
            "method",
            "text",
            "The method.",
            choices=("annuity", "baldwin", "brown", "five_year_grid", "sor", "deterioration"),
        ),
        Column("life_years", "years", "The economic life; whole for annuity and five_year_grid."),
        Column("life_low", "years", "Lower end of its 90% interval."),
        Column("life_high", "years", "Upper end of its 90% interval."),
        Column("life_distance", "distance", "The life at the fleet's standard annual distance."),
        Column("life_hours", "hours", "The same at its standard annual operating hours."),
        Column("annual_cost", "money", "Cost per vehicle and year at that life, by this method."),
        Column("is_recommended", "flag", "True for the method to act on: annuity."),
        STATUS,
        REASON,
    ),
    key=("fleet", "method"),
    has_parts=True,
)
ANALYSES = Table(
    "analyses",
    "decide",
    "One row per fleet and analysis: whether it could be answered, and if not, what it lacks.",
    (FLEET, _ANALYSIS, STATUS, REASON),
    key=("fleet", "analysis"),
    has_parts=True,
)
ASSUMPTIONS = Table(
    "assumptions",
    "decide",
    "One row per fleet, analysis and setting that was left at its default and relied on.",
    (
        FLEET,
        _ANALYSIS,
        Column("setting", "text", "The key in fleetlife.toml that would override it."),
        Column("value", "number", "The value used."),
        Column("description", "text", "What the setting means."),
    ),
    key=("fleet", "analysis", "setting"),
    has_parts=True,
)
