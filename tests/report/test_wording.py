import pytest

from fleetlife.report.wording import Units, counted, likely, percent, rounded


@pytest.mark.parametrize(
    ("amount", "text"),
    [
        (412_345, "$412,000"),
        (999_700, "$1 million"),
        (1_254_000, "$1.25 million"),
        (2.5e9, "$2.5 billion"),
        (-38_449, "−$38,400"),
        (1.6, "$1.60"),
        (0, "$0"),
    ],
)
def test_money_has_three_digits(amount, text):
    assert Units("USD", "mi").money(amount) == text


def test_a_currency_with_no_symbol_keeps_its_code():
    assert Units("CZK", "km").money(1500) == "CZK 1,500"


def test_figures_are_rounded_without_misleading():
    assert [rounded(x) for x in (44_871, 100, 0.012_34, 0)] == ["44,900", "100", "0.0123", "0"]
    assert [percent(x) for x in (0.04, 0.362, 0.995, 0.9999, 1)] == [
        "4%",
        "36%",
        "99.5%",
        "99.99%",
        "100%",
    ]
    assert [counted(x, "bay") for x in (1, 0, 1234)] == ["1 bay", "0 bays", "1,234 bays"]
    assert [likely(None, None), likely(13, 13)] == ["", " (very likely 13)"]
