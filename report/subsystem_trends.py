"""Each subsystem's failures by month, and those that have clearly begun to fail more."""

from collections import defaultdict
from collections.abc import Iterator

from fleetlife.report.figure import (
    ORANGE,
    Chart,
    NoData,
    Spec,
    amounts,
    bars,
    column,
    figure,
    months,
)
from fleetlife.report.finding import Finding
from fleetlife.report.published import FleetRows, Row
from fleetlife.report.wording import likely, listed, month, rounded, sentence, whole

_MOST_SUBSYSTEMS = 8


def rise_findings(fleet: FleetRows) -> Iterator[Finding]:
    def times(ratio: float) -> str:
        return rounded(ratio, 2)

    for rise in fleet.rows("subsystem_rises"):
        yield Finding(
            fleet.name,
            "rises",
            f"failures of {rise.subsystem} are at {times(rise.rate_ratio)} times their usual rate",
            f"{likely(rise.rate_ratio_low, rise.rate_ratio_high, times)}: {whole(rise.failures)} "
            f"since {month(rise.since)}, where about {whole(rise.expected_failures)} are usual.",
            None,
            f"{fleet.anchor}-trends",
            rise.failures - rise.expected_failures,
        )


def trends_chart(fleet: FleetRows) -> Chart:
    named = defaultdict(list)
    for row in fleet.rows("recent_subsystem_months"):
        named[row.subsystem].append(row)
    if not any(row.failures for rows in named.values() for row in rows):
        raise NoData("No failure names its subsystem. Add subsystem to incidents or work_orders.")
    rises = {row.subsystem: row for row in fleet.rows("subsystem_rises")}
    names = sorted(
        named, key=lambda name: (name not in rises, -sum(r.failures for r in named[name]))
    )
    title = "No subsystem has clearly begun to fail more"
    note = "Months that the logs lack have no bar."
    if rises:
        title = f"Failures of {listed(list(rises))} have risen"
    elif fleet.row("analyses", analysis="subsystem_rises", status="insufficient"):
        title, note = "Failures by subsystem and month", fleet.lacks("subsystem_rises")
    shown = names[: max(_MOST_SUBSYSTEMS, len(rises))]
    return Chart(
        title, note, {name: _by_month(name, named[name], rises.get(name)) for name in shown}
    )


def _by_month(name: str, rows: list[Row], rise: Row | None) -> Spec:
    before = [row for row in rows if rise is None or row.month < rise.since]
    traces = [bars(sentence(name), column(before, "month"), column(before, "failures"))]
    if since := rows[len(before) :]:
        traces.append(bars("Risen", column(since, "month"), column(since, "failures"), ORANGE))
    return figure(traces, months(), amounts("Failures per month"), barmode="stack")
