"""What people write for each kind of incident, order and product, and for yes and no."""

from functools import cache

from fleetlife.readers.mapping.headers import fold

DEFAULT_KINDS = {"incidents": "breakdown", "work_orders": "corrective"}
CANCELLED = ("cancel*", "can", "canc", "cncl", "void", "voided", "deleted", "storniert")

SPELLINGS = {
    "incidents": {
        "roadcall": "road calls, RC, service call",
        "pull_in": "pull ins, pulled in, PI, change off, tow, tow in, towed",
        "breakdown": "breakdowns, mechanical, mech, mechanical failure, mechanical problem, "
        "failure, defect",
        "not_mechanical": "non mechanical, non mech, accident, collision, running late",
    },
    "work_orders": {
        "corrective": "CM, EM, repair, repairs, corrective maintenance, unscheduled, unplanned, "
        "non scheduled, emergency, breakdown, defect, warranty, rework",
        "roadcall": "road calls, RC, pull in",
        "preventive": "PM, PMI, preventative, preventive maintenance, preventative maintenance, "
        "scheduled, planned, inspection",
        "overhaul": "rebuild, midlife, midlife overhaul",
        "accident": "collision, accident repair, damage, vandalism",
        "capital": "capex, capital project",
        "other": "recall",
    },
    "consumption": {
        "fuel": "diesel, diesel fuel, ULSD, biodiesel, gasoline, gas, petrol, unleaded, CNG, LNG, "
        "LPG, propane, hydrogen",
        "oil": "engine oil, motor oil, lube oil, lube",
        "electricity": "electric, kWh, power",
    },
}
FLAGS = {
    **dict.fromkeys(["y", "yes", "true", "t", "1", "1.0", "x", "ja", "oui", "si", "wahr"], True),
    **dict.fromkeys(["n", "no", "false", "f", "0", "0.0", "nein", "non", "falsch"], False),
}


@cache
def choices(kind: str) -> dict[str, str]:
    """The canonical value of each folded spelling."""
    return {
        fold(spelling): value
        for value, spellings in SPELLINGS[kind].items()
        for spelling in [value, *spellings.split(",")]
    }
