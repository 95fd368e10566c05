"""Settings name their secrets as ${VARIABLE}. These functions put them in, and take them out."""

import os
import re
from collections.abc import Iterable
from urllib.parse import quote, quote_plus, unquote

from fleetlife.schemas.errors import SettingsError

VARIABLE = re.compile(r"\$\{(\w+)\}")
_LOGIN = re.compile(r"^[\w+]+://[^/]*@")
_USER = re.compile(r"^[\w+]+://([^/:@]+)[^/]*@")
_PASSWORD = re.compile(
    r"^[\w+]+://[^/:]*:([^/]+)@|[?&;][\w-]*(?:pass|pwd|token|sig|key|secret)\w*=([^&;]+)",
    re.IGNORECASE,
)
# The login and the query of any address, such as one that a server has redirected to.
_IN_ADDRESS = re.compile(r"""(?<=://)[^\s/'"]+(?=@)|(?<=\S\?)[^\s'"=?]+=[^\s'"]*""")
# To hide a shorter value would garble every message, and protect nothing.
_SHORTEST_HIDDEN = 3
# A shorter value of a query, as in format=csv, is hidden only beside its name.
_SHORTEST_ALONE = 8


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
    """The message, less these secrets, these settings' variables, and every login and query."""
    labels = dict.fromkeys(secrets, "***")
    for template in templates:
        named = {os.environ.get(name, ""): f"${{{name}}}" for name in VARIABLE.findall(template)}
        for text in (template, *named):  # A variable may hold a whole URL.
            labels |= dict.fromkeys(_private_parts(text), "***")
        labels |= named
    spellings = {
        spelling: label
        for secret, label in labels.items()
        if len(secret) >= _SHORTEST_HIDDEN
        for plain in (secret, unquote(secret))
        for spelling in (secret, plain, quote(plain, safe=""), quote_plus(plain), repr(plain)[1:-1])
    }
    if spellings:
        patterns = "|".join(map(_as_pattern, sorted(spellings, key=len, reverse=True)))
        message = re.sub(patterns, lambda hit: spellings[hit[0]], message)
    return _IN_ADDRESS.sub("***", message)


def _private_parts(url: str) -> list[str]:
    values = re.findall(rf"[?&;](?:[^=&;]*=)?([^&;#]{{{_SHORTEST_ALONE},}})", url)
    found = [*written_passwords(url), *_USER.findall(url), *(values if "://" in url else [])]
    return [part for part in found if not VARIABLE.search(part)]


def _as_pattern(secret: str) -> str:
    """A short one is hidden only as a word, or a user named `read` would spoil `reading`."""
    pattern = re.escape(secret)
    return pattern if len(secret) >= _SHORTEST_ALONE else rf"(?<![^\W_]){pattern}(?![^\W_])"
