"""Simulated agencies to compare with, under the National Transit Database's headers."""

import numpy as np
import pandas as pd

_MODES = ("MB", "LR", "CR")
_AGENCIES = (60, 20, 15)
_MEDIAN_MDBF = (6_000, 9_000, 7_000)


def simulated_peers() -> pd.DataFrame:
    random = np.random.default_rng(0)
    miles = random.lognormal(15, 0.8, sum(_AGENCIES)).round()
    mdbf = np.repeat(_MEDIAN_MDBF, _AGENCIES) * random.lognormal(0, 0.5, len(miles))
    major, other = (random.poisson(share * miles / mdbf) for share in (0.45, 0.55))
    return pd.DataFrame(
        {
            "Agency": [f"Simulated agency {number + 1}" for number in range(len(miles))],
            "Mode": np.repeat(_MODES, _AGENCIES),
            "Major Mechanical Failures": major,
            "Other Mechanical Failures": other,
            "Total Mechanical Failures": major + other,
            "Vehicle/Passenger Car Miles": miles.astype(int),
        }
    )
