import pytest
import sqlalchemy as sa

from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.fetch import Fetch
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.secrets import expand, hide

AWKWARD = "p@ss/w:rd 100%\\"


def test_a_password_with_any_characters_survives_its_url(monkeypatch):
    monkeypatch.setenv("PASSWORD", AWKWARD)
    monkeypatch.setenv("PLACE", "db:5432/shop")
    url = sa.make_url(expand("postgresql://reader:${PASSWORD}@${PLACE}"))
    assert (url.password, url.host, url.database) == (AWKWARD, "db", "shop")


def test_a_secret_is_hidden_however_a_driver_spells_it(monkeypatch):
    monkeypatch.setenv("PASSWORD", AWKWARD)
    url = "sftp://me:${PASSWORD}@vendor"
    hidden = hide(f"{expand(url)} {AWKWARD} {AWKWARD!r}", [url])
    assert hidden == "sftp://***@vendor ${PASSWORD} '${PASSWORD}'"


def test_the_password_within_a_variable_that_holds_a_whole_url_is_hidden(monkeypatch):
    monkeypatch.setenv("URL", "mysql://reader:tr0ub%40dor@db/shop")
    assert hide("tr0ub@dor is wrong for reader", ["${URL}"]) == "*** is wrong for ***"


@pytest.mark.parametrize(
    "settings",
    [
        {"url": "sftp://me:hunter2@vendor/*.csv"},
        {"url": "https://vendor/fuel.csv?token=hunter2&days=90"},
        {"url": "https://vendor/fuel.csv?days=90&api_key=hunter2"},
        {"url": "https://vendor/fuel.csv?access_token=hunter2"},
        {"url": "s3://bucket", "options": {"secret": "hunter2", "key": "${KEY}"}},
    ],
)
def test_a_password_written_in_the_settings_is_noticed_and_hidden(settings):
    fetch = Fetch(name="fuel", kind="consumption", **settings)
    assert fetch.written_secrets == ["hunter2"]
    assert fetch.hide_secrets("no: hunter2") == "no: ***" and "hunter2" not in repr(fetch)


@pytest.mark.parametrize(
    "text",
    [
        'fetch = "postgresql://me:hunter2@db/shop"',
        '[[fetch]]\nname = "a"\nkind = "usage"\nurl = "share"\noptions = "password=hunter2"',
        '[[fetch]]\nname = "https://vendor/?id=hunter2"\nkind = "usage"\nurl = ["hunter2"]',
        '[watch]\nnotify = "hunter2"',
        '[watch]\nwebhook_url = "htps://chat/hunter2"',
    ],
)
def test_a_validation_error_shows_no_address_and_no_option(text):
    with pytest.raises(SettingsError) as error:
        parse_settings(text)
    assert "hunter2" not in str(error.value)
