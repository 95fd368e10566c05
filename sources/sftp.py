"""Connect to an SFTP server only if it shows the key that we expect. fsspec would trust any."""

import base64
import hashlib
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import fsspec
import paramiko

from fleetlife.sources.outcome import FetchError

_CONNECT_SECONDS = 30


def open_sftp(url: str, host_key: str | None, options: dict[str, Any]) -> tuple[Any, str]:
    """The file system, and the path or pattern in it."""
    parts = urlsplit(url.replace("?", "%3F").replace("#", "%23"))
    login = {"username": parts.username, "password": parts.password}
    arguments: dict[str, Any] = {name: unquote(value) for name, value in login.items() if value}
    arguments |= {"port": parts.port or 22, "timeout": _CONNECT_SECONDS} | options
    if "password" in arguments or "key_filename" in arguments:
        # Offering other keys first can use up the attempts that a server allows.
        arguments = {"look_for_keys": False, "allow_agent": False} | arguments
    policy = _ExpectedKey(host_key)
    system = fsspec.filesystem("sftp", host=parts.hostname, host_key_policy=policy, **arguments)
    return system, unquote(parts.path) or "/"


class _ExpectedKey(paramiko.MissingHostKeyPolicy):  # type: ignore[misc]
    """Paramiko asks this before it sends the password."""

    def __init__(self, stated: str | None) -> None:
        self._stated = stated

    def missing_host_key(self, client: Any, hostname: str, key: Any) -> None:
        shown = _fingerprint(key)
        expected = [self._stated.strip()] if self._stated else _known_fingerprints(hostname)
        if shown not in expected:
            fault = "is not the one expected" if expected else "is not known"
            raise FetchError(
                f"The host key of {hostname} {fault}, so nothing was sent to it.\n"
                f'Ask its owner whether this is their key, and if so set: host_key = "{shown}"'
            )


def _known_fingerprints(hostname: str) -> list[str]:
    path = Path.home() / ".ssh" / "known_hosts"
    keys = paramiko.HostKeys(str(path)).lookup(hostname) if path.exists() else None
    return [_fingerprint(key) for key in (keys or {}).values()]


def _fingerprint(key: Any) -> str:
    """As `ssh-keygen -l` prints it."""
    digest = hashlib.sha256(key.asbytes()).digest()
    return f"SHA256:{base64.b64encode(digest).decode().rstrip('=')}"
