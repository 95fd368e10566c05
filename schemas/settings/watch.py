"""[watch]: what an unattended run looks out for, and whom it tells."""

from pydantic import Field, field_validator

from fleetlife.schemas.settings.section import Section


class Watch(Section):
    """Stale sources, the webhook, and how many runs the UI keeps."""

    stale_after_days: int = Field(
        45, ge=1, description="A log this many days behind is stale; financials and quarters later."
    )
    webhook_url: str | None = Field(
        None, description="Failed runs and material changes are posted here as JSON. Default: off."
    )
    webhook_timeout_seconds: float = Field(
        10, gt=0, le=120, description="How long a run waits for the webhook."
    )
    runs_kept: int = Field(
        100, ge=1, description="Dagster's logs of older runs are deleted. The warehouse keeps all."
    )

    @field_validator("webhook_url")
    @classmethod
    def _is_a_web_address(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("https://", "http://")):
            raise ValueError("should start with https:// or http://")
        return url
