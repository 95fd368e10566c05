"""Two changes of known size in the simulated logs: a campaign that worked, and a new fault."""

import numpy as np
import pandas as pd

from fleetlife.demo.service import DAYS, Service

# The campaign of fleetlife.toml halves these failures, which is an MTBF gain of 1.
CAMPAIGN = ("60ft articulated", "doors", "2023-04-01")
# From this day on, a quarter of the fleet's other failures are this subsystem's instead.
NEW_FAULT = ("Commuter locomotive", "cooling", "2024-07-01")


def shifted(log: pd.DataFrame, dated_by: str, service: Service, seed: int) -> pd.DataFrame:
    """A fleet's incidents or work orders, with both changes."""
    # One draw per vehicle and day, so that an incident and its order fare alike.
    draws = np.random.default_rng(seed).random((len(service.roster), len(DAYS) + 1))
    vehicle = pd.Index(service.roster["vehicle_id"]).get_indexer(log["vehicle_id"])
    draw = draws[vehicle, (log[dated_by] - DAYS[0]).dt.days]
    is_failure = log["kind"].isin(["roadcall", "pull_in", "breakdown", "corrective"])

    fleet, subsystem, since = CAMPAIGN
    if service.fleet.name == fleet:
        is_treated = is_failure & (log["subsystem"] == subsystem) & (log[dated_by] >= since)
        return log[~(is_treated & (draw < 0.5))]
    fleet, subsystem, since = NEW_FAULT
    if service.fleet.name == fleet:
        is_new = is_failure & (log[dated_by] >= since) & (draw < 0.25)
        return log.assign(subsystem=log["subsystem"].mask(is_new, subsystem))
    return log
