"""Which files are read as which kind, and which by nothing."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

from fleetlife.readers.corrections import Correction
from fleetlife.readers.formats.files import is_litter
from fleetlife.readers.job import Job
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.settings.loading import did_you_mean
from fleetlife.schemas.settings.project import Settings
from fleetlife.schemas.settings.source import Source


def name_of(root: Path, path: Path) -> str:
    """A file's name in tables and messages. On Linux it may be bytes that are not UTF-8."""
    depth = len(root.parts)  # Many times as fast as relative_to.
    name = "/".join(path.parts[depth:]) if path.parts[:depth] == root.parts else path.as_posix()
    return name.encode(errors="backslashreplace").decode()


def files_of(root: Path, pattern: str) -> list[Path]:
    """The files that a path or a pattern names, and those in the folders that it names."""
    is_plain = os.path.lexists(root / pattern)
    found = [root / pattern] if is_plain else root.glob(_in_any_case(pattern))
    paths: set[Path] = set()
    for path in found:
        if is_litter(path.relative_to(root).parts):
            continue
        if path.is_dir():
            paths.update(_files_under(path))
        elif _is_input(path):
            paths.add(path)
    return sorted(paths, key=lambda path: path.parts)


def _files_under(folder: Path) -> Iterator[Path]:
    """A listing already says which entries are plain files, which spares a stat of each."""
    with suppress(PermissionError), os.scandir(folder) as entries:
        for entry in entries:
            if is_litter([entry.name]):
                continue
            path = folder / entry.name
            if entry.is_dir(follow_symlinks=False):
                yield from _files_under(path)
            elif entry.is_file(follow_symlinks=False) or _is_input(path):
                yield path


def _in_any_case(pattern: str) -> str:
    """So that *.csv finds .CSV on every system, as it does on Windows."""
    return re.sub(
        r"\[.+?\]|([a-zA-Z])",
        lambda part: f"[{part[1].lower()}{part[1].upper()}]" if part[1] else part[0],
        pattern,
    )


def _is_input(path: Path) -> bool:
    """A link to nothing counts, so that it is reported and not passed over."""
    return path.is_file() or (path.is_symlink() and not path.exists())


def default_source(kind: str) -> Source:
    return Source(kind=kind, path=f"inbox/{kind}")


def readings_of(root: Path, settings: Settings, kind: str) -> list[tuple[Path, Source]]:
    """Each file that is read as this kind, once per source. A source replaces the default."""
    mapped = [
        (path, source)
        for source in settings.source
        if source.kind == kind
        for path in files_of(root, source.path)
        if path not in {root / lookup.path for lookup in source.lookup}
    ]
    taken = {path for path, _ in mapped} | _side_files(root, settings)
    default = default_source(kind)
    return mapped + [(path, default) for path in files_of(root, default.path) if path not in taken]


def jobs_of(
    root: Path, settings: Settings, kind: str, corrections: tuple[Correction, ...], today: date
) -> list[Job]:
    return [
        Job(root, path, name_of(root, path), source, settings, corrections, today)
        for path, source in readings_of(root, settings, kind)
    ]


def _side_files(root: Path, settings: Settings) -> set[Path]:
    names = [lookup.path for source in settings.source for lookup in source.lookup]
    return {root / name for name in [*names, settings.peers.path] if name}


def idle_sources(root: Path, settings: Settings, kind: str) -> Iterator[tuple[str, str]]:
    """Each path of a [[source]] that matches nothing, with a message."""
    for source in settings.source:
        if source.kind == kind and not files_of(root, source.path):
            names = [name_of(root, path) for path in files_of(root, "inbox")]
            advice = did_you_mean(source.path, names)
            yield source.path, f'The [[source]] path "{source.path}" matches no file.{advice}'


def unread_files(root: Path, settings: Settings) -> Iterator[tuple[str, str]]:
    """Each file in the inbox that nothing reads, with a message."""
    read = {path for kind in INPUT_KINDS for path, _ in readings_of(root, settings, kind)}
    for path in sorted(set(files_of(root, "inbox")) - read - _side_files(root, settings)):
        name = name_of(root, path)
        homes = [f"inbox/{kind}" for kind in INPUT_KINDS]
        folder = name.rpartition("/")[0]
        advice = did_you_mean(name if folder == "inbox" else folder, homes)
        yield (
            name,
            f"Nothing reads {name}: move it to its kind's folder, or add a [[source]].{advice}",
        )
