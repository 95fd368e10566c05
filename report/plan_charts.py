"""Charts of the replacement plan against its budget."""

from collections import Counter
from collections.abc import Iterable

from fleetlife.report.figure import (
    BLUE,
    INK,
    PALE_GRAY,
    SERIES,
    Chart,
    NoData,
    Spec,
    amounts,
    axis,
    bars,
    chart,
    column,
    compact,
    figure,
    line,
)
from fleetlife.report.published import FleetRows, Published, Row
from fleetlife.report.wording import counted


def agency_plan_chart(published: Published) -> Chart:
    rows = published.rows("replacement_years")
    spend = Counter[str]()
    for row in rows:
        spend[row.fleet] += row.spend or 0
    names = [name for name, total in spend.most_common() if total]
    named = names if len(names) <= len(SERIES) else names[: len(SERIES) - 1]
    years = sorted({row.year for row in rows})
    traces = [
        _spending(name, years, (row for row in rows if row.fleet == name), color)
        for name, color in zip(named, SERIES, strict=False)
    ]
    if len(named) < len(names):
        others = (row for row in rows if row.fleet not in named)
        traces.append(_spending("Other fleets", years, others, PALE_GRAY))
    backlog = _by_year(years, rows, "backlog_cost")
    if any(backlog):
        waiting = line("Due but waiting", years, [cost or None for cost in backlog], INK, width=1.2)
        traces.append(waiting | {"mode": "lines+markers"})
    summaries = published.rows("replacement_summary")
    return chart(
        _title(published, summaries, years),
        _agency_note(published, summaries),
        _against_budget(published, years, traces),
    )


def _agency_note(published: Published, summaries: list[Row]) -> str:
    money = published.units.money
    delay, gain, backlog = (
        sum(getattr(row, name) or 0 for row in summaries)
        for name in ("delay_cost", "gain_over_oldest_first", "backlog_vehicles")
    )
    notes = ["Prices leave out inflation."]
    if published.project.annual_budget is None:
        notes.append("No budget is set, so each vehicle goes when it is due.")
    elif delay >= 1:
        notes.append(f"Holding to the budget costs {money(delay)} in present value.")
    if gain >= 1:
        notes.append(f"The plan saves {money(gain)} over replacing the oldest first.")
    if backlog:
        notes.append(f"It ends with {counted(backlog, 'vehicle')} due and not yet replaced.")
    if doubted := [row for row in summaries if row.status == "uncertain" and row.spend]:
        spend = money(sum(row.spend for row in doubted))
        notes.append(f"Uncertain: {spend} of it, in {counted(len(doubted), 'fleet')}.")
    return " ".join(notes)


def plan_chart(fleet: FleetRows) -> Chart:
    own, summary = fleet.rows("replacement_years"), fleet.row("replacement_summary")
    if not own or summary is None:
        raise NoData(fleet.lacks("replacement_plan"))
    years = [row.year for row in own]
    traces = [_spending("This fleet", years, own, BLUE), _vehicle_counts(own)]
    others = [row for row in fleet.published.rows("replacement_years") if row.fleet != fleet.name]
    if others and fleet.published.project.annual_budget is not None:
        traces.append(_spending("Other fleets", years, others, PALE_GRAY))
    note = f"The figures count this fleet's vehicles. Due now: {summary.vehicles_due_now}."
    if summary.backlog_vehicles:
        note += f" Still waiting when the plan ends: {summary.backlog_vehicles}."
    if summary.status != "ok":
        note += f" {summary.reason}"
    title = _title(fleet.published, [summary], years)
    return chart(title, note, _against_budget(fleet.published, years, traces))


def _vehicle_counts(own: list[Row]) -> Spec:
    """Above each bar, since Plotly would shrink a label to fit inside a low one."""
    bought = [row for row in own if row.vehicles_replaced]
    return {
        "x": column(bought, "year"),
        "y": column(bought, "spend"),
        "text": [str(row.vehicles_replaced) for row in bought],
        "mode": "text",
        "textposition": "top center",
        "textfont": {"color": INK},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _title(published: Published, summaries: list[Row], years: list[int]) -> str:
    vehicles = sum(row.vehicles_replaced or 0 for row in summaries)
    if not vehicles:
        return f"No vehicle is planned for replacement by {years[-1]}"
    spend = published.units.money(sum(row.spend or 0 for row in summaries))
    return f"Replace {counted(vehicles, 'vehicle')} by {years[-1]}, for {spend}"


def _against_budget(published: Published, years: list[int], traces: list[Spec]) -> Spec:
    budget = published.project.annual_budget
    if budget is not None:
        ends = [years[0] - 0.5, years[-1] + 0.5]
        rule = line("Budget", ends, [budget, budget], INK, width=1.4, dash="dash")
        traces.append(rule | {"hoverinfo": "skip"})
    x = axis("Year", tickformat="d", range=[years[0] - 0.5, years[-1] + 0.5])
    if len(years) < 5:
        x["dtick"] = 1
    y = amounts(f"{published.units.currency} per year")
    return figure(traces, x, y, barmode="stack", bargap=0.3)


def _spending(name: str, years: list[int], rows: Iterable[Row], color: str) -> Spec:
    return bars(name, years, _by_year(years, rows, "spend"), color)


def _by_year(years: list[int], rows: Iterable[Row], measure: str) -> list[float]:
    totals = dict.fromkeys(years, 0.0)
    for row in rows:
        totals[row.year] += getattr(row, measure) or 0
    return [compact(total) for total in totals.values()]
