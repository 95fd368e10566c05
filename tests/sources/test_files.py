"""Fetching files, from folders and from a local web server."""

import os
import sys

import pytest
from servers import free_port, web_site

from fleetlife.schemas.settings.fetch import Fetch
from fleetlife.sources import files
from fleetlife.sources.attempt import attempt
from fleetlife.sources.outcome import FetchError

MARCH = "vehicle,date,product,quantity\n7,2024-03-04,fuel,50\n"


@pytest.fixture
def project(project):
    """Its folder has brackets in its name, which a pattern must not take as its own."""
    return project.copy(project.root / "metro [new]").file("share/march.csv", MARCH)


def fetch(project, url="share", full=False):
    return attempt(project.root, Fetch(name="fuel", kind="consumption", url=url), full)


def stored(project):
    folder = project.root / "fetched/fuel"
    names = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    return {name: path.read_text() for name, path in names.items() if name[0] != "."}


@pytest.mark.parametrize(
    ("url", "names"),
    [
        ("share", ["2023/march.csv", "march.csv", "notes.txt"]),
        ("share/*.csv", ["march.csv"]),
        ("share/**/*.csv", ["2023/march.csv", "march.csv"]),
        ("share/2023/march.csv", ["march.csv"]),
    ],
)
def test_a_folder_a_pattern_or_a_file_is_copied_without_unfinished_uploads(project, url, names):
    for name in ("2023/march.csv", "notes.txt", "april.csv.part", ".hidden/may.csv"):
        project.file(f"share/{name}", MARCH)
    assert fetch(project, url).files_fetched == len(names)
    assert sorted(stored(project)) == names


def test_only_new_and_changed_files_are_copied_and_removed_ones_stay(project, monkeypatch):
    project.file("share/april.csv", MARCH).file("share/may.csv", MARCH)
    fetch(project)
    (project.root / "share/may.csv").unlink()
    project.file("share/april.csv", MARCH.replace("50", "60")).file("share/june.csv", MARCH)
    os.utime(project.root / "share/april.csv", (1e9, 1e9))
    asked, download = [], files._download
    monkeypatch.setattr(files, "_download", lambda *a: asked.append(a[1]["name"]) or download(*a))
    outcome = fetch(project)
    assert [name.rpartition("/")[2] for name in asked] == ["april.csv", "june.csv"]
    assert (outcome.files_fetched, outcome.files_stored) == (2, 4)
    assert "60" in stored(project)["april.csv"] and stored(project)["may.csv"] == MARCH
    assert "vanished from the source (such as may.csv)" in fetch(project, full=True).notes[0]


def test_a_file_that_is_still_growing_is_left_for_the_next_attempt(project, monkeypatch):
    project.file("share/april.csv", MARCH[:40])
    monkeypatch.setattr(files.time, "sleep", lambda _: project.file("share/april.csv", MARCH))
    with pytest.raises(FetchError, match=r"Still being written.*april\.csv") as error:
        fetch(project)
    assert error.value.may_pass and stored(project) == {"march.csv": MARCH}


def test_an_empty_or_much_smaller_file_loses_nothing_that_is_stored(project):
    fetch(project)
    project.file("share/march.csv", "")
    assert "empty" in fetch(project).notes[0] and stored(project) == {"march.csv": MARCH}
    project.file("share/march.csv", "Please log in")
    assert "has shrunk" in fetch(project).notes[0]
    [kept] = project.root.glob("fetched/fuel/.replaced/*/march.csv")
    assert kept.read_text() == MARCH


@pytest.mark.parametrize(
    ("url", "words"),
    [("shared", "matches no file"), ("share/*.xlsx", "matches no file"), ("spft://a", "sftp://")],
)
def test_a_wrong_url_is_named(project, url, words):
    with pytest.raises(FetchError, match=words):
        fetch(project, url)


def test_a_web_address_is_copied_once_and_never_by_half(project, monkeypatch):
    monkeypatch.setenv("TOKEN", "t0ps3cret")
    with web_site(project.root / "share", missing_bytes=3) as site:
        with pytest.raises(FetchError, match="could not be reached or read"):
            fetch(project, f"{site}/march.csv")
        assert stored(project) == {}
    with web_site(project.root / "share") as site:
        counts = [fetch(project, site + "/march.csv?key=${TOKEN}").files_fetched for _ in range(2)]
        assert counts == [1, 0] and stored(project) == {"march.csv": MARCH}
        project.file("share/april.csv", MARCH)
        assert fetch(project, f"{site}/*.csv").files_fetched == 1
        with pytest.raises(FetchError, match=r"404.*key=\$\{TOKEN\}"):
            fetch(project, site + "/may.csv?key=${TOKEN}")


def test_a_web_server_that_is_down_is_tried_again(project):
    with pytest.raises(FetchError, match="Cannot connect") as error:
        fetch(project, f"http://127.0.0.1:{free_port()}/march.csv")
    assert error.value.may_pass


@pytest.mark.parametrize(("driver", "extra"), [("s3fs", "s3"), ("paramiko", "sftp")])
def test_a_missing_driver_is_named_with_its_install_command(project, monkeypatch, driver, extra):
    monkeypatch.setitem(sys.modules, driver, None)
    monkeypatch.delitem(sys.modules, "fleetlife.sources.sftp", raising=False)
    monkeypatch.setattr(files, "_list", None)  # Should the driver load, nothing is contacted.
    with pytest.raises(FetchError, match=rf'pip install ".\[{extra}\]"'):
        fetch(project, f"{extra}://127.0.0.1:1/march.csv")
