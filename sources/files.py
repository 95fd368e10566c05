"""Copy the new and changed files of a folder, an SFTP server, a bucket or a web site."""

import filecmp
import json
import re
import time
from contextlib import suppress
from glob import escape, has_magic
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

import fsspec

from fleetlife.readers.cache import settle_seconds
from fleetlife.readers.formats.files import is_litter
from fleetlife.readers.formats.limits import FILE_BYTES
from fleetlife.schemas.gate import TOLERATED_SHARE
from fleetlife.schemas.settings.fetch import Fetch
from fleetlife.schemas.settings.secrets import expand
from fleetlife.sources.folder import FetchFolder
from fleetlife.sources.outcome import FetchError, Outcome

# Each stored file's stamp: what the source said of it when it was copied.
_STAMPS = ".stamps.json"
# So that a long fetch which is cut short need not start over.
_SECONDS_BETWEEN_SAVES = 2
# What the various file systems call a file's version.
_VERSIONS = ("mtime", "ETag", "etag", "LastModified", "Last-Modified", "last_modified", "modify")
_NOT_IN_NAMES = re.compile(r'[<>:"\\|?*\x00-\x1f]')
Info = dict[str, Any]


def fetch_files(fetch: Fetch, folder: FetchFolder, options: dict[str, Any], full: bool) -> Outcome:
    system, pattern = _open(fetch, folder.root, options)
    found = _list(system, pattern, fetch)
    stamps = _read_stamps(folder)
    wanted = {
        name: info
        for name, info in found.items()
        if full or not (folder.path / name).exists() or not _is_unchanged(info, stamps.get(name))
    }
    if wanted:  # An upload that is under way will have changed the file by the time it is checked.
        time.sleep(settle_seconds())
    outcome, copied, unfinished = Outcome(is_full=full or not stamps), 0, []
    saved_at = time.monotonic()
    for name, info in wanted.items():
        if (info["size"] or 0) > FILE_BYTES:
            outcome.notes.append(f"{name} was not copied: it has over {FILE_BYTES:,} bytes.")
        elif not _download(system, info, draft := folder.new_draft()):
            unfinished.append(name)
        elif not draft.stat().st_size:
            outcome.notes.append(f"{name} was not copied: it is empty.")
        else:
            copied += _store(folder, draft, name, outcome)
            stamps[name] = _stamp(info)
        if time.monotonic() > saved_at + _SECONDS_BETWEEN_SAVES:
            _write_stamps(folder, stamps)
            saved_at = time.monotonic()
    if wanted:
        _write_stamps(folder, stamps)
    if unfinished:
        raise FetchError(
            f"Still being written, and so not copied: {', '.join(unfinished)}.\n"
            "Fetch again once the upload has finished.",
            may_pass=True,
        )
    if full and (vanished := sorted(stamps.keys() - found.keys())):
        outcome.notes.append(
            f"{len(vanished):,} stored files have vanished from the source (such as "
            f"{vanished[0]}). They are kept, and still count."
        )
    outcome.files_fetched = copied
    outcome.files_stored = sum((folder.path / name).exists() for name in stamps)
    return outcome


def _open(fetch: Fetch, root: Path, options: dict[str, Any]) -> tuple[Any, str]:
    """The file system, and the path or pattern in it."""
    url = expand(fetch.url)
    if url.startswith(("sftp://", "ssh://")):
        from fleetlife.sources.sftp import open_sftp  # Its driver is optional.

        return open_sftp(url, fetch.host_key, options)
    if _is_web(url):
        # Obey the proxy settings, and leave the time limit to the fetch.
        options = {"client_kwargs": {"trust_env": True}, "timeout": fetch.timeout_seconds} | options
    if "://" not in url:
        path = Path(url).expanduser()
        url = str((root if (root / path).exists() else Path(escape(str(root)))) / path)
    try:
        system, pattern = fsspec.core.url_to_fs(url, **options)
    except ValueError as error:
        raise FetchError(
            f"Its url cannot be opened: {error}.\nWrite it like sftp://host/folder/*.csv. "
            "A database needs a query."
        ) from None
    return system, pattern


def _is_web(url: str) -> bool:
    return url.startswith(("https://", "http://"))


