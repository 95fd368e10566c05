"""[[rebuild]]: a rebuild to weigh against buying."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Rebuild(Section):
    """A rebuild of every vehicle in a fleet."""

    name: str = Field(description="How results name it.")
    fleet: str = Field(description="The fleet to rebuild.")
    cost: float = Field(gt=0, description="Per vehicle.")
    added_life_years: int = Field(ge=1, description="Years that a rebuilt vehicle lasts.")
    mtbf_gain: float = Field(0, gt=-1, description="A rebuilt vehicle's gain in MTBF.")
