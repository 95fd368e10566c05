"""[peers]: agencies to compare with."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Peers(Section):
    """A National Transit Database file of breakdowns."""

    path: str | None = Field(None, description="The file, relative to the project.")
    modes: dict[str, str] = Field(
        default_factory=dict,
        description='The mode code to compare each fleet with, such as { "40ft diesel" = "MB" }. '
        "Default: from the fleet's mode.",
    )
