"""Whether an estimate has moved by more than its noise."""

from dataclasses import dataclass

SHARE_WITHOUT_INTERVAL = 0.1


@dataclass(frozen=True)
class Estimate:
    """A value and its 90% interval. An interval with one end only is open at the other."""

    value: float | None
    low: float | None = None
    high: float | None = None

    def admits(self, other: float) -> bool:
        if self.low is None and self.high is None:
            return self.value is not None and abs(
                other - self.value
            ) <= SHARE_WITHOUT_INTERVAL * abs(self.value)
        return (self.low is None or other >= self.low) and (self.high is None or other <= self.high)


def has_moved(before: Estimate, after: Estimate) -> bool:
    """True where neither estimate's interval holds the other's value.

    An answer that appears or vanishes has moved, unless a bound on the other side admits it.
    """
    if before.value == after.value:
        return False
    return not (
        (after.value is not None and before.admits(after.value))
        or (before.value is not None and after.admits(before.value))
    )
