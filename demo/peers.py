"""Simulated agencies to compare with, under the National Transit Database's headers."""

import numpy as np
import pandas as pd

# Each mode's code, its number of agencies, and their median miles between failures.
_MODES = (("MB", 60, 6_000), ("LR", 20, 9_000), ("CR", 15, 7_000))


def simulated_peers() -> pd.DataFrame:
    random = np.random.default_rng(0)
    codes, sizes, medians = zip(*_MODES, strict=True)
    miles = random.lognormal(15, 0.8, sum(sizes)).round()
    mdbf = np.repeat(medians, sizes) * random.lognormal(0, 0.5, len(miles))
    major, other = (random.poisson(share * miles / mdbf) for share in (0.45, 0.55))
    return pd.DataFrame(
        {
            "Agency": [f"Simulated agency {number + 1}" for number in range(len(miles))],
            "Mode": np.repeat(codes, sizes),
            "Major Mechanical Failures": major,
            "Other Mechanical Failures": other,
            "Total Mechanical Failures": major + other,
            "Vehicle/Passenger Car Miles": miles.astype(int),
        }
    )
