import pytest
from projects import publish
from servers import webhook
from small_agency import roadcalls

from fleetlife.assets.publish import publish_run
from fleetlife.pipelines.webhook import notify


@pytest.mark.parametrize(
    ("server", "words"), [({"status": 500}, "500"), ({"answers": False}, "not delivered")]
)
def test_a_failing_or_silent_server_is_a_warning(project, caplog, server, words):
    with webhook(**server) as (url, posts):
        project.settings(f'[watch]\nwebhook_url = "{url}"\nwebhook_timeout_seconds = 1')
        notify(project.store.project, "run", ["it broke"], has_published=False)
    assert posts[0]["problems"] == ["it broke"] and words in caplog.text


@pytest.mark.parametrize(
    ("text", "words"), [("oops", "fleetlife.toml"), ("discont_rate = 0.05", "discont_rate")]
)
def test_broken_settings_are_reported_to_the_last_good_address(project, text, words):
    with webhook() as (url, posts):
        project.settings(f'[watch]\nwebhook_url = "{url}"').build("project")
        assert project.settings(text).run().exit_code == 2
    [post] = posts
    assert post["event"] == "run_failed" and words in post["text"]


def test_a_log_is_reported_when_it_goes_stale_and_not_every_night(published):
    with webhook() as (url, posts):
        folder = published.settings(f'[watch]\nwebhook_url = "{url}"').store.project
        notify(folder, "first", [], has_published=True)
        publish_run(published.store, "second")
        notify(folder, "second", [], has_published=True)
    [post] = posts
    assert post["stale"] == ["inbox/incidents has gone stale.", "inbox/usage has gone stale."]


def test_news_that_was_not_delivered_comes_with_the_next_run_and_only_then(published):
    folder = published.store.project
    with webhook(status=500) as (url, refused):
        published.settings(f'[watch]\nwebhook_url = "{url}"')
        notify(folder, "first", [], has_published=True)
    with webhook() as (url, posts):
        published.settings(f'[watch]\nwebhook_url = "{url}"')
        for run_id in ("second", "third"):
            publish_run(published.store, run_id)
            notify(folder, run_id, [], has_published=True)
    [post] = posts
    assert post["missed"] == refused[0]["stale"] != [] and post["stale"] == []
    assert "Earlier: inbox/usage has gone stale." in post["text"]


def test_a_fleet_whose_export_stops_is_reported_once(published):
    usage = [{"vehicle_id": 1, "fleet": "buses", "period_start": "2024-07", "distance": 3000}]
    published.file("inbox/usage/july.csv", usage)
    trams = [row | {"vehicle_id": 9, "fleet": "trams"} for row in roadcalls(7, count=28)]
    published.file("inbox/incidents/trams.csv", trams)
    with webhook() as (url, posts):
        folder = published.settings(f'[watch]\nwebhook_url = "{url}"').store.project
        publish(published, "August")
        notify(folder, "August", [], has_published=True)
        publish_run(published.store, "the night after")
        notify(folder, "the night after", [], has_published=True)
    notes = [[note for note in post["stale"] if "buses" in note] for post in posts]
    [[note]] = filter(None, notes)
    assert "buses has no incidents in July 2024" in note
