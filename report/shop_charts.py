"""Charts for the shop: daily failures against their limits, and spares against service level."""

from fleetlife.report.figure import (
    BLUE,
    GRAY,
    INK,
    ORANGE,
    Chart,
    NoData,
    Spec,
    amounts,
    axis,
    bars,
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
    traces = [
        bars("Failures", x, column(days, "failures"), BLUE),
        line("Limits", x, column(days, "upper_limit"), GRAY, width=0.8, shape="hvh"),
    ]
    if any(row.lower_limit for row in days):
        lower = line("Lower limit", x, column(days, "lower_limit"), INK, width=0.6, shape="hvh")
        traces.append(lower | {"showlegend": False})
    if odd:
        x, y = column(odd, "day"), column(odd, "failures")
        traces.append(dots("Out of limits", x, y, ORANGE, size=9, symbol="diamond"))
    title = "Failures in the shop" if name == _KINDS["shop"] else name
    x_axis = {"type": "date", "hoverformat": "%a %e %b %Y"}
    return figure(traces, x_axis, amounts(f"{title} per day", hoverformat=",d"), bargap=0)


def spares_chart(fleet: FleetRows) -> Chart:
    best = recommended_shop(fleet)
    if best is None:
        raise NoData(fleet.lacks("shop_plan"))
    rows = fleet.rows("shop_plan", "spares", method=best.method)
    counts = sorted({row.bays for row in rows})
    first = max(min(counts.index(best.bays) - 1, len(counts) - 3), 0)
    others = iter([(ORANGE, "dash"), (GRAY, "dot")])
    levels = [percent(level) for level in sorted({row.service_level for row in rows})]
    traces = []
    for bays in counts[first : first + 3]:
        own = [row for row in rows if row.bays == bays]
        color, dash = (BLUE, "solid") if bays == best.bays else next(others)
        x = [percent(row.service_level) for row in own]
        trace = line(counted(bays, "bay"), x, column(own, "spares"), color, dash=dash)
        traces.append(trace | {"mode": "lines+markers"})
    if best.is_recommended:
        traces.append(
            marker("Cheapest", percent(best.service_level), best.spares, BLUE, "bottom right")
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
