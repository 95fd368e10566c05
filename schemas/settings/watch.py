"""[watch]: what an unattended run looks out for, and whom it tells."""

from typing import Literal, Self

from pydantic import Field, model_validator

from fleetlife.schemas.settings.section import Section
from fleetlife.schemas.settings.source import Cells


class Watch(Section):
    """Stale logs, unreadable files, who is told, and how many runs the UI keeps."""

    stale_after_days: int = Field(
        45, ge=1, description="A log this many days behind is stale; financials and quarters later."
    )
    webhook_url: str | None = Field(
        None, description="Failed runs and material changes are posted here as JSON. Default: off."
    )
    webhook_timeout_seconds: float = Field(
        10, gt=0, le=120, description="How long a run waits for each address, retries included."
    )
    runs_kept: int = Field(
        100, ge=1, description="Dagster's logs of older runs are deleted. The warehouse keeps all."
    )
    notify: Cells = Field(
        default_factory=list,
        description="Apprise URLs for email or chat. Write secrets as ${VARIABLE}.",
    )
    bad_files: Literal["stop", "set_aside"] = Field(
        "stop",
        description='What an unreadable new file does. "set_aside" warns, and publishes the rest.',
    )

    # Checked on the whole section, since an error on one setting prints its value.
    @model_validator(mode="after")
    def _has_addresses(self) -> Self:
        url = self.webhook_url
        if url is not None and not url.startswith(("https://", "http://", "${")):
            raise ValueError("webhook_url should start with https:// or http://")
        if not all("://" in address or address.startswith("${") for address in self.notify):
            raise ValueError('notify should list URLs, such as "mailto://..." or "${TEAMS_URL}"')
        return self
