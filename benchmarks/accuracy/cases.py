"""The kinds of fleet that the benchmark simulates. Logs begin mid-life in every one."""

from dataclasses import replace

from known_fleets import Case, bathtub, exponential, falling, flat, late_wear, parabola, slowing

BIASES = {
    "retirement": "underlying cost",
    "inflation": True,
    "falling_use": True,
    "accidents": True,
}
ALL_BIASES = Case("All biases", parabola, **BIASES)
BIAS_CASES = (
    Case("Late entry"),
    Case("Costly vehicles retired early", retirement="underlying cost"),
    Case("Uneven inflation", inflation=True),
    Case("Falling use", falling_use=True),
    Case("Accidents among the young", accidents=True),
    Case("Curved growth", parabola),
    ALL_BIASES,
)

STANDING = {"standing_share": 0.4, "use_decline": 0.06, "use_spread": 0.2}
RUN_DOWN = {"run_down": (0.5, 0.5), "retirement_age": 17, "entry_ages": (-6, 16)}
HABITS = STANDING | RUN_DOWN | {"rate_step": 0.25, "batches": 12}
ALL_HABITS = Case("All four habits", vehicles=450, **HABITS)
HABIT_CASES = tuple(
    replace(case, vehicles=450)
    for case in (
        Case("Standing cost, 40%", **STANDING),
        Case("Standing cost, 70%", **STANDING | {"standing_share": 0.7}),
        Case("Standing cost, vehicles used alike", **STANDING | {"use_spread": 0}),
        Case("Repairs take miles away", falling_use=True, use_spread=0.2, lost_use=0.06),
        Case("Standing cost, repairs take miles", **STANDING, lost_use=0.06),
        Case("Standing cost, a pandemic", **STANDING, pandemic=0.5),
        Case("Run-down, half for two years", **RUN_DOWN),
        Case("Run-down, over four years", **RUN_DOWN | {"run_down": (0.7, 0.5, 0.3, 0.1)}),
        Case("Shop rate up 40%", rate_step=0.4),
        Case("Shop rate down 20%", parabola, rate_step=-0.2),
        Case("12 batches", batches=12),
        Case("Three years of warranty", warranty_years=3),
        ALL_HABITS,
        Case("All four habits, all biases", parabola, **HABITS, **BIASES | {"falling_use": False}),
        Case(
            "Everything",
            exponential,
            **HABITS,
            **BIASES | {"falling_use": False},
            lost_use=0.04,
            pandemic=0.4,
            warranty_years=2,
        ),
    )
)
HARDER_CASES = (
    Case("All biases, exponential growth", exponential, **BIASES),
    Case("All biases, slowing growth", slowing, **BIASES),
    Case("All biases, flat and then rising", late_wear, **BIASES),
    Case("All biases, costly first years", bathtub, **BIASES),
    Case("All biases, two overhauls", overhaul_ages=(7, 14), **BIASES),
    Case("Retired after a costly year", retirement="costly year"),
    Case("None seen under 6 years old", entry_ages=(6, 18)),
    Case("None seen over 8 years old", entry_ages=(-2, 0)),
    Case("Index misses 1% a year", drift=0.01),
    Case("Repairs take miles, vehicles used alike", falling_use=True, lost_use=0.06),
)

SHORT_LOGS = {"years": 6, "entry_ages": (-4, 16)}
SIX_BATCHES = Case("6 batches", vehicles=150, batches=6, **SHORT_LOGS)
BATCH_CASES = (
    SIX_BATCHES,
    replace(SIX_BATCHES, name="6 batches, curved growth", cost_per_mile=parabola),
    replace(SIX_BATCHES, name="3 batches", batches=3),
    replace(SIX_BATCHES, name="2 batches", batches=2),
)
SMALL = {"vehicles": 45, **SHORT_LOGS}
SMALL_CASES = (
    Case("45 vehicles, no bias", **SMALL),
    Case("45 vehicles, all biases", **SMALL, **BIASES),
    Case("45 vehicles, all biases, curved growth", parabola, **SMALL, **BIASES),
    Case("45 vehicles, all biases, slowing growth", slowing, **SMALL, **BIASES),
)
NO_OPTIMUM_CASES = (
    Case("Flat, 300 vehicles", flat, vehicles=300),
    Case("Falling, 300 vehicles", falling, vehicles=300),
    Case("Flat, 45 vehicles", flat, **SMALL),
    Case("Flat, 150 vehicles in 6 batches", flat, vehicles=150, batches=6, **SHORT_LOGS),
)
