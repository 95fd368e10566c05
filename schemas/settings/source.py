"""[[source]]: how to read files that the defaults cannot."""

from pydantic import Field

from fleetlife.schemas.settings.section import Section


class Source(Section):
    """One reading of some files as one kind of input."""

    kind: str = Field(description="The kind of input.")
    path: str = Field(description="A file or a pattern, relative to the project.")
