"""The checks on each step. A gate keeps the run from publishing; any other check only warns."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

from fleetlife.analyses.running import NUMERICAL_ERROR
from fleetlife.assets.balance import mixed_currencies, unbalanced_amounts
from fleetlife.assets.graph import Step
from fleetlife.schemas.columns import Table
from fleetlife.schemas.gate import closes_gate, refuses_file
from fleetlife.schemas.inputs import INPUT_KINDS, InputKind
from fleetlife.schemas.tables.answers import ANALYSES
from fleetlife.schemas.tables.books import RECONCILIATION
from fleetlife.schemas.tables.coverage import LOG_SPANS
from fleetlife.schemas.tables.history import CHANGES
from fleetlife.schemas.tables.quality import DATA_PROBLEMS, FILE_COUNTS, SOURCE_FILES
from fleetlife.storage.history import load_history
from fleetlife.storage.store import Store

_MONTHS_NAMED = 6
_COUNTED_WHOLE = {"vehicles": "vehicles", "price_index": "months"}


@dataclass(frozen=True)
class Check:
    """A check on one table. `complaints` gives a message for each thing that is wrong."""

    name: str
    table: Table
    description: str
    complaints: Callable[[Store], list[str]]
    is_gate: bool = False
    can_be_accepted: bool = False

    def evaluate(self, store: Store, accept: bool) -> "Verdict":
        message = "\n".join(self.complaints(store))
        is_closed = self.is_gate and not (self.can_be_accepted and accept)
        return Verdict(self, message, blocks=bool(message) and is_closed)


@dataclass(frozen=True)
class Verdict:
    """What a check found. The message is empty where it passed."""

    check: Check
    message: str
    blocks: bool


def files_with_rejected_rows(kind: InputKind, store: Store) -> list[str]:
    task = [kind.raw.name]
    with store.open() as session:
        files = session.db.sql(f"""
            select path, sum(rows_rejected) as rejected, sum(rows_read - rows_skipped) as records
            from ({store.select_parts(FILE_COUNTS, task)})
            group by path
            order by path
        """).fetchall()
        complaints = []
        for path, rejected, records in files:
            if not refuses_file(rejected, records):
                continue
            examples = session.db.execute(
                f"""
                select
                    concat_ws(', ', 'sheet ' || source_sheet, 'row ' || source_row),
                    concat_ws(' ', message, 'It holds "' || left(value, 60) || '".')
                from ({store.select_parts(DATA_PROBLEMS, task)})
                where path = ? and action = 'rejected'
                order by source_sheet, source_row
                limit 3
                """,
                [path],
            ).fetchall()
            complaints.append(
                f"{path}: {rejected:,} of its {records:,} rows cannot be read, such as:\n"
                + "".join(f"  {place}: {message}\n" for place, message in examples)
                + "Correct the export, or see how it is read with: "
                + f'fleetlife inspect "{store.project.root / path}"'
            )
    return complaints


def shrunken_months(store: Store) -> list[str]:
    with store.open(["log_months"]) as session:
        load_history(session)
        months = session.db.sql("""
            select before.kind, before.month, before.records, coalesce(now.records, 0)
            from history.log_months as before
            left join main.log_months as now
                on before.kind = now.kind and before.month is not distinct from now.month
            -- A month of stray dates has no last day, and may be corrected away.
            where before.month is null or before.last_day is not null
            order by all
        """).fetchall()
    losses = defaultdict(list)
    for kind, month, before, now in months:
        if closes_gate(before - now, before):
            losses[kind].append((month, before, now))
    return [*_short_exports(store), *(_describe_loss(*loss) for loss in losses.items())]


def _short_exports(store: Store) -> list[str]:
    """A month's new rows can hide the loss of its others."""
    with store.open() as session:
        problems = store.select_parts(DATA_PROBLEMS, [k.raw.name for k in INPUT_KINDS.values()])
        notes = session.db.sql(
            f"select path || ': ' || message from ({problems}) where rule = 'export_short'"
        ).fetchall()
    return [
        f"{note}\nNothing stored has changed. Export it again or, if those rows were deleted, use: "
        "fleetlife run --accept\nIf rows leave it in no order of dates, set rolling = true in its "
        "[[source]]."
        for (note,) in sorted(notes)
    ]


