"""The settings as they are stored: for an audit, and for the steps of a run."""

import json
from collections.abc import Iterator
from typing import Any

from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.settings.secrets import VARIABLE

# An address can hold a secret anywhere, so each of these is left out whole.
SECRET_KEYS = {"fetch": ("url", "options"), "watch": ("webhook_url", "notify")}


def settings_less_secrets(settings: Settings) -> str:
    """JSON of the settings that were given, with "***" for each address."""
    given = settings.model_dump(mode="json", exclude_unset=True)
    for section, key in _secret_places(given):
        section[key] = "***"
    return json.dumps(given, ensure_ascii=False, sort_keys=True)


def remove_secrets(given: dict[str, Any]) -> dict[str, Any]:
    """Valid settings stay valid. An address for news stays if it is just a variable's name."""
    for section, key in _secret_places(given):
        value = section.pop(key)
        if key == "url":
            section[key] = "***"
        elif key == "notify":
            addresses = [value] if isinstance(value, str) else value
            section[key] = list(filter(VARIABLE.fullmatch, addresses))
        elif key == "webhook_url" and VARIABLE.fullmatch(value or ""):
            section[key] = value
    return given


def without_secrets(settings: Settings) -> Settings:
    return Settings.model_validate(remove_secrets(settings.model_dump(exclude_unset=True)))


def _secret_places(given: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    for layer in (given, *given.get("alternative", ())):
        for name, keys in SECRET_KEYS.items():
            found: Any = layer.get(name, [])
            for section in found if isinstance(found, list) else [found]:
                yield from [(section, key) for key in keys if key in section]
