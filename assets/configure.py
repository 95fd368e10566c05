"""The first step: fix the settings for this run, and put those that SQL needs into tables."""

import shutil

from fleetlife.assets.step import Step
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.tables.configured import FLEET_SETTINGS, PROJECT
from fleetlife.storage.store import Session, Store


def configure(session: Session) -> None:
    store = session.store
    text = store.project.settings_text()
    settings = parse_settings(text, str(store.project.settings_file))
    if not store.is_backfill:  # One that was killed has left its tables.
        shutil.rmtree(Store(store.project, is_backfill=True).root, ignore_errors=True)
    store.root.mkdir(exist_ok=True)
    store.settings_copy.write_text(text, encoding="utf-8", newline="")

    values = {"is_simulated": settings.simulated, "requested_as_of": store.requested_as_of}
    for section in (
        settings,
        settings.calibration,
        settings.economics,
        settings.shop,
        settings.plan,
        settings.watch,
    ):
        values |= section.model_dump(include=set(PROJECT.column_names))
    session.write(PROJECT, [values])
    session.write(
        FLEET_SETTINGS,
        [
            {"fleet": name, **fleet.model_dump(include=set(FLEET_SETTINGS.column_names))}
            for name, fleet in settings.fleets.items()
        ],
    )


STEP = Step(
    "settings",
    "read",
    "The settings in force for this run.",
    configure,
    tables=(PROJECT, FLEET_SETTINGS),
    files=("fleetlife.toml",),
)
