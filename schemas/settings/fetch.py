"""[[fetch]]: logs that are brought from a database or a remote folder before each run."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.settings.secrets import VARIABLE, hide, written_passwords
from fleetlife.schemas.settings.section import Section
from fleetlife.schemas.settings.source import Cells

_DATABASE_URL = re.compile(r"(postgres(ql)?|mysql|mariadb|mssql|oracle|sqlite)(\+\w+)?://")
_SECRET_OPTION = re.compile(r"pass|pwd|secret|token|authorization", re.IGNORECASE)


class Fetch(Section):
    """One query or one set of remote files, stored in `fetched/<name>/` and read from there."""

    name: str = Field(description="Names its folder and its asset: letters, digits, _ and -.")
    kind: str = Field(description="The kind of input.")
    url: str = Field(
        repr=False,
        description="A SQLAlchemy or fsspec URL, or a folder. Write secrets as ${VARIABLE}.",
    )
    query: str | None = Field(None, description="One SELECT. Without it, url names files.")
    cursor: str | None = Field(
        None, description="A date or number that rises when a row changes. Default: fetch all."
    )
    key: Cells = Field(
        default_factory=list,
        description="One column or several. Fetched rows replace the stored ones with their key.",
    )
    append_only: bool = Field(
        False, description="The source never edits a row. Needed for a cursor with no key."
    )
    lookback: int | None = Field(
        None,
        ge=1,
        le=10**12,
        description="How far behind the cursor to look for late rows. "
        "Default: 7 days, or 1,000 for a number.",
    )
    host_key: str | None = Field(
        None, description="An SFTP server's fingerprint. Default: from ~/.ssh/known_hosts."
    )
    options: dict[str, Any] = Field(
        default_factory=dict,
        repr=False,
        description="Passed to the driver, such as endpoint_url, key and secret for S3.",
    )
    timeout_seconds: float = Field(900, gt=0, le=86400, description="The limit on each attempt.")
    retries: int = Field(2, ge=0, le=10, description="Further attempts after one has failed.")

    @property
    def folder(self) -> str:
        return f"fetched/{self.name}"

    @property
    def asset_name(self) -> str:
        return f"fetch_{self.name.replace('-', '_')}"

    @property
    def written_secrets(self) -> list[str]:
        """The passwords that stand in the settings themselves, and not in a variable."""
        options = [value for name, value in self.options.items() if _SECRET_OPTION.search(name)]
        found = [*written_passwords(self.url), *options]
        return [text for text in found if isinstance(text, str) and not VARIABLE.search(text)]

    def hide_secrets(self, message: str) -> str:
        values = list(_texts_in(self.options))
        typed = [value for value in values if not VARIABLE.search(value)]
        return hide(message, [self.url, *values], typed)

    @field_validator("name")
    @classmethod
    def _can_name_a_folder(cls, name: str) -> str:
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name):
            raise ValueError('should have only letters, digits, _ and -, such as "work_orders"')
        return name

    @field_validator("kind")
    @classmethod
    def _is_a_kind(cls, kind: str) -> str:
        if kind not in INPUT_KINDS:
            raise ValueError(f"should be one of {', '.join(INPUT_KINDS)}")
        return kind

    # These are checked on the whole block, since an error on one setting prints its value.
    @model_validator(mode="after")
    def _is_a_query_or_files(self) -> Self:
        if not self.url.strip():
            raise ValueError("url is empty. Name a database, remote files or a folder")
        if self.query is None and _DATABASE_URL.match(self.url):
            raise ValueError('url names a database. Add a query, such as "select * from workorder"')
        if self.query is None and (self.cursor or self.key):
            raise ValueError("cursor and key are columns of a query. Add one, or remove them")
        if self.query is not None and not self.query.strip():
            raise ValueError('query is empty. Write one, such as "select * from workorder"')
        if self.cursor and not (self.key or self.append_only):
            raise ValueError(
                "with a cursor and no key, a row that is edited would count twice. Add its key, "
                "or append_only = true if the source never edits a row"
            )
        if self.lookback and not self.cursor:
            raise ValueError("lookback needs a cursor. Add one, or remove it")
        return self


def _texts_in(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _texts_in(inner)
    elif not isinstance(value, bool):
        yield str(value)


def _require_distinct_names(fetches: list[Fetch]) -> list[Fetch]:
    """Windows takes two cases for one folder, and Dagster takes - for _."""
    names = [fetch.name.lower().replace("-", "_") for fetch in fetches]
    for fetch, name in zip(fetches, names, strict=True):
        if names.count(name) > 1:
            raise ValueError(f'two are named "{fetch.name}", or nearly so. Rename one')
    return fetches


Fetches = Annotated[list[Fetch], AfterValidator(_require_distinct_names)]
