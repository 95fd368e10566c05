"""The gate, which keeps a run from publishing, and the checks that only warn."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

from fleetlife.schemas.gate import closes_gate
from fleetlife.schemas.inputs import INPUT_KINDS, InputKind
from fleetlife.schemas.tables.quality import DATA_PROBLEMS, FILE_COUNTS
from fleetlife.storage.history import load_history
from fleetlife.storage.store import Store

_MONTHS_NAMED = 6
_COUNTED_WHOLE = {"vehicles": "vehicles", "price_index": "months"}


@dataclass(frozen=True)
class Check:
    """A check on one asset. `complaints` gives a message for each thing that is wrong."""

    name: str
    asset: str
    description: str
    complaints: Callable[[Store], list[str]]
    is_gate: bool = False
    can_be_accepted: bool = False

    def blocks(self, accept: bool) -> bool:
        """Whether a complaint keeps the run from publishing, with or without --accept."""
        return self.is_gate and not (self.can_be_accepted and accept)


def files_with_rejected_rows(kind: InputKind, store: Store) -> list[str]:
    step = [kind.raw.name]
    with store.open() as session:
        files = session.db.sql(f"""
            select path, sum(rows_rejected) as rejected, sum(rows_read - rows_skipped) as records
            from ({store.select_parts(FILE_COUNTS, step)})
            group by path
            order by path
        """).fetchall()
        complaints = []
        for path, rejected, records in files:
            if not closes_gate(rejected, records):
                continue
            examples = session.db.execute(
                f"""
                select
                    concat_ws(', ', 'sheet ' || source_sheet, 'row ' || source_row),
                    concat_ws(' ', message, 'It holds "' || left(value, 60) || '".')
                from ({store.select_parts(DATA_PROBLEMS, step)})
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
            order by all
        """).fetchall()
    losses = defaultdict(list)
    for kind, month, before, now in months:
        if closes_gate(before - now, before):
            losses[kind].append((month, before, now))
    return [_describe_loss(kind, months) for kind, months in losses.items()]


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


def jumped_constants(store: Store) -> list[str]:
    with store.open(["changes"]) as session:
        rows = session.db.sql("select message from changes where is_constant order by 1").fetchall()
    return [message for (message,) in rows]


CHECKS = [
    *(
        Check(
            "rows_accepted",
            kind.raw.name,
            "No file has all its rows rejected, or more than 5% and more than 10 of them.",
            partial(files_with_rejected_rows, kind),
            is_gate=True,
        )
        for kind in INPUT_KINDS.values()
    ),
    Check(
        "history_kept",
        "log_months",
        "No month of a log, and neither the roster nor the price index, has lost all its rows "
        "since the last run, or more than 5% and more than 10.",
        shrunken_months,
        is_gate=True,
        can_be_accepted=True,
    ),
    Check(
        "sources_fresh",
        "log_spans",
        "Every log is still arriving.",
        lambda store: list(stale_logs(store).values()),
    ),
    Check(
        "constants_steady",
        "changes",
        "No constant has moved since the last run by more than its noise.",
        jumped_constants,
    ),
]
