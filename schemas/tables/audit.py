"""What leads from a figure back to its files and rows."""

from fleetlife.schemas.columns import FLEET, VEHICLE_ID, VEHICLE_KEY, Column, Table
from fleetlife.schemas.inputs import ORIGIN
from fleetlife.schemas.tables.activity import DISTANCE, OPERATING_HOURS
from fleetlife.schemas.tables.history import RUNS
from fleetlife.schemas.tables.records import EARLIER_ORIGIN

FILE_DIGESTS = Table(
    "file_digests",
    "read",
    "The files that this run read. One row per file and kind of input that it served.",
    (
        Column("path", "text", "The file, relative to the project."),
        Column("sha256", "text", "The SHA-256 digest of its bytes."),
    ),
    published=False,
    has_parts=True,
)
FILE_VERSIONS = Table(
    "file_versions",
    "publish",
    "The files that runs have read. One row per version of a file and unbroken series of runs.",
    (
        *FILE_DIGESTS.columns,
        Column("first_read_at", "time", "When the first of those runs finished.", "UTC"),
        Column("last_read_at", "time", "When the last of them finished.", "UTC"),
    ),
)
RUN_FILES = Table(
    "run_files",
    "publish",
    "The digest of every log, lookup and other input that a run read. One row per run and file, "
    "as a view of file_versions.",
    (RUNS.column("run_id"), *FILE_DIGESTS.columns),
)
USE_RECORDS = Table(
    "use_records",
    "aggregate",
    "The rows behind every distance and operating hour, before overlaps are resolved. One row per "
    "usage record, and per pair of successive meter readings.",
    (
        FLEET,
        VEHICLE_ID,
        VEHICLE_KEY,
        Column("basis", "text", "A usage record, or two readings.", choices=("usage", "readings")),
        Column("period_start", "date", "First day of the period."),
        Column("period_end", "date", "Last day of the period."),
        DISTANCE,
        OPERATING_HOURS,
        Column("is_estimated", "flag", "Whether it bridges a replaced meter."),
        *ORIGIN,
        *EARLIER_ORIGIN,
    ),
)
