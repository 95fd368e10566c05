"""The first step: fix the settings for this run, and put those that SQL needs into tables."""

from datetime import date
from functools import partial

from fleetlife.assets.step import Step
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.tables.configured import FLEET_SETTINGS, PROJECT
from fleetlife.storage.store import Session


def configure(as_of: date | None, session: Session) -> None:
    store = session.store
    text = store.project.settings_text()
    settings = parse_settings(text, str(store.project.settings_file))
    store.root.mkdir(exist_ok=True)
    store.settings_copy.write_text(text, encoding="utf-8", newline="")

    values = {"is_simulated": settings.simulated, "requested_as_of": as_of}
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


def configure_step(as_of: date | None = None) -> Step:
    return Step(
        "settings",
        "read",
        "The settings in force for this run.",
        partial(configure, as_of),
        tables=(PROJECT, FLEET_SETTINGS),
        files=("fleetlife.toml",),
    )
