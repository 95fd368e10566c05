"""Put the targets, group_by and the campaigns' vehicles into tables, for SQL to read."""

from pathlib import Path

from fleetlife.assets.task import Task
from fleetlife.schemas.measures import MEASURES, STANDARD_DIMENSIONS
from fleetlife.schemas.tables.measures import CAMPAIGN_VEHICLES, GROUP_BY, MEASURE_KINDS, TARGETS
from fleetlife.storage.store import Session


def write_measure_settings(session: Session) -> None:
    settings = session.store.settings
    kinds = [
        {
            "measure": name,
            "unit": kpi.unit_in(settings.currency, settings.distance_unit),
            "higher_is_better": kpi.higher_is_better,
            "is_total": kpi.is_total,
        }
        for name, kpi in MEASURES.items()
    ]
    owners = {("agency", "all"): settings.targets}
    owners |= {("fleet", name): fleet.targets for name, fleet in settings.fleets.items()}
    targets = [
        {"dimension": dimension, "member": member, "measure": measure, "target": target}
        for (dimension, member), own in owners.items()
        for measure, target in own.model_dump(exclude_none=True).items()
    ]
    dimensions = [{"dimension": name} for name in set(settings.group_by) - {*STANDARD_DIMENSIONS}]
    listed = [
        {"fleet": campaign.fleet, "vehicle_id": vehicle_id}
        for campaign in settings.campaign
        for vehicle_id in [*(campaign.vehicles or ()), None]
    ]
    session.write(MEASURE_KINDS, kinds)
    session.write(TARGETS, targets)
    session.write(GROUP_BY, dimensions)
    session.write(CAMPAIGN_VEHICLES, listed)


TASK = Task(
    "measure_settings",
    "aggregate",
    "Lists the measures, their targets and groups, and the campaigns' vehicles.",
    write_measure_settings,
    Path(__file__),
    inputs=("project",),
    tables=(MEASURE_KINDS, TARGETS, GROUP_BY, CAMPAIGN_VEHICLES),
)
