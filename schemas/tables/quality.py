"""What became of every file and row."""

from fleetlife.schemas.columns import Column, Table

_PATH = Column("path", "text", "The file, relative to the project.")
_KIND = Column("kind", "text", "The kind of input it was read as.")
_READ = Column("rows_read", "count", "Loaded, duplicate, skipped and rejected rows together.")
_SKIPPED = Column(
    "rows_skipped",
    "count",
    "Titles, totals, blanks, and rows left out by a rule or the as-of date.",
)
_REJECTED = Column("rows_rejected", "count", "Rows that could not be used; see data_problems.")
_DUPLICATE = Column("rows_duplicate", "count", "Rows that repeat or are superseded by another.")

FILE_COUNTS = Table(
    "file_counts",
    "clean",
    "One row per file, kind and task that counted its rows. The rows add up to source_files.",
    (
        _PATH,
        _KIND,
        _READ,
        _DUPLICATE,
        _SKIPPED,
        _REJECTED,
        Column("currency", "text", "The currency of its money, unless that was all converted."),
    ),
    key=("path", "kind"),
    published=False,
    has_parts=True,
)
SOURCE_FILES = Table(
    "source_files",
    "clean",
    "One row per file and kind: what became of its rows.",
    (
        _PATH,
        _KIND,
        _READ,
        Column("rows_loaded", "count", "Rows that became a record, or a line of one."),
        _DUPLICATE,
        _SKIPPED,
        _REJECTED,
    ),
    key=("path", "kind"),
)
DATA_PROBLEMS = Table(
    "data_problems",
    "aggregate",
    "One row per problem found in the inputs, and what was done about it.",
    (
        _PATH,
        _KIND,
        Column("source_sheet", "text", "The sheet of a workbook, or the member of an archive."),
        Column("source_row", "count", "The line or row, from 1. NULL for a whole file or month."),
        Column("column_name", "text", "The column concerned."),
        Column("value", "text", "The value as it was found."),
        Column("rule", "text", "Name of the rule that found it."),
        Column(
            "action",
            "text",
            "What was done.",
            choices=("rejected", "blanked", "corrected", "flagged"),
        ),
        Column("message", "text", "The problem in words."),
    ),
    has_parts=True,
)
