import pytest

from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.loading import parse_settings

FETCH = "[[fetch]]\nname = 'a-b'\nkind = 'usage'\n"
FILES = FETCH + "url = 'sftp://me:hunter2@vendor/a.csv'\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FETCH + "url = 'mysql://me:hunter2@db/shop'", "Add a query"),
        (FILES + "cursor = 'changed'", "columns of a query"),
        (FILES + "query = ' '", "query is empty"),
        (FILES + "lookback = 3", "needs a cursor"),
        (FILES + "retrys = 3", 'Did you mean "retries"'),
        (FILES.replace("a-b", "../inbox"), "only letters"),
        (FILES.replace("usage", "miles"), "one of vehicles, usage"),
        (FILES + FILES.replace("a-b", "A_b"), "Rename one"),
        ("[watch]\nnotify = ['me:hunter2@mail']", "should list URLs"),
        ("[watch]\nwebhook_url = 'hooks/hunter2'", "https://"),
        ("[watch]\nbad_files = 'skip'", "set_aside"),
    ],
)
def test_a_wrong_block_is_named_without_its_password(text, words):
    with pytest.raises(SettingsError, match=words) as error:
        parse_settings(text)
    assert "hunter2" not in str(error.value)
