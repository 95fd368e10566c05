"""Charts for the shop: daily failures against their limits, and spares against service level."""

from collections import defaultdict

from fleetlife.report.figure import (
    BLUE,
    GRAY,
    ORANGE,
    PALE_BLUE,
    Chart,
    NoData,
    Spec,
    amounts,
    axis,
    band,
    chart,
    column,
    dots,
    figure,
    line,
    marker,
)
from fleetlife.report.findings import recommended_shop
from fleetlife.report.published import FleetRows, Row
from fleetlife.report.wording import counted, day, percent

_KINDS = {
    "roadcall": "Roadcalls",
    "pull_in": "Pull-ins",
    "breakdown": "Breakdowns",
    "shop": "Failures found in the shop",
}
_MOST_DAYS = 366


def control_chart(fleet: FleetRows) -> Chart:
    by_kind = {name: fleet.rows("control_chart", kind=kind) for kind, name in _KINDS.items()}
    by_kind = {name: days[-_MOST_DAYS:] for name, days in by_kind.items() if days}
    if not by_kind:
        raise NoData(fleet.lacks("poisson_tests"))
    odd = {name: [row for row in days if row.is_out_of_control] for name, days in by_kind.items()}
    names = sorted(by_kind, key=lambda name: -len(odd[name]))
    odd_days = {row.day for rows in odd.values() for row in rows}
    title = "Daily failures stayed within their control limits"
    note = "Chance alone breaks a limit about once in two years for each kind of failure."
    if odd_days:
        title = f"Failures broke their control limits on {counted(len(odd_days), 'day')}"
        worst = max(odd[names[0]], key=lambda row: abs(row.failures - row.expected))
        note = (
            f"{names[0]} were furthest out on {day(worst.day)}: {worst.failures}, against "
            f"{worst.expected:.1f} expected. {note}"
        )
    return Chart(title, note, {name: _days(name, by_kind[name], odd[name]) for name in names})


def _days(name: str, days: list[Row], odd: list[Row]) -> Spec:
    x = column(days, "day")
    limits = band("Within limits", days, "day", ("lower_limit", "upper_limit"), PALE_BLUE)
    failures = dots("Day", x, column(days, "failures"), BLUE, size=3.5)
    traces = [limits | {"line": {"shape": "hvh"}}, failures]
    if odd:
        x, y = column(odd, "day"), column(odd, "failures")
        traces.append(dots("Out of limits", x, y, ORANGE, size=9, symbol="diamond"))
    title = "Failures in the shop" if name == _KINDS["shop"] else name
    x_axis = {"type": "date", "hoverformat": "%a %e %b %Y"}
    return figure(traces, x_axis, amounts(f"{title} per day", hoverformat=",d"))


def spares_chart(fleet: FleetRows) -> Chart:
    best = recommended_shop(fleet)
    if best is None:
        raise NoData(fleet.lacks("shop_plan"))
    rows = fleet.rows("shop_plan", "spares", method=best.method)
    levels = [percent(level) for level in sorted({row.service_level for row in rows})]
    traces = _spares_by_bays(rows, best.bays)
    if best.is_recommended:
        traces.append(
            marker("Cheapest", percent(best.service_level), best.spares, BLUE, "top left")
        )
    note = (
        "From a simulation of the shop, with its other waits and preventive work."
        if best.method == "simulation"
        else "From the queue of repairs alone, with no other waits or preventive work."
    )
    if best.actual_spares is not None:
        note += f" Today the fleet has {counted(best.actual_spares, 'spare')}."
    title = (
        f"With {counted(best.bays, 'bay')}, {counted(best.spares, 'spare')} will do "
        f"{percent(best.service_level)} of the time"
    )
    x_axis = axis(
        "Share of the time that the spares suffice", type="category", categoryarray=levels
    )
    y_axis = amounts("Spare vehicles", hoverformat="d")
    if max(y for trace in traces for y in trace["y"]) < 6:
        y_axis["dtick"] = 1
    return chart(title, note, figure(traces, x_axis, y_axis))


def _spares_by_bays(rows: list[Row], chosen: int) -> list[Spec]:
    """A line for the chosen bays and its neighbors. Bays that need the same spares share one."""
    alike = defaultdict(list)
    for bays in sorted({row.bays for row in rows}):
        own = [row for row in rows if row.bays == bays]
        alike[tuple((percent(row.service_level), row.spares) for row in own)].append(bays)
    at = next(n for n, group in enumerate(alike.values()) if chosen in group)
    others, traces = iter([(ORANGE, "dash"), (GRAY, "dot")]), []
    for points, group in list(alike.items())[max(at - 1, 0) :][:3]:
        color, dash = (BLUE, "solid") if chosen in group else next(others)
        name = counted(group[0], "bay") if len(group) == 1 else f"{group[0]} to {group[-1]} bays"
        x, y = map(list, zip(*points, strict=True))
        traces.append(line(name, x, y, color, dash=dash) | {"mode": "lines+markers"})
    return traces
