"""Settings name their secrets as ${VARIABLE}. These functions put them in, and take them out."""

import os
import re
from collections.abc import Iterable
from urllib.parse import quote, quote_plus, unquote

from fleetlife.schemas.errors import SettingsError

VARIABLE = re.compile(r"\$\{(\w+)\}")
_LOGIN = re.compile(r"^[\w+]+://[^/]*@")
_PASSWORD = re.compile(
    r"^[\w+]+://[^/:]*:([^/]+)@|[?&;](?:pass|password|pwd|token|sig)=([^&;]+)", re.IGNORECASE
)
# To hide a shorter value would garble every message, and protect nothing.
_SHORTEST_HIDDEN = 3


def expand(text: str) -> str:
    """The text with each variable's value. In a URL's user or password, that is percent-encoded."""
    login = _LOGIN.match(text)

    def value_of(variable: re.Match[str]) -> str:
        if not (value := os.environ.get(variable[1])):
            raise SettingsError(
                f"The environment variable {variable[1]} is not set. "
                "Set it wherever fleetlife is started."
            )
        return quote(value, safe="") if login and variable.start() < login.end() else value

    return VARIABLE.sub(value_of, text)


def written_passwords(url: str) -> list[str]:
    """The passwords that stand in the URL itself, and not in a variable."""
    found = [before_host or later for before_host, later in _PASSWORD.findall(url)]
    return [password for password in found if not VARIABLE.search(password)]


def hide(message: str, templates: Iterable[str], secrets: Iterable[str] = ()) -> str:
    """The message, less these secrets and all that these settings hold or name."""
    labels = dict.fromkeys(secrets, "***")
    for template in templates:
        named = {os.environ.get(name, ""): f"${{{name}}}" for name in VARIABLE.findall(template)}
        for text in (template, *named):  # A variable may hold a whole URL.
            labels |= dict.fromkeys(written_passwords(text), "***")
        labels |= named
    spellings = {
        spelling: label
        for secret, label in labels.items()
        if len(secret) >= _SHORTEST_HIDDEN
        for plain in (secret, unquote(secret))
        for spelling in (secret, plain, quote(plain, safe=""), quote_plus(plain), repr(plain)[1:-1])
    }
    if not spellings:
        return message
    longest_first = sorted(spellings, key=len, reverse=True)
    return re.sub("|".join(map(re.escape, longest_first)), lambda hit: spellings[hit[0]], message)
