"""brief.html: what a board needs, on two to four pages with no scripts.

Each part has a limit, so that the length does not grow with the agency.
"""

import re
from dataclasses import dataclass, replace

from fleetlife.report.campaigns import campaign_finding
from fleetlife.report.caveats import caveats
from fleetlife.report.health import stale_logs
from fleetlife.report.listing import Listing
from fleetlife.report.measures import Measures
from fleetlife.report.plan_findings import by_alternative, plan_findings, total
from fleetlife.report.plan_section import side_by_side
from fleetlife.report.published import Published
from fleetlife.report.questions import Question, questions
from fleetlife.report.templating import render
from fleetlife.report.wording import counted, month

_MEASURES = (
    "mdbf", "major_mdbf", "availability", "mean_restore_hours", "pm_on_time_share",
    "cost_per_distance", "cost_per_hour", "upkeep_cost", "service_failures", "delay_minutes",
    "share_past_benchmark",
)  # fmt: skip
_MOST_FINDINGS = 4
_ROOM_FOR_FINDINGS = 3200  # Characters: a little over a page.
_MOST_CAMPAIGNS = 4
_MOST_ALTERNATIVES = 3
_MOST_FLEET_TARGETS = 5
_MOST_BARS = 12
_CLOSING_INSTRUCTION = re.compile(r"[;:,] (so |or )?(add|set|give|check|raise|see) .*")
_FOR_THE_ANALYST = re.compile(r"^(Add|Set|Give|Check|Raise|See|Or|To|Fitted) |\[|\.toml|\.csv| = ")


@dataclass(frozen=True)
class Bars:
    """rows: each bar's label, length and words."""

    title: str
    rows: list[tuple[str, float, str]]


def render_brief(published: Published) -> str:
    measures, asked = Measures(published), questions(published)
    campaigns = sorted(published.rows("campaigns"), key=lambda row: row.started_on, reverse=True)
    alternatives = len(by_alternative(published, "alternatives")) - 1
    left_out = max(alternatives - _MOST_ALTERNATIVES, 0)
    plan = plan_findings(published)
    answered = [each for each in asked if each.findings and each.topic != "campaigns"]
    return render(
        "brief.html",
        project=published.project,
        run=published.run,
        stale_logs=stale_logs(published),
        measures=measures,
        targets=_targets(measures) if measures.years else [],
        questions=answered,
        most_findings=_findings_that_fit(answered),
        # The alternatives come last, one sentence each.
        plan=plan[: len(plan) - left_out],
        alternatives=side_by_side(published, _MOST_ALTERNATIVES) if plan else None,
        alternatives_left_out=left_out,
        bars=_purchases(published) if plan else _recent_months(measures),
        campaigns=[campaign_finding(row, published.units) for row in campaigns[:_MOST_CAMPAIGNS]],
        campaigns_left_out=len(campaigns[_MOST_CAMPAIGNS:]),
        caveats=caveats(published, asked),
        for_the_board=for_the_board,
    )


def for_the_board(text: str) -> str:
    """A reason without what only the analyst can act on: instructions, settings and formulas."""
    sentences = re.split(r"(?<=\.) (?=[A-Z“])", text)
    shortened = (_CLOSING_INSTRUCTION.sub(".", each) for each in sentences)
    kept = (each for each in shortened if not _FOR_THE_ANALYST.search(each))
    return " ".join(kept).replace("_", " ")


def _findings_that_fit(asked: list[Question]) -> int:
    """How many to show under each question."""
    for most in range(_MOST_FINDINGS, 1, -1):
        shown = [finding for question in asked for finding in question.findings[:most]]
        if sum(len(finding.text) for finding in shown) <= _ROOM_FOR_FINDINGS:
            return most
    return 1


def _targets(measures: Measures) -> list[Listing]:
    own = measures.fleet_targets()
    if more := len(own.rows[_MOST_FLEET_TARGETS:]):
        note = f"Missed targets come first. The full report has {more} more."
        own = replace(own, rows=own.rows[:_MOST_FLEET_TARGETS], note=note)
    return [listing for listing in (measures.against_targets(_MEASURES), own) if listing.rows]


def _purchases(published: Published) -> Bars:
    base = published.rows("replacement_years")
    is_priced, years = bool(total(base, "spend")), sorted({row.year for row in base})
    rows = []
    for year in years[:_MOST_BARS]:
        own = [row for row in base if row.year == year]
        vehicles, spend = total(own, "vehicles_replaced") or 0, total(own, "spend") or 0
        words = counted(vehicles, "vehicle") + f", {published.units.money(spend)}" * bool(spend)
        rows.append((str(year), spend if is_priced else vehicles, words))
    title = "Purchases by year" + f", for the first {_MOST_BARS}" * (len(years) > _MOST_BARS)
    return Bars(title, rows)


def _recent_months(measures: Measures) -> Bars | None:
    """The leading measure, where there is no plan to draw."""
    for name, rows in measures.months.items():
        bars = [
            (month(row.period_start), row.value, measures.said(name, row.value)) for row in rows
        ]
        return Bars(f"{measures.label(name)}, by month", bars[-_MOST_BARS:])
    return None
