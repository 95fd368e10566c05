"""Figures as a manager would say them: rounded, and with their units."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from types import SimpleNamespace

_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "CAD": "C$", "AUD": "A$", "NZD": "NZ$"}
_DISTANCES = {"mi": "miles", "km": "kilometers"}


@dataclass(frozen=True)
class Units:
    currency: str
    distance: str

    @property
    def symbol(self) -> str:
        return _SYMBOLS.get(self.currency, f"{self.currency} ")

    @property
    def distances(self) -> str:
        return _DISTANCES[self.distance]

    def money(self, amount: float) -> str:
        """$412,000 or $1.25 million. static/what_if.js rounds in the same way."""
        size = float(f"{abs(amount):.3g}")
        sign = "−" if amount < 0 else ""
        for scale, word in ((1e9, "billion"), (1e6, "million")):
            if size >= scale:
                return f"{sign}{self.symbol}{rounded(size / scale)} {word}"
        return f"{sign}{self.symbol}" + (f"{size:.2f}" if 0 < size < 10 else f"{size:,.0f}")


def rounded(value: float, digits: int = 3) -> str:
    """So many significant digits, with no exponent and no trailing zeros."""
    if value == 0:
        return "0"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{round(value, places):,.{max(places, 0)}f}".replace("-", "−")
    return text.rstrip("0").rstrip(".") if "." in text else text


def whole(value: float) -> str:
    return f"{value:,.0f}"


def percent(share: float) -> str:
    """Two digits, and more where rounding would pass for 100% or hide a quarter point."""
    points = share * 100
    is_fine = 99 < points < 100 or abs(points * 4 - round(points * 4)) < 1e-9
    return f"{rounded(points, 4 if is_fine else 2)}%"


def counted(number: float, noun: str, plural: str | None = None) -> str:
    text = whole(number) if number >= 100 else rounded(number, 2)
    return f"{text} {noun if text == '1' else plural or noun + 's'}"


def likely(low: float | None, high: float | None, say: Callable[[float], str] = rounded) -> str:
    """A 90% interval, to follow its figure: " (likely 12 to 15)". Empty where there is none."""
    if low is None:
        return ""
    if high is None:
        return f" (likely {say(low)} or more)"
    if say(low) == say(high):
        return f" (very likely {say(low)})"
    return f" (likely {say(low)} to {say(high)})"


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def sentence(text: str) -> str:
    """With a capital first. str.capitalize would also lower the rest."""
    return text[:1].upper() + text[1:]


def day(when: date) -> str:
    return f"{when.day} {when:%B %Y}"


def month(when: date) -> str:
    return f"{when:%b %Y}"


def window_months(row: SimpleNamespace) -> str:
    return " to ".join(dict.fromkeys([month(row.window_start), month(row.window_end)]))
