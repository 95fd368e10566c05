"""[subsystems]: which part of the vehicle a record concerns."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Subsystems(Section):
    """Where the subsystem of an order or an incident comes from."""

    from_text: bool = Field(
        False, description="Where no column gives one, infer it from the description."
    )
