"""Write report.html: one file that needs no network, drawn from the published tables alone."""

from importlib.resources import files
from pathlib import Path
from typing import Any

import duckdb
from jinja2 import Environment, PackageLoader, StrictUndefined

from fleetlife.report import wording
from fleetlife.report.figure import BLUE, GRAY, Chart, plain
from fleetlife.report.fleet_section import FleetSection, fleet_section
from fleetlife.report.health import health_listings, health_summary, stale_logs
from fleetlife.report.plan_charts import agency_plan_chart
from fleetlife.report.published import Published
from fleetlife.report.questions import questions
from fleetlife.storage.database import literal


def write_report(warehouse: Path, target: Path) -> None:
    # Connecting by path could reuse this process's view of a warehouse since swapped out.
    with duckdb.connect() as connection:
        connection.execute(f"attach {literal(warehouse)} as warehouse (read_only); use warehouse")
        page = _render(Published(connection))
    target.write_text(page, encoding="utf-8", newline="\n")


def _render(published: Published) -> str:
    environment = Environment(
        loader=PackageLoader("fleetlife.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    for words in (wording.counted, wording.day, wording.month, wording.window_months):
        environment.filters[words.__name__] = words
    sections = [fleet_section(fleet) for fleet in published.fleets]
    environment.globals["exhibits"] = {key for s in sections for key in (*s.charts, *s.listings)}
    plan = _agency_plan(published)
    static = files("fleetlife.report") / "static"
    return environment.get_template("report.html").render(
        project=published.project,
        run=published.run,
        window=next(iter(published.rows("reliability")), None),
        questions=questions(published),
        changes=published.query("from changes order by is_constant, fleet, measure"),
        stale_logs=stale_logs(published),
        plan=plan,
        sections=sections,
        missing_everywhere=_missing_everywhere(sections),
        columns=_known_figures(sections),
        health_summary=health_summary(published),
        health=health_listings(published),
        data=_script_data(published, sections, plan),
        static=lambda name: (static / name).read_text(encoding="utf-8"),
        # Read as a file, since importing Plotly's Python side costs more than the whole report.
        plotly=(files("plotly") / "package_data" / "plotly.min.js").read_text(encoding="utf-8"),
    )


def _agency_plan(published: Published) -> Chart | None:
    """With one fleet planned, that fleet's own chart says it all."""
    if len({row.fleet for row in published.rows("replacement_years")}) < 2:
        return None
    return agency_plan_chart(published)


def _known_figures(sections: list[FleetSection]) -> list[str]:
    labels = sections[0].figures if sections else {}
    return [label for label in labels if any(section.figures[label] for section in sections)]


def _missing_everywhere(sections: list[FleetSection]) -> list[tuple[str, str]]:
    """Lines that every active fleet would repeat, to be said once."""
    active = [section.missing for section in sections if section.is_active]
    if len(active) < 2:
        return []
    return [line for line in active[0] if all(line in lines for lines in active)]


def _script_data(
    published: Published, sections: list[FleetSection], plan: Chart | None
) -> dict[str, Any]:
    charts = {key: chart for section in sections for key, (_, chart) in section.charts.items()}
    if plan:
        charts["plan"] = plan
    return {
        "symbol": published.units.symbol,
        "costAxis": plain(f"{published.units.currency} per vehicle and year"),
        "colors": {"main": BLUE, "quiet": GRAY},
        "charts": {key: list(chart.views.values()) for key, chart in charts.items()},
        "whatIf": {section.anchor: section.what_if for section in sections if section.what_if},
    }
