"""Deliver one message to one address: JSON to a webhook, or text through Apprise."""

import json
import logging
import re
import threading
import time
import urllib.error
import urllib.request
from base64 import b64encode
from collections.abc import Callable
from typing import Any
from urllib.parse import unquote, urlsplit

_TRY_LATER = (429, 503)
_ATTEMPTS = 3
_PAUSE_SECONDS = 1.0


class NotDelivered(Exception):
    """The address did not take the message."""


def post_json(url: str, payload: dict[str, Any], seconds: float) -> None:
    """A server that is busy is asked again, for as long as the time allows."""
    headers, parts = {"Content-Type": "application/json"}, urlsplit(url)
    if parts.username is not None:  # urllib would take the login for part of the host.
        login = f"{unquote(parts.username)}:{unquote(parts.password or '')}"
        headers["Authorization"] = f"Basic {b64encode(login.encode()).decode()}"
        url = parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
    request = urllib.request.Request(url, json.dumps(payload).encode(), headers)
    opener, deadline = urllib.request.build_opener(_NoRedirects), time.monotonic() + seconds

    def post() -> None:
        for attempt in range(1, _ATTEMPTS + 1):
            try:
                opener.open(request, timeout=seconds).close()
                return
            except urllib.error.HTTPError as error:
                asked = error.headers.get("Retry-After", "")
                pause = float(asked) if asked.isdecimal() else _PAUSE_SECONDS
                has_time = attempt < _ATTEMPTS and time.monotonic() + pause < deadline
                if error.code not in _TRY_LATER or not has_time:
                    what = ", a redirect" if 300 <= error.code < 400 else ""
                    raise NotDelivered(f"it answered {error.code}{what}") from None
            time.sleep(pause)

    _within(seconds, post)


def send_text(url: str, title: str, body: str, is_failure: bool, seconds: float) -> None:
    """To email, Teams, Slack, Google Chat, Discord, or whatever else Apprise knows."""
    import apprise  # Its plugins take a second to load.

    logging.getLogger("apprise").propagate = False  # Its log repeats addresses, tokens and all.
    # With no logo, no reader's mail or chat loads a picture from outside.
    asset = apprise.AppriseAsset(
        app_id="fleetlife",
        app_desc="fleetlife",
        app_url="",
        image_url_mask="",
        image_url_logo="",
        http_redirects=False,
        default_service_retry=_ATTEMPTS - 1,
        default_service_wait=_PAUSE_SECONDS,
    )
    sender = apprise.Apprise(asset=asset)
    if not sender.add(url):
        raise NotDelivered("it is no address that Apprise knows")
    # Left to itself, Apprise cuts a long message short and calls it delivered.
    room = max(min(service.body_maxlen for service in sender) - len(title) - 100, 50)
    for piece in _pieces(body, room):
        result = sender.notify(
            piece,
            title,
            apprise.NotifyType.FAILURE if is_failure else apprise.NotifyType.WARNING,
            body_format=apprise.NotifyFormat.TEXT,
            timeout=seconds,
        )
        if not result:
            reasons = [entry.message for entry in result.logs()]
            raise NotDelivered(reasons[-1].rstrip(".") if reasons else "it was refused")


def _pieces(text: str, room: int) -> list[str]:
    """Each ends with a line, unless that line is too long by itself."""
    return re.findall(rf"(?s)\s*(.{{1,{room}}}(?=\n|\Z)|.{{1,{room}}}(?= )|.{{{room}}})", text)


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """To follow one drops the message, and a login page then answers that all is well."""

    def redirect_request(self, *_: Any) -> None:
        return None


def _within(seconds: float, action: Callable[[], None]) -> None:
    """A socket's time limit restarts with each byte, so the whole action runs in a timed thread."""
    errors: list[Exception] = []

    def act() -> None:
        try:
            action()
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=act, daemon=True)
    thread.start()
    thread.join(seconds)
    # The socket's own limit may come a moment sooner.
    if thread.is_alive() or any(isinstance(error, TimeoutError) for error in errors):
        raise NotDelivered(f"no answer in {seconds:g} seconds")
    if errors:
        raise errors[0]
