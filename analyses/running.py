"""Find the analyses, and run one over every fleet."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd
from pydantic import BaseModel

from fleetlife import analyses
from fleetlife.analyses.analysis import Analysis, Answer, Insufficient
from fleetlife.analyses.fleet import Fleet
from fleetlife.schemas.columns import Table
from fleetlife.schemas.tables import all_tables
from fleetlife.schemas.tables.activity import FLEETS
from fleetlife.schemas.tables.answers import ANALYSES, ASSUMPTIONS
from fleetlife.storage.store import Session


def all_analyses() -> list[Analysis]:
    """Every analysis in this package. A new one needs no registering."""
    found: dict[str, Analysis] = {}
    for module in pkgutil.iter_modules(analyses.__path__, f"{analyses.__name__}."):
        declared = vars(importlib.import_module(module.name)).values()
        found.update({value.name: value for value in declared if isinstance(value, Analysis)})
    return list(found.values())


def run_analysis(analysis: Analysis, session: Session) -> None:
    store = session.store
    fleets = [
        Fleet.from_row(row, store.settings, store.project.root)
        for row in session.frame(FLEETS).to_dict("records")
    ]
    inputs = {name: session.frame(all_tables()[name]) for name in analysis.inputs}
    if analysis.across_fleets:
        answers = analysis.function(fleets, **inputs)
    else:
        answers = {fleet.name: _answer(analysis, fleet, inputs) for fleet in fleets}

    for table in analysis.tables:
        rows = [row for name, answer in answers.items() for row in _rows(table, name, answer)]
        session.write(table, rows, part=analysis.name if table.gathered else None)
    statuses = [
        {"fleet": name, "analysis": analysis.name, "status": answer.status, "reason": answer.reason}
        for name, answer in answers.items()
    ]
    session.write(ANALYSES, statuses, part=analysis.name)
    answered = [fleet for fleet in fleets if answers[fleet.name].status != "insufficient"]
    defaults = [row for fleet in answered for row in _defaults_relied_on(analysis, fleet)]
    session.write(ASSUMPTIONS, defaults, part=analysis.name)


def _answer(analysis: Analysis, fleet: Fleet, inputs: Mapping[str, pd.DataFrame]) -> Answer:
    own_rows = {
        name: frame[frame["fleet"] == fleet.name].reset_index(drop=True)
        if "fleet" in frame
        else frame
        for name, frame in inputs.items()
    }
    try:
        answer: Answer = analysis.function(fleet, **own_rows)
    except Insufficient as lack:
        return Answer(analysis.when_insufficient, "insufficient", str(lack))
    return answer


def _rows(table: Table, fleet: str, answer: Answer) -> list[dict[str, Any]]:
    rows = answer.rows.get(table, [])
    shared = {"fleet": fleet, "status": answer.status, "reason": answer.reason}
    shared = {name: value for name, value in shared.items() if name in table.column_names}
    records = rows.to_dict("records") if isinstance(rows, pd.DataFrame) else rows
    return [{**shared, **record} for record in records]


def _defaults_relied_on(analysis: Analysis, fleet: Fleet) -> Iterator[dict[str, Any]]:
    for setting in analysis.relies_on:
        section, key = _find_setting(fleet, setting)
        if key in section.model_fields_set:
            continue
        # Some defaults come from the logs, and so are known to the fleet and not to the settings.
        value = getattr(fleet, setting, getattr(section, key))
        if value is not None:
            yield {
                "fleet": fleet.name,
                "analysis": analysis.name,
                "setting": setting,
                "value": float(value),
                "description": type(section).model_fields[key].description,
            }


def _find_setting(fleet: Fleet, setting: str) -> tuple[BaseModel, str]:
    inner, _, key = setting.rpartition(".")
    if inner:
        return getattr(fleet.settings, inner), key
    project = fleet.project
    for section in (
        fleet.settings,
        project.economics,
        project.shop,
        project.plan,
        project.calibration,
    ):
        if key in type(section).model_fields:
            return section, key
    raise ValueError(f"{setting} is not a setting")
