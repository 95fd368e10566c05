"""The read stage."""

from fleetlife.assets.step import Step

STEPS: list[Step] = []
