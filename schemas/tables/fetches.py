"""The record of fetches."""

from fleetlife.schemas.columns import Column, Table

FETCHES = Table(
    "fetches",
    "read",
    "What each [[fetch]] brought, or why it failed. One row per name and run.",
    (
        Column("name", "text", "The name of the [[fetch]]."),
        Column("kind", "text", "The kind of input."),
        Column("run_id", "id", "The run's id, as in `runs`. NULL for `fleetlife fetch`."),
        Column("started_at", "time", "When it began.", "UTC"),
        Column("seconds", "number", "How long it took, with its retries.", "seconds"),
        Column("status", "text", "How it ended.", choices=("ok", "failed")),
        Column("attempts", "count", "How often it was tried."),
        Column("is_full", "flag", "Whether it asked for everything, and not only for changes."),
        Column("rows_fetched", "count", "Rows that the query returned. NULL for files."),
        Column("rows_stored", "count", "Rows in its rows.parquet afterwards. NULL for files."),
        Column("rows_vanished", "count", "Stored rows whose key a full fetch did not find."),
        Column("files_fetched", "count", "New or changed files. NULL for a query."),
        Column("files_stored", "count", "Files stored afterwards. NULL for a query."),
        Column("cursor", "text", "The latest value of the cursor that is stored."),
        Column("last_success_at", "time", "When it had last succeeded, this time included.", "UTC"),
        Column("message", "text", "Why it failed, or what to check."),
    ),
    key=("started_at", "name"),
)
