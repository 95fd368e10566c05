"""[peers]: agencies to compare with."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Peers(Section):
    """A National Transit Database file of breakdowns."""

    path: str | None = Field(None, description="The file, relative to the project.")
