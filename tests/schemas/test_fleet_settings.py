import pytest

from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.loading import parse_settings


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            "resale_by_age = [9000, 8000, 8500]",
            "resale_by_age: the value rises from 8,000 to 8,500",
        ),
        ("resale_by_age = [9000, -1]", "resale_by_age number 2 is -1"),
        ("resale_by_age = [9000]\nresale_decline = 0.2", "both set"),
        ("resale_by_age = [9000]\npurchase_price = 8000", "must start below purchase_price"),
        ("resale_decline = 20", "resale_decline is 20: should be less than or equal to 1"),
        ("standing_cost_share = -0.1", "standing_cost_share is -0.1: should be greater"),
        ("standing_cost_share = 1.5", "standing_cost_share is 1.5: should be less"),
        ("minimum_life_years = 12\nmaximum_life_years = 8", r"\(8\) is below minimum_life_years"),
        (
            "replacement.minimum_life_distance = 500000\nmaximum_life_distance = 150000",
            r"\(150,000\) is below minimum_life_distance",
        ),
    ],
)
def test_impossible_life_settings_get_a_clear_error(lines, words):
    with pytest.raises(SettingsError, match=f"fleets.sedans.*{words}"):
        parse_settings(f"[fleets.sedans]\n{lines}")
