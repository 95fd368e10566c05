import pytest
from servers import webhook

from fleetlife.pipelines.webhook import notify


@pytest.mark.parametrize(
    ("server", "words"), [({"status": 500}, "500"), ({"answers": False}, "not delivered")]
)
def test_a_failing_or_silent_server_is_a_warning(project, caplog, server, words):
    with webhook(**server) as (url, posts):
        project.settings(f'[watch]\nwebhook_url = "{url}"\nwebhook_timeout_seconds = 1')
        notify(project.store.project, "run", ["it broke"], has_published=False)
    assert posts[0]["problems"] == ["it broke"] and words in caplog.text


def test_broken_settings_are_reported_to_the_last_good_address(project):
    with webhook() as (url, posts):
        project.settings(f'[watch]\nwebhook_url = "{url}"').build("project")
        notify(project.settings("oops").store.project, "run", ["not TOML"], has_published=False)
    assert [post["event"] for post in posts] == ["run_failed"]


def test_a_log_is_reported_when_it_goes_stale_and_not_every_night(published):
    from fleetlife.assets.publish import publish_run

    with webhook() as (url, posts):
        folder = published.settings(f'[watch]\nwebhook_url = "{url}"').store.project
        notify(folder, "first", [], has_published=True)
        publish_run(published.store, "second")
        notify(folder, "second", [], has_published=True)
    [post] = posts
    assert post["stale"] == ["inbox/incidents has gone stale.", "inbox/usage has gone stale."]
