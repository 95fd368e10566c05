"""The settings as each run stores them, for an audit."""

import json
from typing import Any

from fleetlife.schemas.settings.project import Settings

# An address can hold a secret anywhere, so each of these is left out whole.
_SECRET_KEYS = {"fetch": ("url", "options"), "watch": ("webhook_url", "notify")}


def settings_less_secrets(settings: Settings) -> str:
    """JSON of the settings that were given, with "***" for each address."""
    given = settings.model_dump(mode="json", exclude_unset=True)
    for layer in (given, *given.get("alternative", ())):
        for name, keys in _SECRET_KEYS.items():
            found: Any = layer.get(name, [])
            for section in found if isinstance(found, list) else [found]:
                section.update(dict.fromkeys(section.keys() & keys, "***"))
    return json.dumps(given, ensure_ascii=False, sort_keys=True)
