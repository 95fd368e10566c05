"""The first task: fix the settings for this run, and put those that SQL needs into tables."""

import logging
import tomllib
from pathlib import Path

import tomlkit

from fleetlife.assets.task import Task
from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.settings.secrets import expand
from fleetlife.schemas.settings.stored import remove_secrets
from fleetlife.schemas.tables.configured import FLEET_SETTINGS, PROJECT
from fleetlife.storage.files import replacing
from fleetlife.storage.store import Session


def configure(session: Session) -> None:
    store = session.store
    text = store.project.settings_text()
    settings = parse_settings(text, str(store.project.settings_file))
    _refuse_unknown_services(settings, store.project.settings_file)
    with replacing(store.settings_copy, store.project.scratch) as draft:
        draft.write_text(tomlkit.dumps(remove_secrets(tomllib.loads(text))), encoding="utf-8")
    write_settings_tables(session, settings)


def _refuse_unknown_services(settings: Settings, file: Path) -> None:
    """Otherwise a mistyped address would show only on the night that it is needed."""
    for number, address in enumerate(settings.watch.notify, start=1):
        import apprise  # Its plugins take a second to load.

        logging.getLogger("apprise").propagate = False  # Its log repeats addresses.
        try:
            url = expand(address)
        except SettingsError:  # A run by hand may lack the service's variables.
            continue
        if not apprise.Apprise().add(url):
            raise SettingsError(
                f"{file}: watch.notify number {number} is no address that Apprise knows.\n"
                'Write it like "mailtos://user:${PASSWORD}@example.org", or give a chat\'s webhook.'
            )


def write_settings_tables(session: Session, settings: Settings) -> None:
    requested = {"requested_as_of": session.store.requested_as_of}
    session.write(PROJECT, [_project_row(settings) | requested])
    session.write(FLEET_SETTINGS, _fleet_rows(settings))


def changed_columns(old: Settings, new: Settings) -> set[str]:
    """The columns of the two tables in which these settings differ."""
    return {column for _, column, _ in _cells(old) ^ _cells(new)}


def _cells(settings: Settings) -> set[tuple[object, str, object]]:
    return {
        (row.get("fleet"), column, value)
        for row in (_project_row(settings), *_fleet_rows(settings))
        for column, value in row.items()
        if value is not None and column != "fleet"
    }


def _project_row(settings: Settings) -> dict[str, object]:
    row: dict[str, object] = {"is_simulated": settings.simulated}
    for section in (
        settings,
        settings.calibration,
        settings.economics,
        settings.shop,
        settings.plan,
        settings.watch,
    ):
        row |= section.model_dump(include=set(PROJECT.column_names))
    budget = settings.plan.annual_budget
    return row | {"annual_budget": budget[0] if isinstance(budget, list) else budget}


def _fleet_rows(settings: Settings) -> list[dict[str, object]]:
    return [
        {"fleet": name, **fleet.model_dump(include=set(FLEET_SETTINGS.column_names))}
        for name, fleet in settings.fleets.items()
    ]


TASK = Task(
    "settings",
    "read",
    "Fixes the settings for the whole run.",
    configure,
    Path(__file__),
    tables=(PROJECT, FLEET_SETTINGS),
    files=("fleetlife.toml",),
)
