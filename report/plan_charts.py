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
from fleetlife.report.plan_findings import has_grants, left_out, purchases_in_words
from fleetlife.report.published import FleetRows, Published, Row
from fleetlife.report.wording import counted


def agency_plan_chart(published: Published) -> Chart:
    rows = published.rows("replacement_years")
    spend = Counter[str]()
    for row in rows:
        spend[row.fleet] += row.local_spend or 0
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
    # The backlog is at full prices, so it is not drawn among local shares.
    if any(backlog) and not has_grants(published):
        waiting = line("Due but waiting", years, [cost or None for cost in backlog], INK, width=1.2)
        traces.append(waiting | {"mode": "lines+markers"})
    summaries = published.rows("replacement_summary")
    return chart(
        purchases_in_words(published, summaries),
        _agency_note(published, summaries),
        _against_budget(published, years, traces),
    )


def _agency_note(published: Published, summaries: list[Row]) -> str:
    money = published.units.money
    delay, gain, backlog = (
        sum(getattr(row, name) or 0 for row in summaries)
        for name in ("delay_cost", "gain_over_oldest_first", "backlog_vehicles")
    )
    notes = ["Prices leave out inflation.", *_budget_notes(published), *left_out(published)]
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
    if summary.spend is None:
        counts = bars("Vehicles", years, column(own, "vehicles_replaced"), BLUE)
        drawn = figure([counts], _year_axis(years), amounts("Vehicles replaced"), bargap=0.3)
        return chart(purchases_in_words(fleet.published, [summary]), summary.reason, drawn)
    traces = [_spending("This fleet", years, own, BLUE), _vehicle_counts(own)]
    others = [row for row in fleet.published.rows("replacement_years") if row.fleet != fleet.name]
    if others and fleet.published.project.annual_budget is not None:
        traces.append(_spending("Other fleets", years, others, PALE_GRAY))
    note = f"The figures count this fleet's vehicles. Due now: {summary.vehicles_due_now}."
    note = " ".join([note, *_budget_notes(fleet.published)])
    if summary.backlog_vehicles:
        note += f" Still waiting when the plan ends: {summary.backlog_vehicles}."
    if summary.status != "ok" or summary.basis == "policy":
        note += f" {summary.reason}"
    title = purchases_in_words(fleet.published, [summary])
    return chart(title, note, _against_budget(fleet.published, years, traces))


def _vehicle_counts(own: list[Row]) -> Spec:
    """Above each bar, since Plotly would shrink a label to fit inside a low one."""
    bought = [row for row in own if row.vehicles_replaced]
    return {
        "x": column(bought, "year"),
        "y": column(bought, "local_spend"),
        "text": [str(row.vehicles_replaced) for row in bought],
        "mode": "text",
        "textposition": "top center",
        "textfont": {"color": INK},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _budget_notes(published: Published) -> list[str]:
    return ["The bars show what the agency itself pays."] if has_grants(published) else []


def _year_axis(years: list[int]) -> Spec:
    x = axis("Year", tickformat="d", range=[years[0] - 0.5, years[-1] + 0.5])
    return x | {"dtick": 1} if len(years) < 5 else x


def _against_budget(published: Published, years: list[int], traces: list[Spec]) -> Spec:
    budgets = {row.year: row.budget for row in published.rows("replacement_years")}
    if None not in budgets.values():
        edges = [year + side for year in years for side in (-0.5, 0.5)]
        heights = [budgets[year] for year in years for _ in range(2)]
        rule = line("Budget", edges, heights, INK, width=1.4, dash="dash")
        traces.append(rule | {"hoverinfo": "skip"})
    y = amounts(f"{published.units.currency} per year")
    return figure(traces, _year_axis(years), y, barmode="stack", bargap=0.3)


def _spending(name: str, years: list[int], rows: Iterable[Row], color: str) -> Spec:
    return bars(name, years, _by_year(years, rows, "local_spend"), color)


def _by_year(years: list[int], rows: Iterable[Row], measure: str) -> list[float]:
    totals = dict.fromkeys(years, 0.0)
    for row in rows:
        totals[row.year] += getattr(row, measure) or 0
    return [compact(total) for total in totals.values()]
