import pytest

from fleetlife.models.drift import Estimate, has_moved


@pytest.mark.parametrize(
    ("before", "after", "moved"),
    [
        (Estimate(13, 12, 15), Estimate(15, 14, 17), False),
        (Estimate(13, 12, 15), Estimate(16, 14, 17), True),
        (Estimate(13, 12, None), Estimate(30, 25, 35), False),
        (Estimate(100), Estimate(109), False),
        (Estimate(100), Estimate(112), True),
        (Estimate(13, 12, 15), Estimate(None), True),
        (Estimate(None, 2000), Estimate(6000, 1300, 117_000), False),
        (Estimate(None), Estimate(None), False),
    ],
)
def test_a_move_counts_only_beyond_both_intervals(before, after, moved):
    assert has_moved(before, after) is moved
    assert has_moved(after, before) is moved