def _describe_loss(kind: str, months: list[tuple[date | None, int, int]]) -> str:
    lines = [
        f"  {month:%Y-%m} ({month:%B %Y}) had {before:,} rows and now has {now:,}"
        if month
        else f"  It had {before:,} {_COUNTED_WHOLE[kind]} and now has {now:,}"
        for month, before, now in months[:_MONTHS_NAMED]
    ]
    if len(months) > _MONTHS_NAMED:
        lines.append(
            f"  and {len(months) - _MONTHS_NAMED} more months, up to {months[-1][0]:%Y-%m}"
        )
    return "\n".join(
        [
            f"inbox/{kind}: history has shrunk since the last run.",
            *lines,
            "Put the missing export back or, if the loss is intended, use: fleetlife run --accept",
        ]
    )


def stale_logs(store: Store) -> dict[str, str]:
    """A message for each kind of log that has fallen behind the others, or behind the calendar.

    When every export stops, the as-of date stops with them, and only today's date shows it.
    """
    with store.open(["log_spans", "project"]) as session:
        spans = session.db.sql("""
            select kind, last_day, days_allowed, is_stale,
                requested_as_of is null and not is_simulated
            from log_spans, project
            order by kind
        """).fetchall()
    return {
        kind: f"inbox/{kind}: nothing since {last_day}. Check that its export still arrives."
        for kind, last_day, allowed, is_behind, is_live in spans
        if is_behind or (is_live and (store.settings.today() - last_day).days > allowed)
    }


def _messages(table: Table, query: str, store: Store) -> list[str]:
    with store.open([table.name]) as session:
        return [message for (message,) in session.db.sql(f"{query} order by 1").fetchall()]


def _warning(name: str, table: Table, description: str, query: str) -> Check:
    """A check whose query gives one message for each thing that is wrong."""
    return Check(name, table, description, partial(_messages, table, query))


CHECKS = [
    *(
        Check(
            "rows_accepted",
            kind.raw,
            "No file of several rows has all rejected, or more than 5% and more than 10 of them.",
            partial(files_with_rejected_rows, kind),
            is_gate=True,
        )
        for kind in INPUT_KINDS.values()
    ),
    Check(
        "history_kept",
        SOURCE_FILES,
        "No month of a log, and neither the roster nor the price index, has lost all its rows "
        "since the last run, or more than 5% and more than 10.",
        shrunken_months,
        is_gate=True,
        can_be_accepted=True,
    ),
    Check(
        "one_currency",
        SOURCE_FILES,
        "All money is in one currency, or was converted at a stated rate.",
        mixed_currencies,
        is_gate=True,
    ),
    Check(
        "books_balance",
        RECONCILIATION,
        "Every amount that was read, and that no rule set aside, is in the tables.",
        unbalanced_amounts,
        is_gate=True,
    ),
    Check(
        "sources_fresh",
        LOG_SPANS,
        "Every log is still arriving.",
        lambda store: list(stale_logs(store).values()),
    ),
    _warning(
        "no_rows_rejected",
        SOURCE_FILES,
        "Every row of every file could be read.",
        "select format('{}: {} of its rows could not be read. See data_problems.', path, "
        "rows_rejected) from source_files where rows_rejected > 0",
    ),
    _warning(
        "all_files_read",
        DATA_PROBLEMS,
        "Every file in the inbox is read, and every [[source]] matches a file.",
        "select message from data_problems where rule in ('unread_file', 'source_matches_nothing') "
        "union all select path || ': ' || message from data_problems "
        "where rule in ('empty_file', 'file_set_aside', 'earliest_rows_kept')",
    ),
    _warning(
        "analyses_completed",
        ANALYSES,
        "No fleet's analysis met a numerical error.",
        "select format('{}, {}: {}', fleet, analysis, reason) from analyses "
        f"where starts_with(reason, '{NUMERICAL_ERROR}')",
    ),
    _warning(
        "constants_steady",
        CHANGES,
        "No constant has moved since the last run by more than its noise.",
        "select message from changes where is_constant",
    ),
]


def checks_of(step: Step) -> list[Check]:
    return [check for check in CHECKS if check.table in step.assets]
