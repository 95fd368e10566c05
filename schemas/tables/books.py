"""What became of every amount that was read."""

from fleetlife.schemas.columns import Column, Table

READ, PUBLISHED = "read", "published"

_PLACE = (
    Column("path", "text", "The file, relative to the project."),
    Column("kind", "text", "The kind of input it was read as."),
    Column(
        "amount",
        "text",
        "What is added up. Of meter readings, it is the rise from each to the next.",
        choices=(
            "cost", "distance", "operating_hours", "labor_hours", "quantity", "count",
            "purchase_price",
        ),
    ),
)  # fmt: skip
_ROWS = Column(
    "rows", "count", "Rows concerned. One whose value a rule only changes is also published."
)
_TOTAL = Column("total", "number", "In the project's units. Negative where a rule adds to it.")

BOOK_ENTRIES = Table(
    "book_entries",
    "aggregate",
    "One row per file, amount and task: what was read, or what one rule set aside.",
    (
        *_PLACE,
        Column("outcome", "text", f"{READ}, or the rule."),
        Column("rows_stay", "flag", "Whether the rule changes the rows' values, and keeps them."),
        _ROWS,
        _TOTAL,
    ),
    published=False,
    has_parts=True,
)
RECONCILIATION = Table(
    "reconciliation",
    "aggregate",
    "What became of every amount that was read. One row per file, kind, amount and outcome. A "
    "file's totals add up to the plain sum of its column.",
    (
        *_PLACE,
        Column("outcome", "text", f"{PUBLISHED}, or the rule that set the amount aside."),
        _ROWS,
        _TOTAL,
    ),
    key=("path", "kind", "amount", "outcome"),
)
