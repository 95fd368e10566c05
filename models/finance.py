"""The time value of money."""


def capital_recovery_factor(rate: float, years: float) -> float:
    """The yearly payment that repays 1 over these years: i / (1 − (1 + i)^−n), or 1/n at i = 0."""
    if abs(rate) < 1e-9:
        return 1 / years
    return float(rate / (1 - (1 + rate) ** -years))