def _list(system: Any, pattern: str, fetch: Fetch) -> dict[str, Info]:
    """The files at the source, by the names that they are stored under."""
    if _is_web(pattern):  # An index page gives links, and no sizes.
        paths = system.glob(pattern) if "*" in urlsplit(pattern).path else [pattern]
        found = {path: system.info(path) | {"name": path} for path in paths}
        names = {path: _web_name(fetch, path) for path in found}
    else:
        base, found = _search(system, pattern)
        names = {path: path.removeprefix(base).lstrip("/") for path in found}
    files: dict[str, Info] = {}
    for path, info in sorted(found.items()):
        parts = PurePosixPath(_NOT_IN_NAMES.sub("_", names[path])).parts
        if is_litter(parts):  # That covers "..", so no name leads out of the folder.
            continue
        info = system.info(path) if info["type"] in ("link", "other") else info
        if info["type"] == "file" and files.setdefault("/".join(parts), info) is not info:
            raise FetchError(f"Two of its files are named {names[path]}.\nFetch each by itself.")
    if not files:
        raise FetchError("Its url matches no file.\nCheck the folder and the pattern.")
    return files


def _search(system: Any, pattern: str) -> tuple[str, dict[str, Info]]:
    """The folder that names start from, and all that a pattern, a folder or a file comes to."""
    with suppress(FileNotFoundError):
        if (info := system.info(pattern))["type"] != "directory":
            return pattern.rpartition("/")[0], {pattern: info}
        return pattern, system.find(pattern, detail=True, **_strictly(system))
    found = system.glob(pattern, detail=True, **_strictly(system))
    parts = pattern.split("/")
    depth = next((index for index, part in enumerate(parts) if has_magic(_unescaped(part))), -1)
    return "/".join(next(iter(found), "").split("/")[:depth]), found


def _unescaped(part: str) -> str:
    """Without the brackets, stars and question marks that only stand for themselves."""
    return re.sub(r"\[[\[*?]\]", "", part)


def _strictly(system: Any) -> dict[str, str]:
    """fsspec passes over a folder that it cannot list, unless told not to. Buckets have none."""
    return {} if system.async_impl else {"on_error": "raise"}


def _web_name(fetch: Fetch, url: str) -> str:
    """Some addresses end in a token, and some in nothing."""
    name = unquote(urlsplit(url).path.rpartition("/")[2])
    is_secret = fetch.hide_secrets(name) != name
    return fetch.name if is_secret or not name else name


def _stamp(info: Info) -> list[str]:
    return [str(info["size"]), *(str(info[name]) for name in _VERSIONS if name in info)]


def _is_unchanged(info: Info, stamp: list[str] | None) -> bool:
    """A size alone does not show it: such a file is copied, and then compared."""
    return stamp == _stamp(info) and any(name in info for name in _VERSIONS)


def _download(system: Any, info: Info, draft: Path) -> bool:
    """Whether the draft is now the whole of a file that did not change meanwhile."""
    system.get_file(info["name"], str(draft))
    system.invalidate_cache()
    after = system.info(info["name"])
    # A web server that makes its files on request stamps each one anew.
    versions = [] if _is_web(info["name"]) else [n for n in _VERSIONS if n in info and n in after]
    is_same = all(after[name] == info[name] for name in ["size", *versions])
    return is_same and info["size"] in (None, draft.stat().st_size)


def _store(folder: FetchFolder, draft: Path, name: str, outcome: Outcome) -> bool:
    """Whether the draft differed from what was stored."""
    if (stored := folder.path / name).exists():
        if filecmp.cmp(stored, draft, shallow=False):
            draft.unlink()
            return False
        before, now = stored.stat().st_size, draft.stat().st_size
        if now < before * (1 - TOLERATED_SHARE):
            outcome.notes.append(
                f"{name} has shrunk from {before:,} to {now:,} bytes. "
                f"The earlier file is kept as {folder.keep_copy(name)}."
            )
    folder.store(draft, name)
    return True


def _read_stamps(folder: FetchFolder) -> dict[str, list[str]]:
    """Without them, every file is only copied once more."""
    with suppress(OSError, ValueError):
        return dict(json.loads((folder.path / _STAMPS).read_bytes()))
    return {}


def _write_stamps(folder: FetchFolder, stamps: dict[str, list[str]]) -> None:
    (draft := folder.new_draft()).write_text(json.dumps(stamps), encoding="ascii")
    folder.store(draft, _STAMPS)
