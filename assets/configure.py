"""The first task: fix the settings for this run, and put those that SQL needs into tables."""

from pathlib import Path

from fleetlife.assets.task import Task
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.tables.configured import FLEET_SETTINGS, PROJECT
from fleetlife.storage.store import Session


def configure(session: Session) -> None:
    store = session.store
    text = store.project.settings_text()
    settings = parse_settings(text, str(store.project.settings_file))
    for fetch in settings.fetch:
        text = fetch.without_written_secrets(text)
    store.root.mkdir(parents=True, exist_ok=True)
    store.settings_copy.write_text(text, encoding="utf-8", newline="")
    write_settings_tables(session, settings)


def write_settings_tables(session: Session, settings: Settings) -> None:
    values: dict[str, object] = {
        "is_simulated": settings.simulated,
        "requested_as_of": session.store.requested_as_of,
    }
    for section in (
        settings,
        settings.calibration,
        settings.economics,
        settings.shop,
        settings.plan,
        settings.watch,
    ):
        values |= section.model_dump(include=set(PROJECT.column_names))
    budget = settings.plan.annual_budget
    values["annual_budget"] = budget[0] if isinstance(budget, list) else budget
    session.write(PROJECT, [values])
    session.write(
        FLEET_SETTINGS,
        [
            {"fleet": name, **fleet.model_dump(include=set(FLEET_SETTINGS.column_names))}
            for name, fleet in settings.fleets.items()
        ],
    )


TASK = Task(
    "settings",
    "read",
    "Fixes the settings for the whole run.",
    configure,
    Path(__file__),
    tables=(PROJECT, FLEET_SETTINGS),
    files=("fleetlife.toml",),
)
